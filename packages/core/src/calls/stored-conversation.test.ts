import Keyv from "keyv";
import {
  attachment,
  cache,
  called,
  caller,
  conversation,
  currentCall,
  grounded,
  ModelError,
  parallel,
  pipe,
  plan,
  resolve,
  retry,
  run,
  runs,
  step,
  withCaller,
} from "proviso";
import { scriptedModel } from "proviso/testing";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { api, calling, calls, gate, never, toolUse } from "../../test/scripted-api.ts";
import { clerk, desk, GUARDED, noting, textsIn, WRITE } from "../../test/stored-chat.ts";

const verified = { require: [[called("verify"), "Verify first."]] };

describe("turns", () => {
  test("each request goes on from the store, whatever its system prompt, tools and model are by then", async () => {
    const { chat, send } = desk({ look: { effect: "read" } });
    expect(await chat().load()).toEqual({ history: [], pending: [] });
    await send("do look");
    const { model } = await api(['{"value":2}']);
    const later = chat({ system: "Be brief.", tools: [], model });
    expect(await later.send("How many?", { schema: { type: "number" } })).toBe(2);
    const { history } = await chat().load();
    expect(textsIn(history)).toEqual([
      "do look",
      "look",
      "look ok",
      "Re: look ok",
      "How many?",
      '{"value":2}',
    ]);
    expect(later.history).toEqual(history);
  });

  test("requests take turns, in one process and across two", async () => {
    const { chat, memory } = desk({}, { model: scriptedModel(({ messages }) => `Seen ${messages.length}`) });
    expect(await Promise.all([chat().send("A"), chat().send("B")])).toEqual(["Seen 1", "Seen 3"]);
    const apart = await Promise.all(["C", "D"].map((text) => chat({ journal: memory.process() }).send(text)));
    expect(apart.sort()).toEqual(["Seen 5", "Seen 7"]);
  });

  test("a repeat of a key gives the first outcome and does nothing, however old it is", async () => {
    const { send, made, model } = desk({ pay: WRITE });
    const first = await Promise.all([send("do pay", { key: "k" }), send("do pay", { key: "k" })]);
    for (let turn = 0; turn < 60; turn++) await send(`Chat ${turn}`, { key: `other ${turn}` });
    const asked = model.requests.length;
    const again = await send("Something else", { key: "k" });
    expect([...first, again].map(({ value }) => value)).toEqual(Array(3).fill("Re: pay ok"));
    expect([made, model.requests.length]).toEqual([["pay"], asked]);
  });

  test("a send that fails is kept only if it wrote, and a repeat of its key then finishes it", async () => {
    const { chat, send, made } = desk({ pay: WRITE });
    await run(chat({ model: scriptedModel([new ModelError("Down.")]) }).send("Hi", { key: "a" }));
    expect((await chat().load()).history).toEqual([]);
    await run(
      chat({ model: scriptedModel([calls("pay"), new ModelError("Down.")]) }).send("do pay", { key: "b" }),
    );
    expect((await send("do pay", { key: "b" })).value).toBe("Re: pay ok");
    expect([made, textsIn((await chat().load()).history)]).toEqual([
      ["pay"],
      ["do pay", "pay", "pay ok", "Re: pay ok"],
    ]);
  });

  test("once the user has gone on from a failed send, a repeat of it gives that failure", async () => {
    const { chat, send, made } = desk({ pay: WRITE });
    await run(
      chat({ model: scriptedModel([calls("pay"), new ModelError("Down.")]) }).send("do pay", { key: "b" }),
    );
    await send("Hello?");
    expect([(await send("do pay", { key: "b" })).stopReason, made]).toEqual(["model_error", ["pay"]]);
  });

  test("a history is what a new conversation starts from", async () => {
    const old = conversation({ model: clerk() });
    await old.send("One");
    const { chat } = desk({}, { history: old.history });
    await chat().send("Two");
    await chat().send("Three");
    expect(textsIn((await chat().load()).history).filter((_, at) => at % 2 === 0)).toEqual([
      "One",
      "Two",
      "Three",
    ]);
  });

  test("mistakes are named", async () => {
    const { chat, journal, send } = desk({ loop: { effect: "read", run: () => chat().send("Again") } });
    expect(() => conversation({ journal })).toThrow("Give it an id");
    expect(() => conversation({ id: "" })).toThrow("id must be text");
    await expect(resolve(chat().resume())).rejects.toThrow('no conversation "c"');
    expect((await send("do loop")).error.message).toContain("inside its own turn");
    await expect(resolve(() => 1, { id: "c", journal })).rejects.toThrow("taken by a stored conversation");
    await resolve(() => 1, { id: "r", journal });
    await expect(resolve(chat({ id: "r" }).send("Hi"))).rejects.toThrow("taken by a run");
    await expect(resolve(chat({ id: "s" }).send("Hi"), { id: "s", journal })).rejects.toThrow(
      "leave out the run's",
    );
  });

  test("a later format is refused, and left as it is", async () => {
    const { chat, send, memory } = desk();
    await send("Hi");
    const later = memory.lines.get("c").map((line) => line.replace("conversation 1", "conversation 2"));
    memory.lines.set("c", later);
    await expect(chat().load()).rejects.toThrow("Upgrade Proviso");
    expect([(await send("Hi")).stopReason, memory.lines.get("c")]).toEqual(["journal_error", later]);
  });
});

