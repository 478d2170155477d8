import { defineTool, run, step } from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test } from "vitest";
import { eventsOf, rootOf } from "./fixtures/traces.ts";
import { toolTable } from "./tool-table.ts";
import { ToolTally } from "./tool-tally.ts";

function report(events) {
  const tally = new ToolTally();
  tally.add(rootOf(events));
  return tally.report();
}

test("latencies are by nearest rank", () => {
  const calls = Array.from({ length: 100 }, (_, at) => ({ name: "find", args: {}, ms: 100 - at }));
  expect(report(eventsOf([calls]))[0].latencyMs).toEqual({ median: 50, p95: 95, max: 100 });
});

test("a call that never ended is counted, and has no latency", () => {
  expect(report(eventsOf([[{ name: "__proto__", args: {} }]]).slice(0, 5))).toEqual([
    { name: "__proto__", calls: 1, errors: 0, violations: 0, latencyMs: null, contracts: [] },
  ]);
});

test("messages that differ only in arguments and numbers are one contract", () => {
  const calls = [
    { args: { cents: 9000 }, broke: "Refund at most 5000 cents." },
    { args: { user: { name: "o" } }, broke: "No user o, of 1,200 known." },
    { args: { user: { name: "Ann (Lee)" } }, broke: "No user Ann (Lee), of 3 known." },
    { args: {}, threw: "Not a contract." },
  ].map((call) => ({ name: "refund", ...call }));
  expect(report(eventsOf([calls]))).toMatchObject([
    {
      errors: 4,
      violations: 3,
      contracts: [
        { message: "No user …, of … known.", count: 2 },
        { message: "Refund at most 5000 cents.", count: 1 },
      ],
    },
  ]);
});

test("a call that waits for approval is not an error", async () => {
  const pay = defineTool({ name: "pay", approval: true, run() {} });
  const { trace } = await run(step("Pay.", { tools: [pay] }), {
    model: scriptedModel([{ toolCalls: [{ name: "pay" }] }]),
  });
  expect(trace.tree()).toContain("waiting for approval");
  expect(report(trace.events)).toEqual([]);
});

test("violations of contracts that are not enforced are counted apart", async () => {
  const pay = defineTool({
    name: "pay",
    require: [[() => false, "Too much.", { enforce: false }]],
    run: () => 1,
  });
  const model = scriptedModel([{ toolCalls: [{ name: "pay" }, { name: "pay" }] }, "Done."]);
  const tools = report((await run(step("Pay.", { tools: [pay] }), { model })).trace.events);
  expect(tools).toMatchObject([{ calls: 2, errors: 0, violations: 0, unenforced: 2 }]);
  expect(toolTable(tools)).toMatch(/0 \(\+2 not enforced\).*2× require \(not enforced\): Too much\./s);
});
