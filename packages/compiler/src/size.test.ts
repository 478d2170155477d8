import { join } from "node:path";
import { compact } from "@proviso/core";
import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { transform } from "./build/transform.ts";
import { project, schema, service, signature } from "./fixtures/project.ts";
import { packText, unpackText } from "./project/packed-json.ts";
import { builtMethod } from "./reader/built-method.ts";
import { loadCompiler } from "./typescript.ts";

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const entities = (count, optional = "") =>
  times(count, (at) => {
    const [next, far] = [(at + 1) % count, (at * 7 + 3) % count];
    return `interface E${at} { id: string; name${at}: string; at: Date; next${optional}: E${next}; others${optional}: E${far}[] }`;
  }).join("\n");

test("a build of entities that refer to each other is under three times its source, and gives the same signatures", () => {
  const methods = times(30, (at) => `@tool m${at}(id: string): E${at} { throw id; }`);
  const text = `const tool = () => {};\n${entities(40)}\nexport class Service {\n${methods.join("\n")}\n}`;
  const { root, reader, site } = project({ "service.ts": text });
  const built = transform(text, join(root, "service.ts"));
  expect(built.length).toBeLessThan(3 * text.length);

  const { outputText } = loadCompiler().ts.transpileModule(built, {
    compilerOptions: { module: "commonjs", experimentalDecorators: true, target: "es2022" },
  });
  const exports = {};
  new Function("exports", outputText)(exports);
  const method = { name: "m7", static: false };
  expect(builtMethod({ ...method, owner: exports.Service })).toEqual(
    reader().method(site("service.ts"), { ...method, owner: class Service {} }),
  );
});

test("a result may lead through hundreds of entities", () => {
  const { output } = signature("run(): E0", entities(300));
  expect(JSON.stringify(compact(output)).match(/"name\d+":/g).length).toBeLessThan(400);
});

test("a parameter that leads to too many types keeps its nearest options, and says so", () => {
  const { input, leftOut } = signature("run(id: string, draft: E0)", entities(500, "?"));
  const { next } = input.properties.draft.properties;
  expect(Object.keys(next.properties.next.properties)).toEqual(["id", "name2", "at"]);
  expect(leftOut).toEqual([expect.stringContaining("in draft that are more than 2")]);
});

test.each([
  // Each of a library's types takes 6 of a budget of 400.
  [65, "", undefined],
  [66, "", 2],
  [200, "", 1],
  [200, "photo: Uint8Array;", undefined],
  [200, "close(): void;", undefined],
])("a library's type that leads to %i others after %j is cut at level %s", (count, first, level) => {
  const { method } = project({
    "node_modules/orm/index.d.ts": `export type Where = { id?: string; parts?: Parts };
      type Parts = { ${first} ${times(count - 1, (at) => `p${at}?: P${at} | P${at}[]`).join(";")} };
      ${times(count - 1, (at) => `type P${at} = { is${at}?: string }`).join("\n")}`,
    "service.ts": service("run(id: string, where: Where)", 'import type { Where } from "orm";'),
  });
  const cuts = method().leftOut?.map((text) => Number(/more than (\d)/.exec(text)?.[1]));
  expect(cuts?.[0]).toBe(level);
});

const ADDRESS = "interface Address { street: string; city: string; zip: string; country: string }";

test("a type that recurs is inlined in a small schema, and written once in a large one", () => {
  const of = (count) =>
    schema(`{ ${times(count, (at) => `/** No. ${at}. */ a${at}?: Address`).join(";")} }`, ADDRESS);
  expect(of(3).$defs).toBeUndefined();
  const large = of(60);
  expect(JSON.stringify(large).match(/"street":/g)).toHaveLength(1);
  expect(large.properties.a59.description).toBe("No. 59.");
  const accepts = new Ajv2020().compile(large);
  const address = { street: "", city: "", zip: "", country: "" };
  expect([accepts({ a59: address }), accepts({ a59: { ...address, zip: 1 } })]).toEqual([true, false]);
  expect(compact(large)).toEqual(large);
});

test("types that double at each level take no exponential time or room", () => {
  const levels = times(30, (at) => `interface L${at + 1} { left: L${at}; right: L${at} }`).join("\n");
  expect(JSON.stringify(schema("L30", `interface L0 { id: string }\n${levels}`)).length).toBeLessThan(10_000);
});

test("any JSON comes back from being packed", () => {
  const check = (json) => {
    const value = JSON.parse(JSON.stringify([json, { again: json }, times(400, () => json)]));
    expect(JSON.stringify(unpackText(packText(value)))).toBe(JSON.stringify(value));
  };
  fc.assert(fc.property(fc.jsonValue(), check), { seed: 1, numRuns: 50 });
});
