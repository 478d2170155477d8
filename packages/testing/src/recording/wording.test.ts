import { fileURLToPath } from "node:url";
import * as proviso from "proviso";
import * as testing from "proviso/testing";
import { expect, test } from "vitest";
import { transform } from "../../../compiler/src/index.ts";
import { laterRelease } from "../../../core/test/later-release.ts";
import { recordingFolder } from "../../test/recording-folder.ts";

const ENTRIES = ["/packages/entry/src/index.ts", "/packages/entry/src/testing.ts"];
const today = { ...proviso, ...testing };
const SAID = {
  system: "Be brief.",
  prompt: "Settle it.",
  context: "C-7",
  description: "Find an order.",
  rule: "Give a positive number.",
  result: "In Bern.",
  error: "It is lost.",
  postcondition: "That is private.",
  reason: "Too much.",
  check: "Give more.",
  item: "List one.",
  type: "number",
  maxResultChars: 400,
  untrusted: true,
};
const call = (name, args = {}) => ({ toolCalls: [{ name, arguments: args }] });

/** Runs a program that draws each kind of text that Proviso writes, with some of its own words changed. */
function attempt({ defineTool, loop, pipe, recorded, run, scriptedModel, step }, file, changes, mode?) {
  const said = { ...SAID, ...changes };
  const NUMBER = { type: "object", properties: { n: { type: said.type } }, required: ["n"] };
  const find = defineTool({
    name: "find",
    description: said.description,
    effect: "read",
    untrusted: said.untrusted,
    input: NUMBER,
    require: [[({ n }) => n > 0, said.rule]],
    ensure: [[(_result, { n }) => n !== 3, said.postcondition]],
    run: ({ n }) => (n === 2 ? Promise.reject(new Error(said.error)) : said.result),
  });
  const tools = [
    find,
    defineTool({ name: "note", effect: "write", dedupe: true, run: () => {} }),
    defineTool({ name: "once", maxCalls: 1, run: () => "x".repeat(1000) }),
    defineTool({ name: "pay", approval: true, run: () => {} }),
  ];
  const script = [
    ...["x", 0, 1, 1, 2, 3].map((n) => call("find", { n })),
    ...["fetch", "note", "note", "once", "once", "pay"].map((name) => call(name)),
    { toolCalls: [{ name: "find", arguments: { n: 4 } }, { name: "final_answer" }] },
    "Not JSON.",
    '{"n":1}',
    ...["x", 1, 2].map((n) => call("final_answer", { n })),
    ...["One.", "Two."],
  ];
  const { system, context, maxResultChars } = said;
  const job = pipe(
    step(said.prompt, {
      system,
      context,
      tools,
      schema: NUMBER,
      maxTurns: 30,
      ensure: [[({ n }) => n > 1, said.check]],
    }),
    loop(said.item, { until: (items) => items.length === 2 }),
  );
  return run(job, {
    model: recorded(file, { mode, model: { ...scriptedModel(script), supportsOutput: () => false } }),
    approve: () => ({ approved: false, reason: said.reason }),
    limits: { maxResultChars, maxCorrections: 9 },
  });
}

test("a recording replays under other wording, and any change of the program's own is noticed", async () => {
  const later = await (await laterRelease())(...ENTRIES);
  const { file, text } = recordingFolder();
  for (const [writer, reader] of [
    [later, today],
    [today, later],
  ]) {
    expect((await attempt(writer, file, {}, "record")).value).toEqual(["One.", "Two."]);
    expect(text().includes("~")).toBe(writer === later);
    const { error, value } = await attempt(reader, file, {});
    expect(error?.message ?? value).toEqual(["One.", "Two."]);

    const texts = Object.entries(SAID).filter(([key, value]) => typeof value === "string" && key !== "type");
    const changes = [
      ...texts.flatMap(([key, value]) =>
        [`${value}\n\nMore.`, value.slice(0, -1)].map((other) => ({ [key]: other })),
      ),
      ...[{ system: undefined }, { type: "integer" }, { maxResultChars: 500 }, { untrusted: false }],
    ];
    for (const change of changes) {
      const { error } = await attempt(reader, file, change);
      expect([change, error?.message]).toEqual([change, expect.stringContaining("has no such request")]);
    }
    const { message } = (await attempt(reader, file, { reason: "Too soon." })).error;
    expect(message.match(/^[-+] .*/gm)).toEqual([
      expect.stringContaining("Too much."),
      expect.stringContaining("Too soon."),
    ]);
  }
}, 180_000);

test("the recordings of release 0.1.0 replay under other wording", async () => {
  // A module that is loaded in this way has no source map, by which its types would be found.
  const load = await laterRelease({
    name: "schemas",
    enforce: "pre",
    transform: (code, file) => (file.endsWith("/programs.ts") ? transform(code, file) : undefined),
  });
  const { recorded, run } = await load(...ENTRIES);
  const { denying, fumbling, Orders } = await load("/packages/entry/test/released/fixtures/programs.ts");
  for (const name of ["recording.json", "recording-by-tool.json"]) {
    const file = fileURLToPath(
      new URL(`../../../entry/test/released/fixtures/0.1.0/${name}`, import.meta.url),
    );
    const model = recorded(file, { mode: "replay" });
    const { error, value, trace } = await run(fumbling(new Orders()), { model, approve: denying });
    expect(error?.message ?? value.last).toBe("You are welcome.");
    expect(trace.events.find(({ type }) => type === "correction").message).toMatch(/^~/);
  }
}, 180_000);
