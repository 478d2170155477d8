import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { SIGNATURES } from "@proviso/core";
import { expect, test } from "vitest";
import { project } from "../fixtures/project.ts";
import { loadCompiler } from "../typescript.ts";
import { embedSchemas } from "./embed.ts";

const SOURCES = {
  "src/kit.ts":
    "export const tool: any = () => {}; export const schemaOf = <T>(...given: any[]) => given[0];",
  "src/money.ts": "export class Money { cents = 0; euros() { return this.cents / 100; } }",
  "src/shop.ts": `import { schemaOf, tool } from "./kit";
    import type { Money } from "./money";
    export class Shop {
      constructor(readonly made = schemaOf<{ first: string }>()) {}
      static late = schemaOf<{ second: string }>().valueOf();
      @tool pay(amount: Money) {}
    }
    export const one = () => { class Twin { @tool run(a: string) {} } return Twin; };
    export const two = () => { class Twin { @tool run(b: number) {} } return Twin; };`,
};

/** Compiles a file at a time, as swc does, and gives the means to load the result. */
function compiled(options = {}) {
  const { ts } = loadCompiler();
  const { root, write } = project({ ...SOURCES, "package.json": "{}" });
  for (const [name, text] of Object.entries(SOURCES)) {
    const compilerOptions = { module: "commonjs", target: "es2022", sourceMap: true, ...options };
    const { outputText, sourceMapText } = ts.transpileModule(text, { fileName: name, compilerOptions });
    const output = name.replace(/^src(.*)ts$/, "dist$1js");
    write(output, outputText);
    if (sourceMapText)
      write(`${output}.map`, JSON.stringify({ ...JSON.parse(sourceMapText), sources: [`../${name}`] }));
  }
  const dist = join(root, "dist");
  const shop = () => readFileSync(join(dist, "shop.js"), "utf8");
  return { dist, write, shop, load: createRequire(join(dist, "main.js")) };
}

test.each([{}, { experimentalDecorators: true }, { target: "es2017", experimentalDecorators: true }])(
  "each class and schemaOf gets its own schema under %j",
  (options) => {
    const { dist, shop, load } = compiled(options);
    const lines = shop().split("\n").length;
    expect(embedSchemas(dist)).toEqual([]);
    expect(shop().split("\n")).toHaveLength(lines);
    const { Shop, one, two } = load("./shop.js");
    expect([new Shop().made.schema.required, Shop.late.schema.required]).toEqual([["first"], ["second"]]);
    expect([one(), two()].map((type) => type[SIGNATURES]().run.input.required)).toEqual([["a"], ["b"]]);
    const classes = Object.values(Shop[SIGNATURES]().pay.classes).map((find) => find());
    expect(classes).toEqual([load("./money.js").Money]);
  },
);

test("a second run replaces the schemas of the first", () => {
  const { dist, write, shop } = compiled({ module: "esnext" });
  embedSchemas(dist);
  const first = shop();
  expect(first).toContain('from "./money.js"');
  embedSchemas(dist);
  expect(shop()).toBe(first);
  write("src/money.ts", SOURCES["src/money.ts"].replaceAll("cents", "pence"));
  embedSchemas(dist);
  expect(shop()).toBe(first.replaceAll("cents", "pence"));
});

test("output that is older than its source is refused, and left as it was", () => {
  const { dist, write, shop } = compiled({ inlineSources: true });
  const before = shop();
  write("src/shop.ts", `// A new line.\n${SOURCES["src/shop.ts"]}`);
  expect(embedSchemas(dist)).toEqual([expect.stringMatching(/shop.js does not match .*Build again/)]);
  expect(shop()).toBe(before);
});

test("output with no source maps names the setting", () => {
  expect(() => embedSchemas(compiled({ sourceMap: false }).dist)).toThrow('"sourceMap": true');
});
