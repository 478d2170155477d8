import assert from "node:assert/strict";
import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import type { Check, Context } from "./check.ts";
import { copyExample, manifestOf } from "./install.ts";
import { askForRefund, decideOnRefunds } from "./next-chat.ts";
import { freePort, Project } from "./project.ts";

const SQLITE_BINARY = "build/Release/node_sqlite3.node";

/** The example app, with routes that use the fixture service, the cache and the journal. */
async function app({ installs }: Context, compilerOptions = {}): Promise<Project> {
  const { dependencies, devDependencies } = manifestOf("next");
  const root = await installs.apart("next", { ...dependencies, ...devDependencies });
  // To compile sqlite3 again would take minutes.
  const built = createRequire(createRequire(import.meta.url).resolve("@keyv/sqlite")).resolve(
    "sqlite3/package.json",
  );
  const binary = join(root, "node_modules/sqlite3", SQLITE_BINARY);
  if (!existsSync(binary)) cpSync(join(dirname(built), SQLITE_BINARY), binary);

  const project = Project.fixture(root, {});
  for (const name of readdirSync(project.folder)) if (name !== "src") rmSync(join(project.folder, name));
  project.overlay("next");
  copyExample("next", project.folder);
  const tsconfig = JSON.parse(project.read("tsconfig.json"));
  Object.assign(tsconfig.compilerOptions, compilerOptions);
  project.write("tsconfig.json", JSON.stringify(tsconfig));
  // Next's apps import with no extension.
  for (const name of readdirSync(join(project.folder, "src")))
    project.write(`src/${name}`, project.read(`src/${name}`).replaceAll('.js";', '";'));
  return project;
}

const post = async (url: string) => (await fetch(url, { method: "POST" })).text();

const dev: Check = {
  name: "Next.js, next dev with an edit",
  async check(context) {
    const project = await app(context);
    const mend = project.breakType();
    const port = await freePort();
    const origin = `http://127.0.0.1:${port}`;
    await project.during([project.bin("next"), "dev", "-H", "127.0.0.1", "-p", port], async (until) => {
      await until("Next.js to listen", (printed) => printed.includes("Ready"));
      await askForRefund(origin);
      await decideOnRefunds(origin);

      assert.match(await post(`${origin}/report`), new RegExp(Project.WRONG_NAME));
      mend();
      const mended = await until("the mended type", async () => {
        const report = await post(`${origin}/report`);
        return !report.includes(Project.WRONG_NAME) && report;
      });
      await context.checkReport(mended);

      project.write("src/orders.ts", project.read("src/orders.ts").replace("from the depot", "from home"));
      await until("the edited service", async () => (await post(`${origin}/report`)).includes("from home"));
    });
  },
};

const standalone = (bundler: "turbopack" | "webpack", compilerOptions?: object): Check => ({
  name: `Next.js, standalone build with ${bundler}`,
  async check(context) {
    const project = await app(context, compilerOptions);
    await project.node([project.bin("next"), "build", `--${bundler}`]);
    // Away from the sources and their node_modules.
    const alone = mkdtempSync(join(context.installs.root, "standalone-"));
    cpSync(join(project.folder, ".next/standalone"), alone, { recursive: true, verbatimSymlinks: true });
    const server = new Project(join(alone, basename(project.folder)));
    cpSync(join(project.folder, ".next/static"), join(server.folder, ".next/static"), { recursive: true });
    rmSync(project.folder, { recursive: true });
    assert(!existsSync(join(server.folder, "src")), "The sources are in the output.");
    assert(existsSync(join(alone, "node_modules/sqlite3", SQLITE_BINARY)), "sqlite3 is not in the output.");

    const port = await freePort();
    const origin = `http://127.0.0.1:${port}`;
    const serving = (use: () => Promise<void>) =>
      server.during(
        ["server.js"],
        async (until) => {
          await until("Next.js to listen", (printed) => printed.includes("Ready"));
          await use();
        },
        { PORT: port, HOSTNAME: "127.0.0.1" },
      );
    let stored = "";
    await serving(async () => {
      await context.checkReport(await post(`${origin}/report`));
      stored = await post(`${origin}/storage`);
      assert.match(stored, /"cached":"[\w-]{36}","journaled":"[\w-]{36}"/);
      await askForRefund(origin);
    });
    await serving(async () => {
      assert.equal(await post(`${origin}/storage`), stored);
      await decideOnRefunds(origin);
    });
    rmSync(alone, { recursive: true });
  },
});

export const nextChecks: Check[] = [
  standalone("webpack", { experimentalDecorators: true }),
  standalone("turbopack"),
  dev,
];
