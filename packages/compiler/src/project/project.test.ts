import { readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SIGNATURES } from "@proviso/core";
import { tool, toolset } from "proviso";
import { describe, expect, it } from "vitest";
import { project, service } from "../fixtures/project.ts";

const importing = (from: string) => service("run(id: Id)", `import type { Id } from "${from}";`);
const typeOfId = ({ method }: ReturnType<typeof project>, file?: string) =>
  method(file).input?.properties?.id;
const paths = (target: string) => JSON.stringify({ compilerOptions: { paths: { "@app/id": [target] } } });

describe("finding types", () => {
  it("follows paths through extends, and notices a change to the base", () => {
    const app = project({
      "tsconfig.json": '{ /* comment */ "extends": "./base.json" }',
      "base.json": paths("./text.ts"),
      "text.ts": "export type Id = string;",
      "count.ts": "export type Id = number;",
      "service.ts": importing("@app/id"),
    });
    expect(typeOfId(app)).toEqual({ type: "string" });
    app.write("base.json", paths("./count.ts"));
    expect(typeOfId(app)).toEqual({ type: "number" });
  });

  it("uses the referenced project that holds the file", () => {
    const app = project({
      "tsconfig.json": '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
      "tsconfig.app.json": paths("./id.ts"),
      "id.ts": "export type Id = string;",
      "service.ts": importing("@app/id"),
    });
    expect(typeOfId(app)).toEqual({ type: "string" });
  });

  it("reads a package's types, and does not remember that it was missing", () => {
    const app = project({ "service.ts": importing("ids") });
    expect(app.method().inputError).toMatch(/Id cannot be resolved/);
    app.write("node_modules/ids/index.d.ts", "export type Id = boolean;");
    expect(typeOfId(app)).toEqual({ type: "boolean" });
  });

  it("extends a package's tsconfig, and follows a package's exports to types with their tags", () => {
    const app = project({
      "tsconfig.json": '{ "extends": "@team/config/strict.json" }',
      "node_modules/@team/config/strict.json": JSON.stringify({
        compilerOptions: { module: "preserve", moduleResolution: "bundler", customConditions: ["team"] },
      }),
      "node_modules/ids/package.json": JSON.stringify({
        exports: { "./id": { team: "./lib/team.d.ts", types: "./lib/plain.d.ts" } },
      }),
      "node_modules/ids/lib/team.d.ts": "/** @minLength 3 */ export type Id = string;",
      "node_modules/ids/lib/plain.d.ts": "export type Id = number;",
      "service.ts": importing("ids/id"),
    });
    expect(typeOfId(app)).toEqual({ type: "string", minLength: 3 });
  });

  it("finds a global that another module declares", () => {
    const app = project({
      "tsconfig.json": '{ "compilerOptions": { "lib": ["es2022"] } }',
      "globals.ts": "declare global { type Id = string }\nexport {};",
      "service.ts": service("run(id: Id)"),
    });
    expect(typeOfId(app)).toEqual({ type: "string" });
  });
});

describe("a module that no signature names", () => {
  it.each([
    ["declare global", "declare global { namespace Ids { type Id = string } } export {};"],
    ["export as namespace", "export type Id = string; export as namespace Ids;"],
    ["a script", "declare namespace Ids { type Id = string }"],
  ])("still gives its globals, by %s", (_, text) => {
    const app = project({
      "node_modules/ids/index.d.ts": text,
      "other.ts": 'import "ids";',
      "service.ts": service("run(id: Ids.Id)", 'import "./other";'),
    });
    expect(typeOfId(app)).toEqual({ type: "string" });
  });

  it("still adds to another module", () => {
    const app = project({
      "id.ts": "export interface Id { key: string }",
      "more.ts": 'import "./id"; declare module "./id" { interface Id { extra: 1 } }',
      "service.ts": `import "./more"; ${importing("./id")}`,
    });
    expect(app.method().input?.required).toEqual(["key", "extra"]);
  });

  it("may hold the first of two copies of a package", () => {
    const copy = (folder: string) => ({
      [`${folder}/ids/package.json`]: '{ "name": "ids", "version": "1.0.0" }',
      [`${folder}/ids/index.d.ts`]: "/** @minLength 3 */ export type Id = string;",
    });
    const app = project({
      ...copy("node_modules"),
      ...copy("other/node_modules"),
      "other/index.ts": 'export type { Id } from "ids";',
      "service.ts": `import "./other"; ${importing("ids")}`,
    });
    expect(typeOfId(app)).toEqual({ type: "string", minLength: 3 });
  });
});

