import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import type { ServerNews } from "./server-process.ts";

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

/** One place in a fleet of chat servers. A process that is killed there is replaced. */
export class ServerSlot {
  /** Absent while no process listens. */
  url: string | undefined;
  /** The writes whose bodies are running. */
  readonly writing = new Set<string>();
  /** Why a process ended by itself, if one did. */
  crash: string | undefined;
  #process: ChildProcess | undefined;

  constructor(private readonly database: string) {}

  start(): Promise<void> {
    const child = fork(path("server-process.ts"), [this.database], {
      execArgv: ["--import", "tsx"],
      cwd: path("../../../.."),
    });
    this.#process = child;
    return new Promise((resolve, reject) => {
      child.on("message", (news: ServerNews) => {
        if (child.killed) return;
        if ("writing" in news) return void this.writing[news.isOver ? "delete" : "add"](news.writing);
        this.url = `http://127.0.0.1:${news.port}`;
        resolve();
      });
      child.once("exit", (code) => {
        if (!child.killed) this.crash = `A server exited with ${code}.`;
        reject(new Error(`A server exited with ${code}.`));
      });
    });
  }

  async kill(): Promise<void> {
    this.url = undefined;
    const child = this.#process;
    if (child?.exitCode === null && !child.killed && child.kill("SIGKILL")) await once(child, "exit");
    this.writing.clear();
  }
}