describe("guards count over the whole conversation", () => {
  const chatter = async (send) => {
    for (let turn = 0; turn < 30; turn++) await send(`Chat ${turn} ${"x".repeat(200)}`);
  };

  test("called and maxCalls, through compaction", async () => {
    const { chat, send, made } = desk({
      verify: { effect: "read" },
      refund: { ...WRITE, ...verified, maxCalls: 3 },
    });
    expect((await send("do refund 0")).value).toContain("Verify first.");
    await send("do verify");
    for (let n = 1; n <= 6; n++) {
      await send(`do refund ${n}`);
      await chatter(send);
      await chat({ model: scriptedModel(["They talked."]) }).compact({ keep: 0 });
    }
    expect(made).toEqual(["verify", "refund 1", "refund 2", "refund 3"]);
    expect((await chat().load()).history).toHaveLength(2);
  });

  test("dedupe, the history's inputs and results, and idempotency keys", async () => {
    const keys = [];
    const { send, made } = desk({
      pay: { ...WRITE, dedupe: true, run: () => ({ at: new Date(0) }) },
      tip: { ...WRITE, run: () => keys.push(currentCall().idempotencyKey) },
      recall: {
        effect: "read",
        run: () => currentCall().history.map(({ input, result }) => [input.n, result?.at instanceof Date])[0],
      },
    });
    await send("do pay 5, tip");
    await chatter(send);
    for (const _ of [1, 2]) expect((await send("do pay 5")).value).toContain("already succeeded");
    await send("do tip");
    expect((await send("do recall")).value).toBe("Re: [5,true]");
    expect([made, new Set(keys).size]).toEqual([["pay 5", "tip", "tip", "recall"], 2]);
  });

  test("grounded, with what was said long ago, and what the model had stored long ago", async () => {
    const { chat, send, made } = desk({
      save: WRITE,
      recall: { effect: "read", run: () => ({ account: 9090 }) },
      pay: { ...WRITE, require: [[grounded("n"), "Not from the user."]] },
    });
    const acting = (name, n) =>
      chat({ model: scriptedModel([calls([name, n ? { n } : {}]), "Done."]) }).send("Go on.");
    await send("My account is 4711.");
    await acting("save", 9090);
    await chatter(send);
    await chat({ model: scriptedModel(["They talked."]) }).compact({ keep: 0 });
    await acting("recall");
    for (const n of [9090, 4711, 1234]) await acting("pay", n);
    expect(made.filter((name) => name.startsWith("pay"))).toEqual(["pay 4711"]);
  });

  test("tries count even if their turn fails", async () => {
    const { chat, made } = desk({ guess: { effect: "read", maxCalls: 2 } });
    for (let n = 0; n < 4; n++)
      await run(chat({ model: scriptedModel([calls("guess"), new ModelError("Down.")]) }).send("Guess"));
    expect(made).toHaveLength(2);
  });

  test.each(["a tool", "a sub-agent", "the run around it"])(
    "untrusted text that came through %s",
    async (via) => {
      const [page] = noting([], { page: { effect: "read", untrusted: true } });
      const reading = step("do page", { tools: [page], model: clerk() });
      const { chat, made } = desk({
        read: { effect: "read", ...(via === "a tool" ? { untrusted: true } : { run: () => reading }) },
        pay: WRITE,
      });
      await resolve(
        via === "the run around it"
          ? pipe(
              reading,
              chat().send((text) => text),
            )
          : chat().send("do read"),
      );
      await chat({ model: scriptedModel(["They read."]) }).compact({ keep: 0 });
      await resolve(chat().send("do pay"), { policy: { afterUntrusted: "refuse" } });
      expect(made).not.toContain("pay");
    },
  );

  test("two conversations in one run know nothing of each other's calls", async () => {
    const { chat, made } = desk({ verify: { effect: "read" }, refund: { ...WRITE, ...verified } });
    await resolve(
      pipe(
        chat({ id: "a" }).send("do verify"),
        chat({ id: "b" }).send(() => "do refund"),
      ),
    );
    expect(made).toEqual(["verify"]);
  });
});

