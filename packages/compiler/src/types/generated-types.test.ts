import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { type Toolset, toolset } from "proviso";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { arbitraryType, DECLARATIONS } from "./fixtures/arbitrary-types.ts";

const seed = Number(process.env.SEED ?? 1);
const runs = { seed, numRuns: 25 };
// Types are drawn first and share one file, since a compilation for each would be slow.
const types = fc.sample(arbitraryType(3), { seed, numRuns: 80, unbiased: true });

const root = realpathSync(mkdtempSync(join(tmpdir(), "proviso-generated-")));
let service: { received: unknown[] };
let tools: Toolset;

beforeAll(async () => {
  // The second parameter keeps a value of object type under its name.
  const methods = types.map(
    ({ source }, index) =>
      `@tool echo${index}(value: ${source}, _note?: string): ${source} { this.received.push(value); return value; }`,
  );
  const file = join(root, "service.ts");
  writeFileSync(join(root, "tsconfig.json"), JSON.stringify({ compilerOptions: { target: "es2022" } }));
  writeFileSync(
    file,
    `import { tool } from "proviso";${DECLARATIONS}export class Service {\nreceived: unknown[] = [];\n${methods.join("\n")}\n}`,
  );
  service = new (await import(file)).Service();
  tools = toolset(service);
});

afterAll(() => rmSync(root, { recursive: true, force: true }));

describe.each(types.map((type, index) => ({ ...type, name: `echo${index}` })))("$name: $source", (type) => {
  const call = async (value: unknown) => ({
    ...(await tools.call(type.name, { value: structuredClone(value) })),
    arrived: service.received.splice(0),
  });

  test("a matching value reaches the method, and passes as its result", () =>
    fc.assert(
      fc.asyncProperty(type.matching, async ({ sent, received }) => {
        const { ok, text, arrived } = await call(sent);
        expect(ok, `${type.source}\n${text}`).toBe(true);
        expect(arrived, type.source).toStrictEqual([received]);
      }),
      runs,
    ));

  test("any other is refused before the method runs, with the parameter's name", () =>
    fc.assert(
      fc.asyncProperty(type.wrong, async (value) => {
        expect(await call(value), type.source).toMatchObject({
          ok: false,
          text: expect.stringContaining("value"),
          arrived: [],
        });
      }),
      runs,
    ));
});
