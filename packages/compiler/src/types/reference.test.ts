import { join } from "node:path";
import { Ajv } from "ajv";
import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { project, schema } from "../fixtures/project.ts";
import { loadCompiler } from "../typescript.ts";

// The reference is typescript-json-schema's own generator, on the kinds of type that it gets right.

interface Sample {
  source: string;
  /** Doc tags for a property of this type. */
  tags?: string;
  /** Values of the type, and values that miss it narrowly. */
  near: fc.Arbitrary<unknown>;
}

const junk = fc.constantFrom(null, true, 0, 1, 1.5, -1, 7, "", "a", "b", "abcd", [], {}, [1], { a: 1 });
const orJunk = (near: fc.Arbitrary<unknown>) => fc.oneof({ arbitrary: near, weight: 7 }, junk);
const leaf = (source: string, values: unknown[], tags?: string): Sample => ({
  source,
  tags,
  near: orJunk(fc.constantFrom(...values)),
});

const LEAVES = [
  leaf("string", ["", "a"]),
  leaf("number", [0, 1.5]),
  leaf("boolean", [true, false]),
  leaf("null", [null]),
  leaf('"a" | "b"', ["a", "b", "c"]),
  leaf("1 | 7", [1, 7, 2]),
  leaf("Size", ["s", "l", "Small"]),
  leaf("Tree", [{ kids: [] }, { kids: [{ kids: [] }] }, { kids: [{}] }]),
  leaf("Partial<Tree>", [{}, { kids: [] }, { kids: [{}] }]),
  leaf("Box<number>", [{ value: 1 }, { value: "1" }]),
  leaf("number", [0, 1, 1.5, 5, 6], "@minimum 1\n@maximum 5"),
  leaf("number", [1, 1.5], "@TJS-type integer"),
  leaf("string", ["a", "abc", "abcd"], "@minLength 2\n@maxLength 3"),
  leaf("string", ["a", "b"], "@TJS-pattern ^a"),
  leaf("string", ["a", null], "@nullable"),
  leaf("string", ["a"], "@ignore"),
  leaf("number[]", [[], [1], [0], [1, 1.5]], "@minItems 1\n@maxItems 1"),
];
const DECLARATIONS =
  'enum Size { Small = "s", Large = "l" } interface Tree { kids: Tree[] } interface Box<T> { value: T }';

const { object } = fc.letrec<{ any: Sample; object: Sample }>((tie) => ({
  any: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(...LEAVES),
    tie("object"),
    tie("any").map(({ source, near }) => ({
      source: `(${source})[]`,
      near: fc.array(near, { maxLength: 2 }),
    })),
    fc
      .tuple(tie("any"), tie("any"))
      .map(([a, b]) => ({ source: `${a.source} | ${b.source}`, near: fc.oneof(a.near, b.near) })),
  ),
  object: fc
    .array(fc.tuple(fc.oneof(fc.constantFrom(...LEAVES), tie("any")), fc.boolean()), {
      minLength: 1,
      maxLength: 3,
    })
    .map((fields) => ({
      source: `{${fields.map(([{ source, tags }, isOptional], at) => `\n${tags ? `/**\n${tags}\n*/\n` : ""}p${at}${isOptional ? "?" : ""}: ${source};`).join("")}\n}`,
      near: orJunk(
        fc.record(Object.fromEntries(fields.map(([{ near }], at) => [`p${at}`, near])), {
          requiredKeys: fields.flatMap(([, isOptional], at) => (isOptional || at === 2 ? [] : `p${at}`)),
        }),
      ),
    })),
}));

test("each schema accepts just what the reference's does", () => {
  const samples = fc.sample(object, { seed: 1, numRuns: 100 });
  const lines = samples.map(({ source }, at) => `interface T${at} ${source}\nschemaOf<T${at}>();`);
  const text = `${DECLARATIONS}\ndeclare function schemaOf<T>(): void;\n${lines.join("\n")}`;
  const { root, reader, site } = project({ "types.ts": text });
  const { getProgramFromFiles, buildGenerator } = loadCompiler();
  const program = getProgramFromFiles([join(root, "types.ts")], { strict: true, types: [], lib: ["es5"] });
  const reference = buildGenerator(program, { required: true, noExtraProps: true, strictNullChecks: true });

  const types = reader();
  const verdicts = { true: 0, false: 0 };
  for (const [at, { source, near }] of samples.entries()) {
    const line = text.split("\n").indexOf(`schemaOf<T${at}>();`) + 1;
    const ours = new Ajv2020({ strict: false, validateSchema: false }).compile(
      types.type(site("types.ts", line)).schema,
    );
    const theirs = new Ajv({ strict: false, validateSchema: false }).compile(
      reference.getSchemaForSymbol(`T${at}`),
    );
    for (const value of fc.sample(near, { seed: at, numRuns: 60 })) {
      expect(ours(value), `${JSON.stringify(value)} as ${source}`).toBe(theirs(value));
      verdicts[theirs(value)]++;
    }
  }
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(1000);
});

const field = (comment: string, type: string, declarations = "") =>
  schema(`{ /** ${comment} */ a: ${type} }`, declarations).properties?.a;

test("the tags of kindred generators are honoured", () => {
  expect(field("@hidden", "() => void")).toBeUndefined();
  expect(field("@items.minimum 1", "number[]").items).toEqual({ type: "number", minimum: 1 });
  expect(field("@asType integer", "number")).toEqual({ type: "integer" });
  expect(field('@items {"type":"integer","minimum":0}', "number[]").items).toEqual({
    type: "integer",
    minimum: 0,
  });
  expect(field("@nullable", "Size", 'enum Size { S = "s", /** @hidden */ X = "x" }')).toEqual({
    anyOf: [{ type: "string", const: "s" }, { type: "null" }],
  });
});

test.each([
  ["@TJS-type string", "number", "@TJS-type string would give the method"],
  ["@items.minimum 1", "number", "@items.minimum applies only to arrays"],
  ["@items.minimum 1", "string[]", "@items.minimum applies only to numbers"],
  ["@TJS-contains {}", "number[]", "@TJS-contains is not supported"],
  ["@$ref ./other.json", "string", "@$ref is not supported"],
])("%s on %s is an error that names the tag", (tag, type, message) => {
  expect(() => field(tag, type)).toThrow(message);
});