describe("approval", () => {
  test("a write, a wait, a deploy and a double click: each write is made once", async () => {
    const { chat, send, made, journal } = desk({ note: WRITE, refund: GUARDED });
    const { stopReason, pending } = await send("do note, refund 5");
    expect([stopReason, pending]).toEqual([
      "needs_approval",
      [{ id: "call-2", name: "refund", arguments: { n: 5 }, callId: expect.any(String) }],
    ]);
    expect((await chat().load()).pending).toEqual(pending);
    const click = () => resolve(chat({ system: "It is Tuesday." }).approve("call-2", { by: "sam" }));
    expect([...(await Promise.all([click(), click()])), await click()]).toEqual(
      Array(3).fill("Re: note ok | refund ok"),
    );
    expect([made, (await chat().load()).pending]).toEqual([["note", "refund 5"], []]);
    await expect(resolve(chat().deny("call-2"))).rejects.toThrow("already approved by sam");
    expect((await runs(journal).show("c")).decisions).toMatchObject([
      { call: pending[0], decision: "approved", by: "sam" },
    ]);
  });

  test("the user goes on talking, and a strict provider takes every transcript", async () => {
    const refund = calling(toolUse("refund", { n: 5 }));
    const { model, sent, requests } = await api([
      refund,
      "Soon.",
      calling(toolUse("refund", { n: 5 })),
      "Still waiting.",
      "Refunded.",
    ]);
    const { chat, send, made } = desk({ refund: GUARDED }, { model });
    const { pending } = await send("Refund me.");
    expect(await send("Any news?")).toMatchObject({ value: "Soon.", pending });
    expect(JSON.stringify(requests[1])).toContain("waits for a person's approval");
    expect(await send("Try again.")).toMatchObject({ value: "Still waiting.", pending });
    expect(await chat().approve(pending[0].id)).toBe("Refunded.");
    expect(sent(4)).toMatch(/refund.*has now run.*refund ok/);
    expect([made, (await chat().load()).history.at(-2).notice]).toEqual([["refund 5"], true]);
  });

  test("a client's mistakes have stop reasons of their own, and decide nothing", async () => {
    const { chat, send, made } = desk({ refund: GUARDED });
    const reasonOf = async (call) => (await run(retry(call))).stopReason;
    expect(await reasonOf(chat().approve("call-1"))).toBe("not_found");
    const [{ id, callId }] = (await send("do refund")).pending;
    expect(await reasonOf(chat().approve("call-9"))).toBe("not_found");
    await expect(resolve(chat().approve(callId))).rejects.toThrow(/call-1 \(refund\).*not its callId/);
    await chat().deny(id);
    expect([await reasonOf(chat().approve(id)), made]).toEqual(["already_decided", []]);
  });

  test("a denial reaches the model with its reason", async () => {
    const { chat, send, made } = desk({ refund: GUARDED });
    await send("do refund");
    expect(await chat().deny("call-1", { reason: "Too late." })).toMatch(/not approved.*Too late/);
    expect(made).toEqual([]);
  });

  test("checks are made again when it is approved, and a call that waits is not one that failed", async () => {
    const seen = [];
    const look = () => seen.push(currentCall().history.map(({ ok }) => ok)) > 0;
    const { chat, send, made } = desk({ refund: { ...GUARDED, maxCalls: 1, require: [[look, "No."]] } });
    await send("do refund 1, refund 2");
    expect((await run(chat().approve("call-2"))).pending).toMatchObject([{ id: "call-1" }]);
    expect(await chat().approve("call-1")).toMatch(/did not run.*1 calls.* \| refund ok/);
    expect([made, seen.flat().includes(false)]).toEqual([["refund 2"], false]);
  });

  test("a write that the model made after one that waits keeps its place", async () => {
    const { chat, send, made } = desk({ refund: GUARDED, look: { effect: "read" }, email: WRITE });
    expect((await send("do refund, email, look")).pending).toHaveLength(1);
    await send("do email");
    expect(made).toEqual(["look"]);
    await chat().approve("call-1");
    expect(made).toEqual(["look", "refund", "email"]);
  });

  test("a value from the system prompt is still grounded when its call is approved", async () => {
    const { chat, made } = desk(
      { refund: { ...GUARDED, require: [[grounded("n"), "Not from the user."]] } },
      { system: "The fee is 4711.", model: scriptedModel([calls(["refund", { n: 4711 }]), "Done."]) },
    );
    await run(chat().send("Refund the fee."));
    await chat().approve("call-1");
    expect(made).toEqual(["refund 4711"]);
  });

  test("a call still runs when the exchange that made it has been compacted away", async () => {
    const { chat, send, made } = desk({ refund: GUARDED });
    await send("do refund 5");
    await chat({ model: scriptedModel(["A refund waits."]) }).compact({ keep: 0 });
    expect([await chat().approve("call-1"), made]).toEqual([
      expect.stringMatching(/refund\(\{"n":5\}\) has now run/),
      ["refund 5"],
    ]);
  });

  test("a call that waits on the step's last turn still waits", async () => {
    const { send } = desk({ refund: GUARDED }, { maxTurns: 1 });
    expect((await send("do refund")).stopReason).toBe("needs_approval");
  });

  test.each(["send", "resume", "approve"])(
    "a decision made through runs is acted on by the next %s",
    async (next) => {
      const { chat, send, made, journal } = desk({ refund: GUARDED });
      await send("do refund");
      await runs(journal).approve("c", undefined, { by: "sam" });
      expect([made, await runs(journal).list()]).toMatchObject([
        [],
        [{ id: "c", kind: "conversation", status: "ready" }],
      ]);
      for (const _ of [1, 2])
        await {
          send: () => chat().send("Hi"),
          resume: () => chat().resume(),
          approve: () => chat().approve("call-1"),
        }[next]();
      expect([made, (await runs(journal).show("c")).status]).toEqual([["refund"], "idle"]);
    },
  );

  test("an approval is not spent on a request that cannot make the call", async () => {
    const { chat, send, made } = desk({ refund: GUARDED });
    await send("do refund");
    await expect(resolve(chat({ tools: [] }).approve("call-1"))).rejects.toThrow("no such tool");
    await expect(resolve(chat().approve("call-9"))).rejects.toThrow("call-1 (refund)");
    expect((await run(chat().approve("call-1"), { budget: { toolCalls: 0 } })).stopReason).toBe(
      "budget_exceeded",
    );
    await chat().approve("call-1");
    expect(made).toEqual(["refund"]);
  });

  test("if the arguments would now be others, it waits again, under an id that the first click does not approve", async () => {
    const { chat, send, made } = desk({ refund: GUARDED });
    await send("do refund");
    const { z } = await import("zod");
    const tools = noting(made, { refund: { ...GUARDED, input: z.object({ n: z.number().default(9) }) } });
    for (const _ of [1, 2])
      expect((await run(chat({ tools }).approve("call-1"))).pending).toEqual([
        { id: "call-2", name: "refund", arguments: { n: 9 }, callId: expect.any(String) },
      ]);
    await chat({ tools }).approve("call-2");
    expect(made).toEqual(["refund 9"]);
  });

  test("a call inside a sub-agent waits too, and what that did first is not done again", async () => {
    const inner = [];
    const model = clerk();
    const delegate = () =>
      step("do note, refund 5", { model, tools: noting(inner, { note: WRITE, refund: GUARDED }) });
    const { chat, send } = desk({
      helper: { effect: "read", run: delegate },
      boss: { ...WRITE, run: delegate },
    });
    const { pending } = await send("do helper");
    expect(pending).toMatchObject([{ name: "refund", arguments: { n: 5 } }]);
    expect(await chat().approve(pending[0].id)).toBe("Re: Re: note ok | refund ok");
    expect([inner, model.requests.length]).toEqual([["note", "refund 5"], 2]);
    expect((await send("do boss")).error.message).toContain("Have boss ask for approval");
  });
});

