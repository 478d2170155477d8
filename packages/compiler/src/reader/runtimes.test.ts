import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { project } from "../fixtures/project.ts";
import { findsMoney, report } from "../fixtures/shop.ts";

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const tsx = createRequire(import.meta.url).resolve("tsx/cli");

const expected = {
  find: {
    description: "Find an order.",
    parameters: [{ name: "id" }, { name: "limit" }],
    defaults: "(id, limit = 5)",
    async: true,
    input: {
      type: "object",
      properties: {
        id: { type: "string", description: "Its number." },
        limit: { type: "number", default: 5 },
      },
      required: ["id"],
      additionalProperties: false,
    },
    output: {
      type: "object",
      properties: {
        id: { type: "string" },
        placed: { type: "string", format: "date-time", "x-proviso": "Date" },
      },
      required: ["id", "placed"],
      additionalProperties: false,
    },
    outputOptional: true,
  },
  staticFind: [{ name: "_code" }],
  pay: [{ name: "_amount" }],
  twins: ["_first", "_second"],
  save: { _items: { type: "array", items: { type: "number" } } },
  types: ["a", "b", "c", "d", "inside"],
};

/** The shop as a project of its own, with a build of the reader so that plain Node can run it. */
async function shop(type: "module" | "commonjs", experimentalDecorators: boolean) {
  const { build } = await import("vite");
  const fixture = (name: string) => readFileSync(here(`../fixtures/${name}`), "utf8");
  const sources = {
    "shop.ts": fixture("shop.ts"),
    "models.ts": fixture("models.ts"),
    "decorators.ts": fixture("decorators.ts").replace("../index.ts", "reader"),
    "main.ts": `import { findsMoney, report } from "./shop.ts";
      import { createRequire } from "node:module";
      findsMoney().then((money) => {
        const found = report();
        const loaded = Object.keys(createRequire(process.cwd() + "/").cache).some((file) => file.endsWith("typescript.js"));
        console.log(JSON.stringify({ found, money, loaded }));
      });`,
  };
  const options = {
    target: "es2022",
    outDir: "dist",
    experimentalDecorators,
    rewriteRelativeImportExtensions: true,
  };
  const library = createRequire(import.meta.url).resolve("typescript-json-schema");
  const { root, write } = project({
    ...sources,
    "package.json": JSON.stringify({ type }),
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...options, strict: true } }),
    "node_modules/reader/package.json": JSON.stringify({ main: "index.mjs" }),
    "node_modules/typescript-json-schema/index.js": `module.exports = require(${JSON.stringify(library)});`,
  });
  await build({
    configFile: false,
    logLevel: "silent",
    ssr: { noExternal: true },
    build: {
      ssr: here("../index.ts"),
      outDir: join(root, "node_modules/reader"),
      emptyOutDir: false,
      rollupOptions: { output: { entryFileNames: "index.mjs" } },
    },
  });
  for (const [fileName, text] of Object.entries(sources)) {
    const module = type === "module" ? "esnext" : "commonjs";
    const settings = { ...options, module, sourceMap: true, sourceRoot: ".." };
    const compilerOptions = ts.convertCompilerOptionsFromJson(settings, root).options;
    const { outputText, sourceMapText = "" } = ts.transpileModule(text, { fileName, compilerOptions });
    write(`dist/${fileName.replace(/ts$/, "js")}`, outputText);
    write(`dist/${fileName.replace(/ts$/, "js.map")}`, sourceMapText);
  }
  const node = (...args: string[]) =>
    JSON.parse(execFileSync(process.execPath, args, { cwd: root, encoding: "utf8", stdio: "pipe" }));
  return { root, node };
}

it("reads a program under vitest", async () => {
  expect(report()).toEqual(expected);
  expect(await findsMoney()).toBe(true);
});

describe.each([
  ["module", false],
  ["module", true],
  ["commonjs", false],
  ["commonjs", true],
] as const)("type %s, experimentalDecorators %s", (type, experimental) => {
  it("gives the same under tsx and from tsc's output, and compiles only once", async () => {
    const { root, node } = await shop(type, experimental);
    expect(node(tsx, "main.ts")).toEqual({ found: expected, money: true, loaded: true });
    expect(node("dist/main.js")).toEqual({ found: expected, money: true, loaded: false });
    expect(node("--enable-source-maps", "dist/main.js")).toEqual({
      found: expected,
      money: true,
      loaded: false,
    });

    rmSync(join(root, "shop.ts"));
    expect(() => node("dist/main.js")).toThrow(
      /Cannot find the TypeScript source of Shop\.pay.*`input` schema/,
    );
  });
});
