import { inspect } from "node:util";
import {
  cache,
  caller,
  conversation,
  defineTool,
  ProvisoError,
  parallel,
  pipe,
  runs,
  step,
  task,
  withCaller,
} from "proviso";
import { connectQueue, redisJournal, startWorker } from "proviso/queue";
import { scriptedModel } from "proviso/testing";
import { expect, vi } from "vitest";
import { desk, gate } from "../test/desk.ts";
import { closing, inspector, losingAnswers, redisTest, warnings } from "../test/redis-test.ts";

async function serve(url: string, pipelines, options?) {
  closing(await startWorker(url, pipelines, options));
  return closing(await connectQueue(url));
}

const echo = (input: unknown) => input;

redisTest("inputs and results keep their types", async ({ url }) => {
  const client = await serve(url, { echo });
  const rich = { at: new Date(5), prices: new Map([[1, 2n]]), tags: new Set(["é"]), none: undefined };
  for (const input of [rich, undefined, null, "", Number.NaN]) {
    const result = await (await client.submit("echo", input)).result();
    expect(result).toMatchObject({ ok: true, stopReason: "done", pending: [] });
    expect(result.value).toStrictEqual(input);
  }
});

redisTest("what cannot be sent is a clear error", async ({ url }) => {
  const client = await serve(url, { echo, unfit: () => ({ call: () => {} }) });
  await expect(client.submit("echo", { order: { pay() {} } })).rejects.toThrow(
    /The input cannot be stored.*\.order\.pay/,
  );
  const { error } = await (await client.submit("unfit", 1)).result();
  expect(error.message).toContain("The run finished, but its result cannot be stored");
  await expect(client.submit("a:b", 1)).rejects.toThrow("the pipeline must be a name");
  await expect(client.submit("echo", 1, { id: "\ud800" })).rejects.toThrow("the id must be");
  for (const method of ["result", "status", "cancel", "approve", "resume"])
    await expect(client.get("nobody")[method]()).rejects.toThrow('The queue has no run "nobody".');
});

redisTest("one id is one run, and cannot be given another input or pipeline", async ({ url }) => {
  let count = 0;
  const client = await serve(url, { count: () => ++count, echo });
  const submit = async (input) => (await (await client.submit("count", input, { id: "7:a" })).result()).value;
  expect(await Promise.all([submit({ a: 1, b: 2 }), submit({ a: 1, b: 2 })])).toEqual([1, 1]);
  expect(await submit({ b: 2, a: 1 })).toBe(1);
  await expect(submit({ a: 1, b: 2n })).rejects.toThrow('Run "7:a" was submitted with another input.');
  await expect(client.submit("echo", { a: 1, b: 2 }, { id: "7:a" })).rejects.toThrow(
    'to the pipeline "count"',
  );
  expect(count).toBe(1);
});

redisTest("a failure comes back as an error, is not retried, and can be resumed", async ({ url }) => {
  const charge = vi.fn(() => 5);
  const ship = vi.fn().mockRejectedValueOnce(new Error("No van.")).mockResolvedValue("shipped");
  const client = await serve(url, {
    order: pipe(task("charge", charge, { effect: "write" }), task("ship", ship)),
  });
  const order = await client.submit("order", 1);
  const { error } = await order.result();
  expect(error).toBeInstanceOf(ProvisoError);
  expect([error.message, await order.status()]).toEqual(["No van.", "error"]);
  await order.resume();
  expect((await order.result()).value).toBe("shipped");
  await order.resume();
  expect([await order.status(), charge.mock.calls.length, ship.mock.calls.length]).toEqual(["done", 1, 2]);
});

redisTest("a suspended run holds no worker, and another worker finishes it", async ({ url }) => {
  const [first, second] = [desk(), desk()];
  const worker = closing(await startWorker(url, { refund: first.refund }, { concurrency: 1 }));
  const client = closing(await connectQueue(url));
  for (const id of ["a", "b"]) {
    const { stopReason, pending } = await (await client.submit("refund", undefined, { id })).result();
    expect([stopReason, pending]).toMatchObject([
      "needs_approval",
      [{ name: "refund", arguments: { cents: 500 } }],
    ]);
  }
  await worker.close();

  const other = await serve(url, { refund: second.refund });
  await other.get("a").approve();
  await other.get("b").deny(undefined, { reason: "Too much." });
  expect((await client.get("a").result()).value).toContain("refunded 500");
  expect((await client.get("b").result()).value).toContain("Too much.");
  expect([first.refunded, second.refunded, second.model.requests.length]).toEqual([[], [500], 2]);
  await expect(other.get("a").approve()).rejects.toThrow("has no call waiting for approval");
});