describe("callers", () => {
  const [ada, bob] = [{ id: "ada" }, { id: "bob" }];

  test("it belongs to its first caller", async () => {
    const { chat, model } = desk();
    await chat({ caller: ada }).send("My secret", { key: "k" });
    for (const stranger of [bob, undefined])
      await expect(resolve(chat({ caller: stranger }).send("Hi", { key: "k" }))).rejects.toThrow(
        "belongs to another caller",
      );
    await expect(chat({ caller: bob }).load()).rejects.toThrow("belongs to another caller");
    await resolve(chat().send("Me again"), { caller: { ...ada, role: "gold" } });
    expect([model.requests.length, (await chat().load()).history.length]).toEqual([2, 4]);
  });

  test.each(["the conversation", "the run"])(
    "an approved call has the customer's caller and values, bound by %s",
    async (where) => {
      const { chat } = desk({ refund: { ...GUARDED, run: ({ user }) => `${caller().id} ${user}` } });
      const bind = vi.fn(async ({ id }) => ({ user: `user ${id}` }));
      const [own, options] = where === "the run" ? [{}, { bind }] : [{ bind }, {}];
      await run(chat({ ...own, caller: ada }).send("do refund"), options);
      expect(await withCaller(bob, () => resolve(chat(own).approve("call-1"), options))).toBe(
        "Re: ada user ada",
      );
      expect(bind.mock.calls).toEqual([[ada], [ada]]);
    },
  );

  test("inside a run, it is loaded as the run's caller", async () => {
    const { chat } = desk();
    await chat({ caller: ada }).send("My secret");
    const load = async () => (await chat().load()).history.length;
    await expect(resolve(load, { caller: bob })).rejects.toThrow("belongs to another caller");
    await expect(withCaller(bob, () => resolve(load))).rejects.toThrow("belongs to another caller");
    expect([await resolve(load, { caller: ada }), await withCaller(bob, load)]).toEqual([2, 2]);
  });

  test("an approval that waited for its turn has the caller's role of that moment, and leaves it stored", async () => {
    const refund = { ...GUARDED, run: ({ user }) => `${caller().role} ${user}` };
    const { chat, journal } = desk({ refund }, { bind: ({ role }) => ({ user: role }) });
    await run(chat({ caller: { ...ada, role: "admin" } }).send("do refund"));
    const demoted = chat({ caller: { ...ada, role: "guest" } }).send("Hi");
    expect(await pipe(demoted, chat().approve("call-1"))).toContain("guest guest");
    expect((await runs(journal).show("c")).caller.role).toBe("guest");
  });

  test("a value that the function gives afresh does not void the approval", async () => {
    let visits = 0;
    const { chat, made } = desk(
      { refund: GUARDED },
      { caller: ada, bind: ({ id }) => ({ user: { id, visits: ++visits } }) },
    );
    await run(chat().send("do refund"));
    await chat().approve("call-1");
    expect(made).toEqual(["refund"]);
  });

  test("fixed values that differ from the call's are refused", async () => {
    const { chat, made, journal } = desk({ refund: GUARDED });
    await run(chat({ bind: { user: "ada" } }).send("do refund"));
    for (const bind of [{ user: "sam" }, () => ({ user: "sam" }), undefined])
      await expect(resolve(chat({ bind }).approve("call-1"))).rejects.toThrow("another value of user");
    await runs(journal).approve("c");
    await expect(resolve(chat({ bind: { user: "sam" } }).resume())).rejects.toThrow("another value of user");
    await chat({ bind: { user: "sam" } }).send("Hi");
    expect(made).toEqual([]);
    await chat({ bind: { user: "ada" } }).resume();
    expect(made).toEqual(["refund"]);
  });
});

