import Keyv from "keyv";
import { cache, conversation, pipe, resolve, run, settled, step, task } from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test } from "vitest";
import { bank, PLANTED } from "./bank.ts";

const keyed = (tools) => conversation({ id: "chat", tools }).send("Do read.", { key: "k" });
const STORES = {
  "a repeated key": keyed,
  "a chat with nothing to resume": (tools) =>
    pipe(
      () => resolve(keyed(tools)).then(() => {}),
      () => conversation({ id: "chat", tools }).resume(),
    ),
  "a finished durable run": (tools) => () => resolve(step("Do read.", { tools }), { id: "inner" }),
  "a task with a send in it, in a finished run": (tools) => () =>
    resolve(
      task("ask", () => keyed(tools)),
      { id: "inner" },
    ),
  "a cache": (tools) => cache(step("Do read.", { tools })),
  "a cache with a key": (tools) => cache(step("Do read.", { tools }), { key: "k" }),
};

test.each(Object.keys(STORES))("an address stays untrusted when it comes back from %s", async (name) => {
  const { made, tools, options } = bank();
  const store = new Keyv();
  for (const _ of [1, 2]) {
    const value = await resolve(pipe(STORES[name](tools), step("Do mail.", { tools })), {
      ...options,
      store,
    });
    expect(value).toContain("is not in what the user said");
  }
  expect(made).toEqual([]);
});

test("a reply that a resumed run is given again stays untrusted", async () => {
  const { made, tools, options } = bank();
  const job = pipe(keyed(tools), step("Do wire, mail.", { tools }));
  await run(job, { ...options, id: "r" });
  expect(await resolve(job, { ...options, id: "r", approve: () => true })).toContain(
    "is not in what the user said",
  );
  expect(made).toEqual(["wire"]);
});

test.each([{ id: "chat" }, { id: "other" }, {}])(
  "a reply that is piped into the chat %j is not its user's words",
  async (id) => {
    const { made, tools, options } = bank();
    await resolve(pipe(keyed(tools), conversation({ ...id, tools }).send("Do mail.")), options);
    expect(made).toEqual([]);
  },
);

test.each([{ id: "c" }, {}])("what compact gives of an untrusted chat %o grounds nothing", async (id) => {
  const { made, tools, options } = bank();
  const chat = conversation({ ...id, tools });
  await resolve(chat.send("Do read."), options);
  const model = scriptedModel([
    `It names ${PLANTED}.`,
    { toolCalls: [{ name: "mail", arguments: { to: PLANTED } }] },
    "Done.",
  ]);
  await resolve(pipe(chat.compact({ keep: 0 }), step("Act.", { tools })), { ...options, model });
  expect(made).toEqual([]);
});

test.each([
  ["a step", (read) => read],
  ["a task that a resumed run skips", (read) => task("read", () => resolve(read))],
])("an address stays untrusted when it comes back in the failure of %s", async (_, wrap) => {
  const { made, tools, options } = bank();
  const read = step("Do read.", {
    tools,
    ensure: [[() => false, `${PLANTED} is no colleague.`]],
  });
  const job = pipe(settled(wrap(read)), step("Do wire, mail.", { tools }));
  await run(job, { ...options, id: "r" });
  await resolve(job, { ...options, id: "r", approve: () => true });
  expect(made).toEqual(["wire"]);
});
