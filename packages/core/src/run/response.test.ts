import { pipe, run, runs, step, task } from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test, vi } from "vitest";
import { memoryJournal } from "../../test/memory-journal.ts";
import { calls, gate, never } from "../../test/scripted-api.ts";
import { desk, GUARDED, noting, textsIn, WRITE } from "../../test/stored-chat.ts";

const eventsOf = async (response) =>
  (await response.text())
    .trim()
    .split("\n\n")
    .map((block) => JSON.parse(block.slice("data: ".length)));
const textIn = (events) => events.map(({ text = "" }) => text).join("");

/** A tool's body that runs until it is let go. */
function slow() {
  const [entered, released] = [gate(), gate()];
  const work = () => entered.open() ?? released.opened.then(() => "paid");
  return { work, entered: entered.opened, release: released.open };
}

/** A model that writes half a reply. */
function halting() {
  const written = gate();
  const generate = ({ onDelta }) => onDelta({ type: "text", text: "Once upon" }) ?? written.open() ?? never();
  return { model: { id: "halting", generate }, written: written.opened };
}

test("a run that waits sends its calls, and when it is resumed, only new text", async () => {
  const journal = memoryJournal().process();
  const model = scriptedModel(({ messages }) =>
    messages.length > 1 ? "Done." : { text: "One moment.", ...calls(["pay", { n: 5 }]) },
  );
  const job = step("Pay.", { tools: noting([], { pay: GUARDED }) });
  const respond = () => eventsOf(run(job, { id: "r", journal, model }).toResponse());
  const first = await respond();
  expect([textIn(first), first.at(-1).pending]).toEqual([
    "One moment.",
    [{ id: "call-2", name: "pay", arguments: { n: 5 } }],
  ]);
  await runs(journal).approve("r", "call-2", { by: "sam" });
  expect(textIn(await respond())).toBe("Done.");
  expect((await runs(journal).show("r")).decisions).toMatchObject([
    { call: first.at(-1).pending[0], by: "sam" },
  ]);
});

test("each turn of a stored conversation sends the calls that wait, and a repeat sends only its result", async () => {
  const { send } = desk({ pay: GUARDED });
  await send("do pay");
  const respond = () => eventsOf(send("Hi", { key: "k" }).toResponse());
  const [first, again] = [await respond(), await respond()];
  expect([textIn(first), textIn(again)]).toEqual(["Re: Hi", ""]);
  for (const events of [first, again])
    expect(events.at(-1)).toMatchObject({ value: "Re: Hi", pending: [{ name: "pay" }] });
});

test.each([
  ["a run", {}],
  ["a durable run", { id: "r" }],
  ["a stored conversation", {}],
])("%s sends no bound value with a call that waits", async (kind, options) => {
  const { chat, model, journal } = desk({ pay: GUARDED });
  const job = kind.endsWith("run")
    ? step("do pay 5", { tools: noting([], { pay: GUARDED }) })
    : chat().send("do pay 5");
  const events = await eventsOf(
    run(job, { ...options, model, journal, bind: { user: { token: "SECRET" } } }).toResponse(),
  );
  expect(events.at(-1).pending[0].arguments).toEqual({ n: 5 });
  expect(JSON.stringify(events)).not.toContain("SECRET");
});

test("a silence is filled with keep-alives, which stop with the run", async () => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  try {
    const { work, entered, release } = slow();
    const reading = eventsOf(run(work).toResponse());
    await entered;
    await new Promise(setImmediate);
    await vi.advanceTimersByTimeAsync(32_000);
    release();
    expect((await reading).filter(({ type }) => type === "keep_alive")).toHaveLength(3);
    expect(vi.getTimerCount()).toBe(0);
  } finally {
    vi.useRealTimers();
  }
});

test.each(["at once", "during a write"])(
  "a stored conversation finishes its turn if the client goes %s",
  async (when) => {
    const { work, entered, release } = slow();
    const { chat, send } = desk({ pay: { ...WRITE, run: work } });
    const running = send("do pay");
    const { body } = running.toResponse();
    if (when !== "at once") await entered;
    await body.cancel();
    release();
    expect([(await running).value, (await chat().load()).history.length]).toEqual(["Re: paid", 4]);
  },
);

test("any run can be told to finish", async () => {
  const { work, release } = slow();
  const running = run(work);
  await running.toResponse({ onDisconnect: "finish" }).body.cancel();
  release();
  expect((await running).value).toBe("paid");
});

test.each(["tool", "task"])(
  "a durable run whose client goes during a %s that writes records it, and then stops",
  async (kind) => {
    const { work, entered, release } = slow();
    const body = vi.fn(work);
    const model = scriptedModel(({ messages }) =>
      messages.length > 1 || kind === "task" ? "Done." : calls("pay"),
    );
    const job =
      kind === "task"
        ? pipe(task("pay", body, { effect: "write" }), step("Say so."))
        : step("Pay.", { tools: noting([], { pay: { ...WRITE, run: body } }) });
    const options = { id: "r", journal: memoryJournal().process(), model };
    const running = run(job, options);
    const response = running.toResponse();
    await entered;
    await response.body.cancel();
    release();
    expect((await running).stopReason).toBe("aborted");
    expect([(await run(job, options)).value, body.mock.calls.length]).toEqual(["Done.", 1]);
  },
);

test("a stored conversation that is aborted during a write lets it end, and records it", async () => {
  const { work, entered, release } = slow();
  const { chat } = desk({ pay: { ...WRITE, run: work } });
  const stop = new AbortController();
  const running = run(chat().send("do pay"), { signal: stop.signal });
  await entered;
  stop.abort();
  await new Promise(setImmediate);
  release();
  expect((await running).stopReason).toBe("aborted");
  const { history, pending } = await chat().load();
  expect([textsIn(history), pending]).toEqual([["do pay", "pay", "paid"], []]);
});

test("what a reader was shown before stopping is the error's partial", async () => {
  const running = run(step("Tell a story."), { model: halting().model });
  for await (const event of running) if (event.type === "text") break;
  expect((await running).error).toMatchObject({ stopReason: "aborted", partial: "Once upon" });
});

test("a stored conversation keeps it, and a repeat of the request writes the reply afresh", async () => {
  const { model, written } = halting();
  const { chat, send } = desk();
  const running = run(chat({ model }).send("A story", { key: "k" }));
  const { body } = running.toResponse({ onDisconnect: "cancel" });
  await written;
  await body.cancel();
  await running;
  expect(textsIn((await chat().load()).history)).toEqual(["A story", "Once upon"]);
  await send("A story", { key: "k" });
  expect(textsIn((await chat().load()).history)).toEqual(["A story", "Re: A story"]);
});

test("a fault that the client is not told of is a warning in the server, less what is redacted", async () => {
  const warned = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  const fail = () => Promise.reject(new Error("No row for s3cret."));
  const body = await run(fail, { redact: /s3cret/g })
    .toResponse()
    .text();
  await run(() => "Fine.")
    .toResponse()
    .text();
  expect(body).not.toContain("No row");
  expect(warned.mock.calls).toEqual([
    [expect.stringMatching(/with error: No row for \[redacted\]/), "ProvisoWarning"],
  ]);
  warned.mockRestore();
});