describe("beside other features", () => {
  test("under retry nothing is said or paid twice", async () => {
    const { chat, made } = desk(
      { pay: WRITE },
      { model: scriptedModel([calls("pay"), new Error("Down."), "Paid."]) },
    );
    const flaky = vi.fn().mockRejectedValueOnce(new Error("Flaky."));
    await resolve(
      retry(
        pipe(() => chat().send("Pay."), flaky),
        { backoff: 0 },
      ),
    );
    expect([made, textsIn((await chat().load()).history)]).toEqual([
      ["pay"],
      ["Pay.", "pay", "pay ok", "Paid."],
    ]);
  });

  test("no cache stands in for a turn, and a mock's reply is stored", async () => {
    const { chat, model } = desk({}, { label: "chat" });
    const store = new Keyv();
    for (const id of ["a", "b"])
      await resolve(cache(cache(chat({ id }).send("Hi"), { key: "k" })), { store });
    await resolve(chat({ id: "b" }).send("Bye"), { mocks: { chat: "Later." } });
    expect([model.requests.length, textsIn((await chat({ id: "b" }).load()).history)]).toEqual([
      2,
      ["Hi", "Re: Hi", "Bye", "Later."],
    ]);
    expect(String(await plan(chat().send("Hi")))).toContain("conversation c");
  });

  test.each(["the conversation", "runs"])(
    "a durable run around it goes on once its call is approved through %s",
    async (via) => {
      const { chat, made, journal } = desk({ note: WRITE, refund: GUARDED });
      const job = () =>
        run(
          pipe(chat().send("do note, refund"), (text) => `${text}!`),
          { id: "job", journal },
        );
      for (const _ of [1, 2]) expect((await job()).stopReason).toBe("needs_approval");
      await (via === "runs" ? runs(journal).approve("c") : chat().approve("call-2"));
      expect([(await job()).value, made]).toEqual(["Re: note ok | refund ok!", ["note", "refund"]]);
      expect((await chat().load()).history).toHaveLength(4);
    },
  );

  test("an image that no provider takes becomes a note, and later requests do not read it", async () => {
    const photo = () =>
      attachment(Buffer.concat([Buffer.from("89504e470d0a1a0a", "hex"), Buffer.alloc(6_000_000)]));
    const inner = clerk();
    const refusal = new ModelError("The image exceeds 5 MB.", { status: 400 });
    const generate = async (request) =>
      JSON.stringify(request.messages).length > 5_000_000 ? Promise.reject(refusal) : inner.generate(request);
    const { chat, memory } = desk({ photo: { ...WRITE, run: photo } }, { model: { id: "strict", generate } });
    expect(await chat().send("do photo")).toContain("left out");
    expect(await chat().send("Hi")).toBe("Re: Hi");
    const lines = memory.lines.get("c");
    expect(lines.slice(JSON.parse(lines.at(-1)).base).join("").length).toBeLessThan(10_000);
  });

  test("what redact takes from a prompt or its context is not stored", async () => {
    const { chat, memory } = desk();
    await resolve(chat().send("My pin is 4921x.", { context: { pin: "4921x" } }), { redact: /4921x/ });
    expect(memory.lines.get("c").join()).not.toContain("4921x");
  });

  test("a request stops with busy after five minutes behind another of its own process", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
    const { chat, made } = desk({ slow: { effect: "read", timeout: "1h", run: never } });
    const stop = new AbortController();
    const first = run(chat().send("do slow"), { signal: stop.signal });
    await vi.waitFor(() => expect(made).toEqual(["slow"]));
    const second = vi.fn();
    run(chat().send("Hi")).then(({ stopReason }) => second(stopReason));
    for (let minute = 0; minute < 7; minute++) await vi.advanceTimersByTimeAsync(60_000);
    stop.abort();
    expect([second.mock.lastCall, (await first).stopReason]).toEqual([["busy"], "aborted"]);
  });

  test("a request that waits for its turn can be aborted", async () => {
    const entered = gate();
    const { chat } = desk({ slow: { effect: "read", run: () => entered.open() ?? never() } });
    const stop = new AbortController();
    const both = run(parallel([chat().send("do slow"), chat().send("Hi")]), { signal: stop.signal });
    await entered.opened;
    stop.abort();
    expect([(await both).stopReason, await chat().send("Back")]).toEqual(["aborted", "Re: Back"]);
  });
});

