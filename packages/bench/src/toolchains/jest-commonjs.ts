// A Nest 11 app's CommonJS tests, through `proviso/jest` and with no flag for Node.
import { execFile } from "node:child_process";
import { cpSync, mkdtempSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { repository } from "../schemas/project.ts";
import type { Check, Context } from "./check.ts";
import { Project } from "./project.ts";

const NEST = {
  "@nestjs/common": "11.2.1",
  "@nestjs/core": "11.2.1",
  "@nestjs/testing": "11.2.1",
  "@types/node": "20.19.43",
  "class-transformer": "0.5.1",
  "class-validator": "0.15.1",
  "reflect-metadata": "0.2.2",
  rxjs: "7.8.2",
};

const TS_JEST = {
  ...NEST,
  jest: "29.7.0",
  "@types/jest": "29.5.14",
  "ts-jest": "29.4.15",
  typescript: "5.9.3",
};
const SWC_JEST = { ...NEST, jest: "30.5.2", "@swc/core": "1.16.31", "@swc/jest": "0.2.39" };

const SWCRC = {
  jsc: {
    target: "es2022",
    parser: { syntax: "typescript", decorators: true },
    transform: { legacyDecorator: true, decoratorMetadata: true },
  },
};

function app(root: string, more: object, runtime?: string): Project {
  const compilerOptions = { experimentalDecorators: true, emitDecoratorMetadata: true, ...more };
  const project = Project.fixture(root, { type: "commonjs", compilerOptions }, runtime);
  // An overlay drops the test that writes the report.
  const spec = project.read("src/report.spec.ts");
  project.overlay("jest");
  project.write("src/report.spec.ts", spec);
  return project;
}

async function passes(project: Project, { checkReport }: Context): Promise<void> {
  await project.node([project.bin("jest"), "--runInBand", "--no-cache"]);
  await checkReport(project.read("report.json"));
}

/** The folder of the sqlite3 that a package's `@keyv/sqlite` loads. */
function sqlite3Of(folder: string): string {
  const adapter = createRequire(join(folder, "package.json")).resolve("@keyv/sqlite");
  return dirname(createRequire(adapter).resolve("sqlite3/package.json"));
}

const tsJest: Check = {
  name: "Jest 29 with ts-jest, CommonJS, Nest 11",
  async check(context) {
    const root = await context.installs.apart("jest", TS_JEST);
    // Install scripts are off, so sqlite3 is given the repository's binary.
    cpSync(join(sqlite3Of(repository), "build"), join(sqlite3Of(root), "build"), { recursive: true });
    // As in Nest 10's template, where ts-jest checks types and TypeScript does not read a package's `exports`.
    await passes(app(root, { module: "commonjs", types: ["node", "jest"] }), context);
  },
};

const swcJest: Check = {
  name: "Jest 30 with swc, CommonJS, Nest 11, pnpm, Node 22",
  async check(context) {
    const { root, tarball } = context.installs;
    const project = app(mkdtempSync(join(root, "pnpm-")), {}, await context.installs.runtime("node22"));
    project.write(".swcrc", JSON.stringify(SWCRC));
    project.write("jest.config.mjs", project.read("jest.config.mjs").replace('"ts-jest"', '"@swc/jest"'));
    const packages = Object.entries(SWC_JEST).map(([name, version]) => `${name}@${version}`);
    const pnpm = join(repository, "node_modules/pnpm/bin/pnpm.cjs");
    const args = [pnpm, "add", tarball, ...packages, "--prefer-offline", "--config.update-notifier=false"];
    await promisify(execFile)(process.execPath, args, { cwd: project.folder });
    await passes(project, context);
  },
};

export const jestCommonJsChecks: Check[] = [tsJest, swcJest];