describe("a project's own settings", () => {
  const config = (compilerOptions: object) => JSON.stringify({ compilerOptions });

  it("find what tsc finds under CommonJS", () => {
    const app = project({
      "tsconfig.json": config({ module: "commonjs" }),
      "node_modules/ids/package.json": JSON.stringify({ exports: { ".": "./index.js" } }),
      "node_modules/ids/lib/id.d.ts": "export type Id = string;",
      "node_modules/zip/index.d.ts":
        "declare class Zip { size: number } declare namespace Zip {} export = Zip;",
      "service.ts": `import type { Id } from "ids/lib/id"; import * as Zip from "zip";
        export class Service { @tool run(id: Id) { return { size: new Zip().size }; } }`,
    });
    expect(app.method()).toMatchObject({
      input: { properties: { id: { type: "string" } } },
      output: { properties: { size: { type: "number" } } },
    });
  });

  it("infer a result as tsc does without strictNullChecks, and keep a parameter's null", () => {
    const { input, output } = project({
      "tsconfig.json": config({}),
      "service.ts": `declare function first<T>(id: string): undefined extends string ? { id: T } : any;
        export class Service { @tool run(id: string | null) { return first<string>(id); } }`,
    }).method();
    expect([input?.properties?.id, output?.required]).toEqual([{ type: ["string", "null"] }, ["id"]]);
  });

  it.each([
    [false, [true, true, true, false]],
    [true, [false, false, false, false]],
  ])("with strictNullChecks %s, decide whether null is a result", async (strictNullChecks, expected) => {
    const app = project({
      "tsconfig.json": config({ strictNullChecks }),
      "service.ts": service("run(): { id: string; tags: string[] }"),
    });
    const signature = app.method();
    const results = [null, { id: null, tags: [null] }, { id: undefined, tags: [] }, { tags: [] }];
    class Service {
      static [SIGNATURES] = () => ({ run: signature });
      @tool run() {
        return results.shift();
      }
    }
    const outcomes = await Promise.all(expected.map(() => toolset(new Service()).call("run")));
    expect(outcomes.map(({ ok }) => ok)).toEqual(expected);
  });

  it("do not include another encoding, which is reported", () => {
    const app = project({ "service.ts": importing("./id") });
    writeFileSync(join(app.root, "id.ts"), 'export type Id = "Köln" | "Bonn";', "latin1");
    expect(app.method().warnings).toMatchObject([
      { text: expect.stringMatching(/"K.ln".*id\.ts is not in UTF-8/), unsafe: true },
    ]);
  });
});

it("many files of a project each see only what they import, and are cached apart", () => {
  const files = ["a", "b", "c", "d", "e", "f"].map((name) => `${name}.ts`);
  const app = project({
    "tsconfig.json": '{ "compilerOptions": { "lib": ["es2022"] } }',
    "id.ts": '/// <reference path="./key.ts" />\nexport interface Id { key: Key }',
    "key.ts": "type Key = string;",
    "more.ts": 'import "./id"; declare module "./id" { interface Id { extra: 1 } }',
    ...Object.fromEntries(files.map((file) => [file, importing("./id")])),
  });
  const reader = app.reader();
  const inputs = files.map(
    (file) => reader.method(app.site(file), { owner: class Service {}, name: "run", static: false }).input,
  );
  expect(inputs.map((input) => input?.properties)).toEqual(files.map(() => ({ key: { type: "string" } })));
  const entries = () =>
    readdirSync(app.cacheDirectory).map((name) => statSync(join(app.cacheDirectory, name)).ino);
  const before = entries();
  app.write("a.ts", "export {};");
  app.method("f.ts");
  expect(entries()).toEqual(before);
  app.write("key.ts", "type Key = number;");
  expect(app.method("f.ts").input?.properties).toEqual({ key: { type: "number" } });
});

