import { resolve, run, step } from "proviso";
import { recorded, scriptedModel } from "proviso/testing";
import { expect, test } from "vitest";
import { spyTool } from "../../../core/test/scripted-api.ts";
import { recordingFolder } from "../../test/recording-folder.ts";

/** The diff in the error that `after` ends with, on a recording of `before`. */
async function diff(before, after, script = () => "1") {
  const { file } = recordingFolder();
  await resolve(before, { model: recorded(file, { model: scriptedModel(script) }) });
  const { stopReason, error } = await run(after, { model: recorded(file) });
  const [first, ...lines] = error.message.split("\n");
  expect([stopReason, first, lines.pop()]).toEqual([
    "configuration",
    expect.stringContaining(file),
    expect.stringContaining("PROVISO_RECORD=1"),
  ]);
  return lines;
}

test("a changed prompt is set against the recorded one most like it", async () => {
  const all = () =>
    Promise.all(["Book a flight.", "Refund order 7.", "Write a poem."].map((text) => step(text)));
  expect(await diff(all, step("Refund order 8."))).toEqual([
    "  user:",
    "-   Refund order 7.",
    "+   Refund order 8.",
  ]);
});

test("a change deep in a long tool result is what is shown", async () => {
  const job = (price) => {
    const { tool } = spyTool("list", {}, () => `${"x ".repeat(9000)}price ${price}${" y".repeat(9000)}`);
    return step("Go.", { tools: [tool] });
  };
  const lines = await diff(job(10), job(12), [{ toolCalls: [{ name: "list" }] }, "Done."]);
  expect(lines).toEqual([
    "  user:",
    expect.stringMatching(/^-.*price 10/),
    expect.stringMatching(/^\+.*price 12/),
    expect.stringContaining("Only the result of list differs."),
    expect.stringContaining("toolMocks: { list: result }"),
  ]);
  expect(lines.slice(0, 3).join().length).toBeLessThan(400);
});

test("a changed schema is shown under its title", async () => {
  const lines = await diff(
    step("Go.", { schema: { type: "integer" } }),
    step("Go.", { schema: { type: "number" } }),
  );
  expect(lines.join("\n")).toMatch(/^ {2}output:.*- +"type": "integer"\n\+ +"type": "number"/s);
});

test("unseen characters are shown, and cannot drive the terminal", async () => {
  expect((await diff(step("Go."), step("Go.\u001b[2J \nNow.\r"))).slice(2)).toEqual([
    "+   Go.\\u{1b}[2J\\u{20}",
    "+   Now.\\u{d}",
  ]);
});

test("a wholly different request still gives a short diff", async () => {
  const long = (word) => step(Array.from({ length: 3000 }, (_, index) => `${word} ${index}`).join("\n"));
  const lines = await diff(long("old"), long("new"));
  expect(lines.length).toBeLessThan(26);
  expect(lines).toEqual(expect.arrayContaining(["-   old 0", "+   new 0"]));
});
