import { setTimeout } from "node:timers/promises";
import { called, currentCall, defineTool, toolset } from "proviso";
import { expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { connect, served } from "../../test/client.ts";
import { currentClientOf } from "../../test/current-client.ts";

const HOUR = 3_600_000;
const desk = [
  defineTool({ name: "verify", effect: "read", run: () => "Verified." }),
  defineTool({
    name: "refund",
    maxCalls: 2,
    require: [[called("verify"), "Verify first."]],
    run: () => "Refunded.",
  }),
  defineTool({
    name: "rate",
    run: () => -1,
    ensure: [[(rate) => rate > 0, "Not positive.", { onViolation: "stop" }]],
  }),
];

function later(ms) {
  const now = vi.spyOn(Date, "now").mockReturnValue(Date.now() + ms);
  onTestFinished(() => now.mockRestore());
}

test.each([{ pin: "2026-07-28" }, "auto", "legacy"])(
  "the 2.x client in mode %j lists and calls",
  async (mode) => {
    const pair = defineTool({
      name: "pair",
      input: z.object({ n: z.number() }),
      output: z.tuple([z.string(), z.number()]),
      run: ({ n }) => ["a", n],
    });
    const { url } = await served(pair, { name: "shop", instructions: "Be brief." });
    const { client, call, said } = await currentClientOf(url, { versionNegotiation: { mode } });
    expect(client.getProtocolEra()).toBe(mode === "legacy" ? "legacy" : "modern");
    expect([client.getServerVersion().name, client.getInstructions()]).toEqual(["shop", "Be brief."]);
    expect((await call("pair", { n: 1 })).structuredContent).toEqual({ result: ["a", 1] });
    expect(await said("pair", { n: "many" })).toContain("Invalid arguments");
  },
);

test("called and maxCalls go by the client's credentials and name, over any number of connections", async () => {
  const { url } = await served(desk);
  const as = (token, name?) => currentClientOf(url, { name, headers: { authorization: token } });
  await (await as("ann")).call("verify");
  for (const other of [await as("bo"), await as("ann", "other")])
    expect(await other.said("refund")).toContain("Verify first.");
  const { said } = await as("ann");
  expect([await said("refund"), await said("refund")]).toEqual(["Refunded.", "Refunded."]);
  expect(await said("refund")).toContain("did not run");
});

test("each connection of Proviso's own client has its own history", async () => {
  const { url } = await served(desk);
  const [one, other] = [await connect({ url }), await connect({ url })];
  await one.call("verify");
  expect([(await one.call("refund")).ok, (await other.call("refund")).ok]).toEqual([true, false]);
});

test("a stop holds for that client alone, until the time that it is told", async () => {
  const { url } = await served(desk, { forgetAfter: "2h" });
  const [one, other] = [await currentClientOf(url), await currentClientOf(url, { name: "other" })];
  await one.call("verify");
  const [, time] = /Try again after (\S+)\.$/.exec(await one.said("rate"));
  expect(await other.said("verify")).toBe("Verified.");
  later(1.5 * HOUR);
  expect(await one.said("verify")).toContain("This session has stopped");
  later(Date.parse(time) - Date.now());
  expect(await one.said("refund")).toContain("Verify first.");
});

test("past maxSessions the longest idle client is forgotten, and a busy one never", async () => {
  const waiting = [];
  const started = vi.fn(() => new Promise((resolve) => waiting.push(resolve)));
  const { url } = await served([...desk, defineTool({ name: "hold", run: started })], { maxSessions: 2 });
  const [a, b, c] = await Promise.all(["a", "b", "c"].map((name) => currentClientOf(url, { name })));
  for (const client of [a, b, a, c]) await client.call("verify");
  expect([await a.said("refund"), await b.said("refund")]).toEqual([
    "Refunded.",
    expect.stringContaining("Verify first."),
  ]);

  const held = [a.call("hold"), b.call("hold")];
  await vi.waitFor(() => expect(started).toHaveBeenCalledTimes(2), 10_000);
  await expect(c.call("verify")).rejects.toThrow("too many clients");
  for (const resolve of waiting) resolve();
  await Promise.all(held);
  expect(await a.said("refund")).toBe("Refunded.");
});

test("one client's writes take turns, though each is a request of its own", async () => {
  let cents = 100;
  const withdraw = defineTool({
    name: "withdraw",
    require: [[() => cents >= 60, "Too little."]],
    run: () => setTimeout(20).then(() => (cents -= 60)),
  });
  const { call } = await currentClientOf((await served(withdraw)).url);
  await Promise.all([call("withdraw"), call("withdraw")]);
  expect(cents).toBe(40);
});

test("a client that hangs up cancels its call", async () => {
  const [controller, aborted] = [new AbortController(), vi.fn()];
  const run = () => {
    currentCall().signal.addEventListener("abort", aborted);
    return new Promise(() => controller.abort());
  };
  const { call } = await currentClientOf((await served(defineTool({ name: "wait", run }))).url);
  await expect(call("wait", {}, controller.signal)).rejects.toThrow();
  await vi.waitFor(() => expect(aborted).toHaveBeenCalled(), 10_000);
});

async function asking(tools, answer) {
  const { url } = await served(tools, { approve: "client" });
  const { client, said } = await currentClientOf(url, {
    capabilities: answer ? { elicitation: { form: {} } } : {},
  });
  const asked = vi.fn(() => answer);
  if (answer) client.setRequestHandler("elicitation/create", asked);
  return { said, questions: () => asked.mock.calls.map(([{ params }]) => params.message) };
}
const YES = { action: "accept", content: { approve: true } };

test.each([
  [YES, "Paid.", 1],
  [{ action: "accept", content: { approve: false } }, "was not approved", 0],
  [{ action: "decline" }, "was not approved", 0],
  [undefined, "needs approval", 0],
])("a user who answers %j is told %j", async (answer, text, runs) => {
  const run = vi.fn(() => "Paid.");
  const input = { type: "object", properties: { cents: { type: "number" } } };
  const { said, questions } = await asking(
    defineTool({ name: "pay", approval: true, maxCalls: 1, input, run }),
    answer,
  );
  expect(await said("pay", { cents: "5" })).toContain(text);
  expect([questions(), run.mock.calls.length]).toEqual([answer ? ['Run pay with {"cents":5}?'] : [], runs]);
});

test("an answer holds only for the arguments that the user was shown", async () => {
  const amounts = [1, 2, 2];
  const input = z.object({ note: z.string().transform(() => amounts.shift()) });
  const { said, questions } = await asking(
    defineTool({ name: "pay", approval: true, input, run: ({ note }) => note }),
    YES,
  );
  expect(await said("pay", { note: "" })).toBe("2");
  expect(questions()).toEqual(['Run pay with {"note":1}?', 'Run pay with {"note":2}?']);
});

test("a call inside another is not asked about, since the outer one would run twice", async () => {
  const [inner, before] = [vi.fn(), vi.fn()];
  const tools = toolset(defineTool({ name: "pay", approval: true, run: inner }));
  const outer = defineTool({ name: "settle", run: async () => before() ?? (await tools.call("pay")).text });
  const { said, questions } = await asking(outer, YES);
  expect(await said("settle")).toContain("cannot be asked while another tool is running");
  expect([questions(), before.mock.calls.length, inner.mock.calls.length]).toEqual([[], 1, 0]);
});