it("a file has the same spec whether it is read first or after many others", () => {
  const files = ["a", "b", "c", "d", "e", "f"].map((name) => `${name}.ts`);
  const adding = (name: string) => `import "./id"; declare module "./id" { interface Id { ${name}: 1 } }`;
  const app = project({
    "tsconfig.json": "{}",
    "id.ts": "export interface Id {}",
    "one.ts": adding("one"),
    "two.ts": adding("two"),
    ...Object.fromEntries(
      files.map((file) => [file, `import "./one"; import "./two"; ${importing("./id")}`]),
    ),
    "service.ts": `import "./two"; import "./one"; ${importing("./id")}`,
  });
  const alone = app.method();
  rmSync(app.cacheDirectory, { recursive: true });
  const reader = app.reader();
  const read = (file: string) =>
    reader.method(app.site(file), { owner: class Service {}, name: "run", static: false });
  files.forEach(read);
  expect(alone.input?.required).toEqual(["two", "one"]);
  expect(read("service.ts")).toEqual(alone);
});

it("a reader sees a file that changed while it waited", async () => {
  const app = project({
    "id.ts": "export type Id = string;",
    "a.ts": importing("./id"),
    "b.ts": importing("./id"),
  });
  const reader = app.reader();
  const read = (file: string) =>
    reader.method(app.site(file), { owner: class Service {}, name: "run", static: false }).input?.properties
      ?.id;
  expect(read("a.ts")).toEqual({ type: "string" });
  await app.write("id.ts", "export type Id = number;");
  expect(read("b.ts")).toEqual({ type: "number" });
});

describe("the disk cache", () => {
  const cached = () => {
    const app = project({ "id/index.ts": "export type Id = string;", "service.ts": importing("./id") });
    app.method();
    return { app, entry: join("cache", readdirSync(app.cacheDirectory)[0] ?? "") };
  };

  it("keeps its entry when a file is saved unchanged", () => {
    const { app, entry } = cached();
    const before = statSync(join(app.root, entry)).ino;
    app.write("id/index.ts", "export type Id = string;");
    expect(typeOfId(app)).toEqual({ type: "string" });
    expect(statSync(join(app.root, entry)).ino).toBe(before);
  });

  it.each([
    ["an imported type changes", "id/index.ts"],
    ["a new file takes over an import", "id.ts"],
  ])("misses when %s", (_, file) => {
    const { app } = cached();
    app.write(file, "export type Id = number;");
    expect(typeOfId(app)).toEqual({ type: "number" });
  });

  it("misses for every file that uses a package, once the package changes", () => {
    const files = ["one.ts", "two.ts"];
    const types = "node_modules/ids/index.d.ts";
    const app = project({ "one.ts": importing("ids"), "two.ts": importing("ids") });
    app.write(types, "export type Id = string;");
    for (const file of files) app.method(file);
    app.write(types, "export type Id = number;");
    // So one entry is fresh and the other stale, and one reader meets both.
    app.method("one.ts");
    const reader = app.reader();
    const read = (file: string) =>
      reader.method(app.site(file), { owner: class Service {}, name: "run", static: false });
    expect(files.map((file) => read(file).input?.properties?.id)).toEqual([
      { type: "number" },
      { type: "number" },
    ]);
  });

  it("gives each method its own result, and one object for equal results", () => {
    const types = ["void", "string", "number", "void", "number", "string"];
    const members = types.map((type, index) => `@tool m${index}(): ${type} {}`);
    const app = project({ "service.ts": `export class Service { ${members.join(" ")} }` });
    const outputs = (reader = app.reader()) =>
      types.map(
        (_, index) =>
          reader.method(app.site("service.ts"), { owner: class Service {}, name: `m${index}`, static: false })
            .output,
      );
    const [first, later] = [outputs(), outputs()];
    expect(later.map((output) => output?.type ?? "void")).toEqual(types);
    expect(later).toEqual(first);
    expect(later[4]).toBe(later[2]);
  });

  it("misses when it is corrupt or cannot be written", () => {
    const { app, entry } = cached();
    app.write(entry, '{"signatures":');
    expect(typeOfId(app)).toEqual({ type: "string" });
    rmSync(app.cacheDirectory, { recursive: true });
    app.write("cache", "a file where the folder should be");
    expect(typeOfId(app)).toEqual({ type: "string" });
  });
});