redisTest(
  "a run with two waiting calls goes on at the last answer, or when it is resumed",
  async ({ url }) => {
    const [small, large] = [desk(1), desk(2)];
    const client = await serve(url, { both: parallel([small.refund, large.refund]) });
    const together = await client.submit("both", undefined);
    await Promise.all((await together.result()).pending.map(({ id }) => together.approve(id)));
    expect((await together.result()).ok).toBe(true);

    const apart = await client.submit("both", undefined);
    const [one, two] = (await apart.result()).pending;
    await apart.approve(one.id);
    expect((await apart.result()).pending).toEqual([two]);
    await apart.resume();
    expect((await apart.result()).pending).toEqual([two]);
    expect([...small.refunded, ...large.refunded]).toHaveLength(3);
    await apart.deny();
    expect((await apart.result()).ok).toBe(true);
  },
);

redisTest("a decision that reached only the journal is acted on", async ({ url }) => {
  const client = await serve(url, { refund: desk().refund });
  const refund = await client.submit("refund", undefined);
  await refund.result();
  await runs(closing(redisJournal(url))).approve(refund.id);
  expect((await refund.result()).value).toContain("refunded 500");
});

redisTest("events come while the run goes, and from the first for a late reader", async ({ url }) => {
  const { opened, open } = gate();
  const write = pipe(
    step("Write."),
    task("hold", (text) => opened.then(() => text)),
  );
  const client = await serve(url, { write }, { run: { model: scriptedModel(["Once upon a time."]) } });
  const story = await client.submit("write", undefined);
  const read = async () => {
    const events = [];
    for await (const event of story.events()) {
      events.push(event);
      if (event.label === "hold") open();
    }
    return events;
  };
  const live = await read();
  expect([live[0].type, live.at(-1).type]).toEqual(["run_start", "run_end"]);
  expect(live.flatMap((event) => (event.type === "text" ? event.text : [])).join("")).toBe(
    "Once upon a time.",
  );
  expect(await read()).toEqual(live);
});

redisTest("a run can be cancelled while it is queued, running or suspended", async ({ url }) => {
  const started = gate();
  const { refund, refunded } = desk();
  const signals = [];
  const hang = task("hang", (_input, { signal }) => {
    signals.push(signal);
    started.open();
    return new Promise(() => {});
  });
  const client = await serve(url, { hang, refund, echo }, { concurrency: 1 });
  const running = await client.submit("hang", 1);
  const queued = await client.submit("hang", 2);
  const suspended = await client.submit("refund", undefined);
  await Promise.all([started.opened, suspended.result()]);
  expect([await queued.status(), await running.status()]).toEqual(["queued", "running"]);
  for (const each of [queued, running, suspended]) {
    expect(await each.cancel()).toBe(true);
    expect((await each.result()).error).toMatchObject({
      stopReason: "aborted",
      message: `Run "${each.id}" was cancelled.`,
    });
    await expect(each.resume()).rejects.toThrow("was cancelled");
  }
  await expect(suspended.approve()).rejects.toThrow("was cancelled");
  const done = await client.submit("echo", 1);
  await done.result();
  expect([await done.cancel(), await done.status()]).toEqual([false, "done"]);
  expect([signals.map(({ aborted }) => aborted), refunded]).toEqual([[true], []]);
});

redisTest("workers share a cache in Redis", async (server) => {
  const model = scriptedModel(["Paris."]);
  const client = await serve(server.url, { ask: cache(step("Capital?")) }, { run: { model } });
  for (const _ of [1, 2])
    expect((await (await client.submit("ask", undefined)).result()).value).toBe("Paris.");
  expect(await inspector(server).keys("proviso:cache:*")).toHaveLength(1);
});

redisTest("pruning deletes all of a run that is over, and nothing of one that waits", async (server) => {
  const client = await serve(server.url, { echo, refund: desk().refund });
  await (await client.submit("echo", 1, { id: "over-1" })).result();
  await (await client.submit("unserved", 1, { id: "over-2" })).cancel();
  await (await client.submit("refund", undefined, { id: "waits" })).result();
  expect(await client.prune({ olderThan: "1h" })).toEqual([]);
  expect(await client.prune()).toEqual(["over-1", "over-2"]);
  expect(await inspector(server).keys("*over-*")).toEqual([]);
  expect(await client.get("waits").status()).toBe("needs_approval");
  expect((await (await client.submit("echo", 2, { id: "over-1" })).result()).value).toBe(2);
});

redisTest("commands whose answers are lost do no harm", async (server) => {
  const marks = ["the-input", '"type":"intent"', '"type":"decision"', '"type":"run_start"', "was cancelled"];
  const { url, left } = await losingAnswers(server, marks);
  const { refund, refunded } = desk();
  const client = await serve(url, { refund }, { onError() {} });
  const queued = await client.submit("refund", "the-input");
  await queued.result();
  await queued.approve();
  expect((await queued.result()).ok).toBe(true);
  const starts = [];
  for await (const { type } of queued.events()) if (type === "run_start") starts.push(type);
  expect([refunded, starts.length, [...left]]).toEqual([[500], 2, []]);
});

