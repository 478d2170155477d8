import {
  cache,
  currentCall,
  each,
  fallback,
  handoff,
  ModelError,
  mock,
  ProvisoError,
  pipe,
  plan,
  resolve,
  retry,
  run,
  runs,
  settled,
  step,
  task,
  timeout,
} from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test, vi } from "vitest";
import { memoryJournal } from "../../test/memory-journal.ts";
import { calls, gate, never, spyTool } from "../../test/scripted-api.ts";

const fail = (message = "Down.") => {
  throw new Error(message);
};
const failingOnce = <T>(value: T) => vi.fn(() => value).mockImplementationOnce(() => fail());
const durable = () => ({ id: "batch", journal: memoryJournal().process() });
const write = (label: string, work: (input) => unknown) => task(label, work, { effect: "write" });

test("a batch goes on past a failure, which keeps its place and its cause", async () => {
  const outcomes = await resolve(each(settled((n: number) => (n === 2 ? fail() : n))), { input: [1, 2, 3] });
  expect(outcomes).toEqual([
    { ok: true, value: 1 },
    { ok: false, error: expect.any(ProvisoError) },
    { ok: true, value: 3 },
  ]);
  expect(outcomes[1].error).toMatchObject({ stopReason: "error", cause: new Error("Down.") });
});

test("it lets through what fallback would not move on from", async () => {
  const stop = new AbortController();
  const model = scriptedModel(() => "Hi.");
  const stopOf = async (work, options = {}) => (await run(settled(work), { model, ...options })).stopReason;
  expect(await stopOf(() => handoff("Help."))).toBe("handoff");
  expect(await stopOf(() => step(""))).toBe("configuration");
  expect(await stopOf(never, { budget: { time: 1 } })).toBe("budget_exceeded");
  expect(await stopOf(() => stop.abort() ?? never(), { signal: stop.signal })).toBe("aborted");
  expect(await stopOf(timeout(never, 1))).toBe("done");
  expect(await stopOf(step("A."), { model: scriptedModel([new ModelError("No.", { status: 400 })]) })).toBe(
    "done",
  );
});

test("failed work is not left running", async () => {
  const started = gate<AbortSignal>();
  const slow = task("slow", (_, { signal }) => started.open(signal) ?? never());
  const job = settled(() => Promise.all([slow, started.opened.then(() => fail())]));
  expect(await resolve(pipe(job, async () => (await started.opened).aborted))).toBe(true);
});

test("a write in doubt stops the run, and nothing around it tries again", async () => {
  const [pay, spare] = [vi.fn(() => fail("Lost.")), vi.fn()];
  const job = settled(write("pay", pay));
  for (const wrapped of [job, retry(job, { on: () => true, backoff: 0 }), fallback(job, spare)]) {
    pay.mockClear();
    expect((await run(wrapped)).error.message).toContain('the outcome of task "pay" is unknown');
    expect(pay).toHaveBeenCalledOnce();
  }
  expect(spare).not.toHaveBeenCalled();
  expect((await run(job)).error.message).toContain("declare it idempotent");
  expect((await resolve(settled(task("pay", pay, { effect: "write", idempotent: true })))).ok).toBe(false);
});

test("a retry around it goes on from the failed step's write", async () => {
  const pay = spyTool("pay", { effect: "write" });
  const model = scriptedModel([calls("pay"), new ModelError("Gone."), "Paid."]);
  const job = pipe(settled(step("Pay.", { tools: [pay.tool] })), ({ value }) => value ?? fail());
  expect(await resolve(retry(job, { backoff: 0 }), { model })).toBe("Paid.");
  expect(pay.body).toHaveBeenCalledOnce();
});

test("a retry keeps a failure that a write has followed", async () => {
  const [book, confirm, apologise] = [failingOnce("Room 1"), vi.fn(), vi.fn()];
  const tell = ({ ok }) =>
    resolve(ok ? write("confirm", confirm) : write("apologise", apologise), { input: 1 });
  const job = pipe(settled(task("book", book)), tell, failingOnce("Done."));
  expect(await resolve(retry(job, { backoff: 0 }))).toBe("Done.");
  expect([book, confirm, apologise].map(({ mock }) => mock.calls.length)).toEqual([1, 0, 1]);
});

test("a retry gives a kept failure to the work that had it", async () => {
  const [last, second] = [failingOnce(0), failingOnce("b")];
  const job = async () => {
    const outcomes = [];
    for (const work of [() => "a", second]) outcomes.push(await settled(() => work()));
    await resolve(
      write("file", () => 1),
      { input: 1 },
    );
    last();
    return outcomes.map(({ value }) => value);
  };
  expect(await resolve(retry(job, { backoff: 0 }))).toEqual(["a", undefined]);
});