test("conversations are listed, shown, pruned and deleted", async () => {
  const { chat, journal, memory } = desk({ refund: GUARDED }, { caller: { id: 7 } });
  await chat({ id: "idle" }).send("Hi");
  await run(chat({ id: "waits" }).send("do refund"));
  const all = runs(journal);
  expect((await all.list()).map(({ id, status }) => `${id} ${status}`).sort()).toEqual([
    "idle idle",
    "waits needs_approval",
  ]);
  expect(await all.show("waits")).toMatchObject({
    caller: { id: 7 },
    pending: [{ name: "refund" }],
    usage: { requests: 1 },
    history: { length: 3 },
  });
  expect(await all.prune()).toEqual([]);
  await expect(all.prune({ conversations: true })).rejects.toThrow("olderThan");
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + 2000);
  expect(await all.prune({ conversations: true, olderThan: "1s" })).toEqual(["idle"]);
  vi.restoreAllMocks();
  await all.remove("waits");
  // All that is left says how many calls the chat had, under a hash of its id.
  expect([...memory.lines]).toEqual([
    [
      expect.stringMatching(/^proviso:removed:\w{64}$/),
      ['{"kind":"removed","format":"removed 1","lastCall":1}'],
    ],
  ]);
  expect(await all.list()).toEqual([]);
  expect(await chat({ id: "waits", caller: { id: 8 } }).send("Hi")).toBe("Re: Hi");
});
