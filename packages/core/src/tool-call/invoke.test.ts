import { runInNewContext } from "node:vm";
import { called, currentCall, defineTool, toolset } from "proviso";
import { describe, expect, onTestFinished, test, vi } from "vitest";

const input = { type: "object", properties: { cents: { type: "number" } }, required: ["cents"] };
const paying = (options) => toolset([defineTool({ name: "pay", input, run: () => "Paid.", ...options })]);

test("a copy of the current call has its signal", async () => {
  const { value } = await paying({ run: () => ({ ...currentCall() }) }).call("pay", { cents: 1 });
  expect(value.signal).toBeInstanceOf(AbortSignal);
});

test("every check holds in a program that has replaced the global Promise", async () => {
  vi.stubGlobal("Promise", class extends Promise {});
  onTestFinished(() => vi.unstubAllGlobals());
  const paid = [];
  const tools = paying({
    run: ({ cents }) => paid.push(cents),
    output: { type: "number" },
    approval: true,
    dedupe: true,
    lock: "till",
  });
  const pay = (cents) =>
    tools.call("pay", { cents }, { approve: (request) => request.arguments.cents < 100 });

  expect((await pay("many")).text).toContain("Invalid arguments");
  expect((await pay(500)).text).toContain("was not approved");
  expect(await pay(5)).toMatchObject({ ok: true, value: 1 });
  expect(paid).toEqual([5]);
});

test.each([
  ["a list for a message", Object.assign(new Error(), { message: ["Too low."] }), '["Too low."]'],
  ["no message", Object.assign(new RangeError(), { message: undefined }), "RangeError"],
  ["another realm's class", runInNewContext("new Error('No such file.')"), "No such file."],
])("an error with %s goes to the model, and does not stop the run", async (_what, error, text) => {
  const run = () => Promise.reject(error);
  expect(await paying({ run }).call("pay", { cents: 1 })).toEqual({ ok: false, text });
});

describe("a direct call that stops for a reason that the model is not told", () => {
  const warningsOf = async (options) => {
    const warned = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    onTestFinished(() => warned.mockRestore());
    await paying(options).call("pay", { cents: 1 });
    return warned.mock.calls.map(([message]) => message);
  };

  test("warns of a mistake in the program", async () => {
    expect(await warningsOf({ require: [called("pay", { same: ["cent"] })] })).toEqual([
      expect.stringMatching(/pay stopped with configuration: .*no argument "cent"/),
    ]);
  });

  test("warns of a callback that threw", async () => {
    const approval = () => Promise.reject(new Error("No rates."));
    expect(await warningsOf({ approval })).toEqual([expect.stringMatching(/with error: .*No rates/)]);
  });
});