redisTest(
  "a wait adds a job that was never added, and warns of a pipeline with no worker",
  async (server) => {
    const told = warnings();
    const client = closing(await connectQueue(server.url));
    const orphan = await client.submit("echo", 1);
    const redis = inspector(server);
    await redis.del(await redis.keys("proviso:jobs:*"));
    const result = orphan.result();
    await vi.waitFor(
      () => expect(told).toEqual([expect.stringContaining('registered the pipeline "echo"')]),
      30_000,
    );
    closing(await startWorker(server.url, { echo }));
    expect((await result).value).toBe(1);
  },
);

redisTest("a wait ends with its signal, its client, or Redis", async (server) => {
  warnings();
  const client = closing(await connectQueue(server.url));
  const waiting = await client.submit("unserved", 1);
  await expect(waiting.result({ signal: AbortSignal.timeout(50) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
  expect(await waiting.status()).toBe("queued");
  await Promise.all([expect(waiting.result()).rejects.toThrow("has been closed"), client.close()]);

  const hasty = closing(await connectQueue(server.url, { timeout: "2s" }));
  await server.kill();
  await Promise.all(
    [hasty.get(waiting.id).result(), hasty.submit("echo", 1)].map((call) =>
      expect(call).rejects.toThrow("did not answer within 2000 ms"),
    ),
  );
  await expect(connectQueue(server.url)).rejects.toThrow(
    /Redis at 127.0.0.1:\d+ failed: connect ECONNREFUSED/,
  );
});

redisTest("a run of a later format is refused, and left as it is", async (server) => {
  const client = closing(await connectQueue(server.url));
  const redis = inspector(server);
  await redis.hset("proviso:run:new", "format", 2);
  await expect(client.get("new").cancel()).rejects.toThrow("Upgrade Proviso");
  expect(await redis.hgetall("proviso:run:new")).toEqual({ format: "2" });
});

redisTest(
  "a password is used, and is in no error",
  async ({ url }) => {
    const error = await connectQueue(url.replace("//", "//:hunter2@")).catch((thrown) => thrown);
    expect(error.message).toContain("WRONGPASS");
    expect(inspect(error, { depth: 9 })).not.toContain("hunter2");
    const client = await serve(`${url.replace("//", "//:sesame@")}/3`, { echo });
    const queued = await client.submit("echo", 1);
    expect((await queued.result()).value).toBe(1);
    expect(inspect([client, queued], { depth: 9 })).not.toContain("sesame");
  },
  { requirepass: "sesame" },
);

redisTest("a run has the caller that submitted it, and no other can take its id", async ({ url }) => {
  const client = await withCaller({ id: "worker" }, () => serve(url, { who: () => caller()?.id }));
  const who = async (options) => (await (await client.submit("who", 1, options)).result()).value;
  expect(
    await Promise.all([who({ id: "a", caller: { id: "ann" } }), withCaller({ id: "bob" }, who), who()]),
  ).toEqual(["ann", "bob", undefined]);
  await expect(who({ id: "a", caller: { id: "bob" } })).rejects.toThrow("submitted by another caller");
  await expect(who({ id: "a" })).rejects.toThrow("submitted by another caller");
});

redisTest("the same id in another tenant cannot take a run's id", async ({ url }) => {
  const client = await serve(url, { who: () => caller().tenant });
  const who = async (id, tenant) =>
    (await (await client.submit("who", 1, { id, caller: { id: 1, tenant } })).result()).value;
  expect([await who("first", "a"), await who("second", "b")]).toEqual(["a", "b"]);
  await expect(who("first", "b")).rejects.toThrow("submitted by another caller");
});

redisTest("a decision says who made it", async ({ url }) => {
  const client = await serve(url, { refund: desk().refund });
  const refund = await client.submit("refund", undefined);
  await refund.result();
  await refund.approve(undefined, { by: "ada" });
  await refund.result();
  const { decisions } = await runs(closing(redisJournal(url))).show(refund.id);
  expect(decisions).toMatchObject([{ decision: "approved", by: "ada" }]);
});

redisTest(
  "a run lists the calls that its stored conversation waits with, and goes on after them",
  async ({ url }) => {
    const pay = defineTool({ name: "pay", effect: "write", approval: true, run: () => "paid" });
    const model = scriptedModel([{ toolCalls: [{ name: "pay", arguments: {} }] }, "Paid."]);
    const client = await serve(url, { chat: conversation({ id: "c", tools: [pay], model }).send("Pay.") });
    const turn = await client.submit("chat", undefined);
    const { pending } = await turn.result();
    expect(pending).toMatchObject([{ name: "pay" }]);
    await runs(closing(redisJournal(url))).approve("c", pending[0].id);
    await turn.resume();
    expect((await turn.result()).value).toBe("Paid.");
  },
);
