import { conversation, loop, resolve, run, runs, step } from "proviso";
import { expect, test, vi } from "vitest";
import { memoryJournal } from "../../core/test/memory-journal.ts";

// These count bytes and calls. The growth benchmark measures time.

const saying = (text: string) => ({
  id: "example:model",
  offline: true,
  generate: async () => ({ content: [{ type: "text", text }], finish: "complete" }),
});
const requestsIn = ({ trace }) =>
  trace
    .toJSONL()
    .trim()
    .split("\n")
    .map(JSON.parse)
    .filter(({ type }) => type === "model_start");

test("a send's trace has only the end of a long history, and counts the rest", async () => {
  const chat = conversation({ model: saying("Yes.") });
  for (let index = 0; index < 30; index++) await chat.send(`Question ${index}`);
  const [{ messages, earlier }] = requestsIn(await run(chat.send("Last")));
  expect([earlier, messages]).toEqual([50, chat.history.slice(50, -1)]);
});

test("a loop's trace has each item once, and every prompt can be rebuilt from it", async () => {
  const job = loop("More.", { until: (items) => items.length === 100, maxIterations: 100 });
  const result = await run(job, { model: saying("x".repeat(200)) });
  const prompts = new Map();
  for (const { span, messages } of requestsIn(result)) {
    const restored = messages[0].content[0].text.replace(
      /^\[(\d+) characters as in the request of span (\d+)\]/,
      (_mark, length, earlier) => prompts.get(Number(earlier)).slice(0, length),
    );
    prompts.set(span, restored);
  }
  const sent = result.trace.events.flatMap(({ messages }) => messages?.[0].content[0].text ?? []);
  expect(sent.at(-1)).toContain(`\n${JSON.stringify(result.value.slice(0, -1))}\n`);
  expect([...prompts.values()]).toEqual(sent);
  expect(result.trace.toJSONL().length).toBeLessThan(100 * 1500);
});

test("a chat's history goes through the same redactors once, and through new ones again", async () => {
  const model = saying("Ask Ann or Bob.");
  const chat = conversation({ model });
  const hiding = (name: string) => vi.fn((text: string) => text.replaceAll(name, "[name]"));
  const redact = hiding("Ann");
  const counts = [];
  for (let index = 0; index < 10; index++) {
    redact.mockClear();
    await resolve(chat.send("Who?"), { redact });
    counts.push(redact.mock.calls.length);
  }
  expect(counts[9]).toBe(counts[1]);
  const { messages } = await run(chat.send("Who?"), { redact: hiding("Bob") });
  expect(JSON.stringify(messages.slice(0, -1))).not.toContain("Bob");
});

test("showing an unfinished run does not list the others", async () => {
  const store = memoryJournal().process();
  await resolve(step("Hello."), { model: saying("Hi."), id: "one", journal: store });
  const journal = {
    ...store,
    read: async (id) => (await store.read(id)).slice(0, -1),
    isHeld: async () => true,
    list: () => expect.unreachable("It listed every run."),
  };
  expect((await runs(journal).show("one")).status).toBe("running");
});
