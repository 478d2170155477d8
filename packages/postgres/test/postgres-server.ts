import { type ChildProcess, execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import pg from "pg";

const DEBIAN = "/usr/lib/postgresql";
const FOLDERS = [
  ...(process.env.PATH ?? "").split(delimiter),
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN) : []).map((version) => join(DEBIAN, version, "bin")),
  "/usr/sbin",
];

const find = (program: string) => FOLDERS.map((folder) => join(folder, program)).find(existsSync) ?? "";

export const hasPostgres = !!find("initdb") && !!find("postgres");
export const hasPgbouncer = hasPostgres && !!find("pgbouncer");

/** Neither program runs as root, so root runs them as the account that the package made for them. */
function account(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string) => Number(execFileSync("id", [flag, "postgres"], { encoding: "utf8" }));
  return { uid: id("-u"), gid: id("-g") };
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

/** A Postgres of its own, on a free loopback port, with its files in a temporary folder. */
export class PostgresServer {
  /** The superuser's, for the first database. */
  readonly url: string;
  readonly #folder = mkdtempSync(join(tmpdir(), "proviso-postgres-"));
  readonly #as = { ...account(), cwd: this.#folder };
  readonly #children = new Set<ChildProcess>();
  // Unlike SIGKILL, this takes the server's own children with it.
  readonly #killOnExit = () => this.#children.forEach((child) => void child.kill("SIGQUIT"));
  #process: ChildProcess | undefined;
  #databases = 0;

  private constructor(
    readonly port: number,
    private readonly settings: Record<string, string>,
  ) {
    this.url = `postgres://postgres@127.0.0.1:${port}/postgres`;
    process.once("exit", this.#killOnExit);
  }

  /** Starting takes a second or two of CPU, so tests share a server and take a {@link database} each. */
  static async start(settings: Record<string, string> = {}): Promise<PostgresServer> {
    const server = new PostgresServer(await freePort(), settings);
    const { uid, gid } = server.#as;
    if (uid !== undefined && gid !== undefined) chownSync(server.#folder, uid, gid);
    const args = ["-D", "data", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"];
    await promisify(execFile)(find("initdb"), args, server.#as);
    await server.boot();
    return server;
  }

  /** Starts the process, on whatever files the last one left. */
  async boot(): Promise<void> {
    const settings = {
      ...{ listen_addresses: "127.0.0.1", port: String(this.port), unix_socket_directories: "" },
      // A killed server loses nothing by this. Only a power cut would.
      ...{ fsync: "off", shared_buffers: "32MB", ...this.settings },
    };
    const args = Object.entries(settings).flatMap(([name, value]) => ["-c", `${name}=${value}`]);
    this.#process = await this.#launch("postgres", ["-D", "data", ...args], "ready to accept connections");
  }

  /** The URL of a new, empty database. */
  async database(): Promise<string> {
    const name = `test_${++this.#databases}`;
    await sql(this.url, `CREATE DATABASE ${name}`);
    return this.url.replace(/\w+$/, name);
  }

  /** Starts PgBouncer in transaction mode, and gives the URL of the same database through it. */
  async pooled(url: string): Promise<string> {
    const port = await freePort();
    const file = join(this.#folder, `pgbouncer-${port}.ini`);
    const lines = [
      ...["[databases]", `* = host=127.0.0.1 port=${this.port} user=postgres`],
      ...[
        "[pgbouncer]",
        "listen_addr = 127.0.0.1",
        `listen_port = ${port}`,
        "unix_socket_dir =",
        "auth_type = any",
      ],
      // Each transaction gets the next connection, wiped, so nothing that leans on its session can pass.
      ...[
        "pool_mode = transaction",
        "default_pool_size = 3",
        "server_round_robin = 1",
        "server_reset_query_always = 1",
      ],
    ];
    writeFileSync(file, lines.join("\n"), { mode: 0o644 });
    await this.#launch("pgbouncer", [file], "process up");
    return url.replace(`:${this.port}/`, `:${port}/`);
  }

  /** Stops it as a crash would, with no checkpoint and no last write of its log. */
  async kill(): Promise<void> {
    await stop(this.#process, "SIGQUIT");
  }

  async remove(): Promise<void> {
    await this.kill();
    for (const child of this.#children) await stop(child, "SIGKILL");
    process.off("exit", this.#killOnExit);
    rmSync(this.#folder, { recursive: true, force: true });
  }

  async #launch(program: string, args: string[], whenReady: string): Promise<ChildProcess> {
    const child = spawn(find(program), args, { ...this.#as, stdio: ["ignore", "ignore", "pipe"] });
    this.#children.add(child);
    let log = "";
    await new Promise<void>((resolve, reject) => {
      child.stderr.on("data", function onLog(chunk) {
        log += chunk;
        if (!log.includes(whenReady)) return;
        child.stderr.off("data", onLog).resume();
        resolve();
      });
      child.once("error", reject).once("exit", () => reject(new Error(`${program} did not start:\n${log}`)));
    });
    return child;
  }
}

async function stop(child: ChildProcess | undefined, signal: NodeJS.Signals): Promise<void> {
  if (!child || child.exitCode !== null || child.signalCode !== null) return;
  child.kill(signal);
  await once(child, "exit");
}

/** Runs statements on a connection of their own, for looking behind the scenes. Gives the rows of a single one. */
export async function sql(url: string, text: string, values?: unknown[]): Promise<Record<string, unknown>[]> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}