test("a failed item's idempotency key is not given to an equal write of another", async () => {
  const pay = spyTool("pay", { effect: "write", idempotent: true }, () => currentCall().idempotencyKey);
  const model = scriptedModel([calls("pay"), new ModelError("Gone."), calls("pay"), "Paid."]);
  await resolve(each(settled(step("Pay.", { tools: [pay.tool] })), { concurrency: 1 }), {
    model,
    input: [1, 2],
  });
  expect(new Set(pay.body.mock.results.map(({ value }) => value)).size).toBe(2);
});

test("a failure survives as a durable run's value, and as a task's input and result", async () => {
  const options = durable();
  const model = scriptedModel([new ModelError("Gone.")]);
  const job = pipe(
    settled(step("Try.")),
    write("file", (outcome) => outcome),
  );
  const first = await resolve(job, { ...options, model });
  const again = await resolve(job, { ...options, model });
  const { value: shown } = await runs(options.journal).show("batch");
  for (const { error } of [again, shown]) {
    expect(error).toBeInstanceOf(ProvisoError);
    expect([error.stopReason, error.message]).toEqual(["model_error", first.error.message]);
  }
});

test("a resumed run is given the failure that it went on from, and a later step is shown it", async () => {
  const model = scriptedModel([new ModelError("Gone."), "One failed."]);
  const options = { ...durable(), model };
  const job = pipe(settled(step("Try.")), step("Report."), task("file", failingOnce("Filed.")));
  expect((await run(job, options)).error.message).toBe("Down.");
  expect(await resolve(job, options)).toBe("Filed.");
  expect(model.requests).toHaveLength(2);
  expect(JSON.stringify(model.requests[1].messages)).toContain("Gone.");
});

test("a run that ends by throwing a settled error tries that work afresh when it is resumed", async () => {
  const options = durable();
  const look = task("look", (outcome) => outcome.ok);
  const job = pipe(settled(task("load", failingOnce("Loaded."))), async (outcome) => {
    if (await resolve(look, { input: outcome })) return outcome.value;
    throw outcome.error;
  });
  expect((await run(job, options)).ok).toBe(false);
  expect(await resolve(job, options)).toBe("Loaded.");
});

test("a cache with a key keeps a success, and never a failure", async () => {
  const load = failingOnce("Loaded.");
  const job = cache(
    pipe(settled(load), ({ ok }) => ok),
    { key: "load", store: new Map() },
  );
  expect([await resolve(job), await resolve(job), await resolve(job)]).toEqual([false, true, true]);
  expect(load).toHaveBeenCalledTimes(2);
});

test("it has its call's bound and prediction, and a mock of it must be an outcome", async () => {
  const options = { model: scriptedModel(["A.", "B."]) };
  const job = settled(step("A."));
  expect((await plan(job, options)).maxModelRequests).toBe(
    (await plan(step("A."), options)).maxModelRequests,
  );
  const cached = cache(pipe(job, step("B.")), { store: new Map() });
  await resolve(cached, options);
  expect(String(await plan(cached, options))).toMatch(/settled[\s\S]*cache hit[\s\S]*cache hit/);
  expect(await resolve(mock(job, { ok: false, error: new ProvisoError("timeout", "Slow.") }))).toMatchObject({
    ok: false,
  });
  for (const wrong of ["A.", { ok: true, value: 5 }])
    expect((await run(mock(job, wrong))).stopReason).toBe("configuration");
  expect(() => settled([job] as never)).toThrow("parallel([settled(a), settled(b)])");
});

test("with an id for each item, a rerun tries only the failed ones, and repeats no write", async () => {
  const pay = vi.fn();
  const handle = pipe(write("pay", pay), task("tell", failingOnce("Told.")));
  const batch = each(settled((input: number) => resolve(handle, { id: `item-${input}`, input })));
  const options = { input: [1, 2], journal: memoryJournal().process() };
  expect((await resolve(batch, options)).filter(({ ok }) => !ok)).toHaveLength(1);
  expect((await resolve(batch, options)).map(({ value }) => value)).toEqual(["Told.", "Told."]);
  expect(pay).toHaveBeenCalledTimes(2);
});

test("a failure keeps its message in JSON", async () => {
  const outcome = await resolve(settled(() => Promise.reject(new Error("No stock."))));
  expect(JSON.parse(JSON.stringify(outcome)).error).toMatchObject({
    message: "No stock.",
    stopReason: "error",
  });
});
