import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { fencedBlocks } from "./code-blocks.ts";
import { root, USER_ENV, userProject } from "./user-project.ts";

const hasCurl = spawnSync("curl", ["--version"]).status === 0;
if (!hasCurl) console.warn("There is no curl, so the tutorial's test is skipped.");

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Starts the server, and waits for its first line. */
async function start(project: string, ...args: string[]): Promise<ChildProcess> {
  const server = spawn(process.execPath, args, {
    cwd: project,
    env: USER_ENV,
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => void server.kill());
  const [first] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  expect(String(first)).toContain("Listening");
  return server;
}

function execute(project: string, commands: string): string {
  const script = commands
    .replace("npx tsx", `"$NODE" "$ROOT/node_modules/tsx/dist/cli.mjs"`)
    .replace("npx proviso", `"$NODE" "$ROOT/dist/cli.js"`);
  const env = { ...USER_ENV, NODE: process.execPath, ROOT: root, no_proxy: "127.0.0.1" };
  const { status, stdout, stderr } = spawnSync("sh", ["-ec", script], {
    cwd: project,
    env,
    encoding: "utf8",
  });
  expect(status, commands + stdout + stderr).toBe(0);
  return stdout;
}

test.runIf(hasCurl)(
  "a reader who follows the tutorial sees what it shows",
  { timeout: 900_000 },
  async () => {
    const project = userProject(["@types", "tsx"]);
    onTestFinished(() => rmSync(project, { recursive: true, force: true }));
    mkdirSync(join(project, "src"));
    const port = await freePort();
    // The first block installs the package, which check-install.ts tries.
    const blocks = fencedBlocks(join(root, "docs/tutorial.md"))
      .slice(1)
      .map((block) => ({ ...block, code: block.code.replace(/\b3000\b/g, String(port)) }));

    let server: ChildProcess | undefined;
    let printed = "";
    for (const { name, language, code } of blocks) {
      if (language === "text") expect(printed, name).toBe(code);
      else if (code.trim() === "npx tsx src/server.ts")
        server = await start(project, "--import", "tsx", "src/server.ts");
      else if (language === "sh") printed = execute(project, code);
      else {
        const file = /^\/\/ (\S+)\n/.exec(code)?.[1];
        expect(file, `${name} does not start with its file's name`).toBeDefined();
        // An earlier version stays under another name, so that the build type-checks it too.
        if (existsSync(join(project, file)))
          renameSync(join(project, file), join(project, "src", `${name}.ts`));
        writeFileSync(join(project, file), code);
      }
    }

    // With the sources gone, the built server gives the same answers.
    server.kill();
    await once(server, "exit");
    for (const folder of ["src", ".proviso"]) rmSync(join(project, folder), { recursive: true });
    await start(project, "dist/server.js");
    const requests = blocks.filter(({ code }) => code.startsWith("curl"));
    expect(requests.length).toBeGreaterThan(0);
    for (const request of requests)
      expect(execute(project, request.code)).toBe(blocks[blocks.indexOf(request) + 1].code);
  },
);
