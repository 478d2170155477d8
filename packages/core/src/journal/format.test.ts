import { readFileSync } from "node:fs";
import * as proviso from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test } from "vitest";
import { laterRelease } from "../../test/later-release.ts";
import { memoryJournal } from "../../test/memory-journal.ts";
import { program } from "./fixtures/format-1.ts";

const linesOf = (name) =>
  readFileSync(new URL(`fixtures/${name}.jsonl`, import.meta.url), "utf8")
    .trim()
    .split("\n");
const saved = linesOf("format-1");

async function resume(release, entries = saved, id = "scripted") {
  const { lines, process } = memoryJournal();
  lines.set("r", entries);
  const [refunds, sent] = [[], []];
  // The journal's model had no native form for typed answers, and this one has.
  const model = scriptedModel(({ messages }) => sent.push(JSON.stringify(messages)) && "Done.");
  const result = await release.run(program(release, refunds), {
    id: "r",
    journal: process(),
    model: { ...model, id },
    input: "A-1",
  });
  return { ...result, refunds, sent };
}

const finished = { error: undefined, value: "Done.", refunds: [{ n: 5 }], sent: { length: 2 } };

test("a run in format 1 goes on, with no request or write made again", async () => {
  expect({ error: undefined, ...(await resume(proviso)) }).toMatchObject(finished);
});

test("it goes on under another model", async () => {
  expect({ error: undefined, ...(await resume(proviso, saved, "another")) }).toMatchObject(finished);
});

test("it goes on in a release that words every correction, spec and error differently", async () => {
  const result = await resume(await (await laterRelease())("/packages/core/src/index.ts"));
  expect({ error: undefined, ...result }).toMatchObject(finished);
  const corrections = result.trace.events.filter(({ type }) => type === "correction");
  expect(new Set(corrections.map(({ message }) => message[0]))).toEqual(new Set("~"));
  expect(result.sent[0]).toContain("~(no result)");
});

test("a run that finished in format 1 gives its result", async () => {
  const result = await resume(proviso, [...saved, ...linesOf("format-1-rest")]);
  expect({ error: undefined, ...result }).toMatchObject({ ...finished, refunds: [], sent: [] });
});

test("a later format is refused", async () => {
  const { error } = await resume(proviso, [saved[0].replace('"format":1', '"format":2')]);
  expect(error.message).toContain("has format 2. Upgrade Proviso");
  const later = await resume(proviso, [saved[0].replace('"format":1', '"format":1,"edition":3')]);
  expect(later.error.message).toContain("Upgrade Proviso");
});
