import {
  each,
  loop,
  type Progress,
  ProvisoError,
  parallel,
  pipe,
  resolve,
  retry,
  run,
  settled,
  step,
  timeout,
} from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test } from "vitest";
import { never } from "../../test/scripted-api.ts";

const notTwo = (item: number) => (item === 2 ? Promise.reject(new Error("Two is bad.")) : item * 10);

async function progressOf(call, input: unknown[] = [1, 2, 3]) {
  const seen: Progress[] = [];
  await run(each(call, { concurrency: 1, onProgress: (progress) => seen.push(progress) }), { input });
  return seen.map(({ done, failed, total }) => `${done}/${total} ${failed}`);
}

test.each([
  ["alone", settled(notTwo)],
  ["in wrappers", timeout(retry(settled(notTwo)), "1m")],
  ["in a pipe that hides it", pipe(settled(notTwo), String)],
  ["in a function that hides it", async (input) => (await resolve(settled(notTwo), { input })).ok],
])("onProgress counts the failure that settled catches, %s", async (_, call) => {
  expect(await progressOf(call)).toEqual(["1/3 0", "2/3 1", "3/3 1"]);
});

test("a failure in an attempt that was made again, or in an inner batch, is not the item's", async () => {
  let attempts = 0;
  const insist = ({ ok }) => ok || Promise.reject(new Error("Again."));
  const flaky = settled(() => notTwo(++attempts + 1));
  expect(await progressOf(retry(pipe(flaky, insist), { backoff: 0 }), [1])).toEqual(["1/1 0"]);
  expect(await progressOf(each(settled(notTwo)), [[1, 2]])).toEqual(["1/1 0"]);
});

test("the failure that ends a batch is counted, and the jobs that it cancels are not", async () => {
  const seen: Progress[] = [];
  await run(parallel([never, notTwo], { onProgress: (progress) => seen.push(progress) }), { input: 2 });
  expect(seen).toEqual([{ done: 1, failed: 1, total: 2 }]);
});

test("an onProgress that rejects ends the run, with what was finished", async () => {
  const onProgress = () => Promise.reject(new Error("No socket."));
  const { error } = await run(each(notTwo, { concurrency: 1, onProgress }), { input: [1, 3] });
  expect(error).toMatchObject({ message: "onProgress threw: No socket.", partial: [10, undefined] });
});

test("an option that is guessed for going on past failures names settled", () => {
  expect(() => each(notTwo, { continueOnError: true } as never)).toThrow("write each(settled(call))");
  expect(() => parallel([], { failFast: false } as never)).toThrow("parallel([settled(a), settled(b)])");
});

test("a failure has the finished values in their places, and its own cause", async () => {
  const list = await run(each(notTwo, { concurrency: 1 }), { input: [1, 2, 3] });
  expect(list.error?.partial).toStrictEqual([10, undefined, undefined]);
  expect(list.error?.cause).toEqual(new Error("Two is bad."));
  const record = await run(parallel({ a: String, b: notTwo }, { concurrency: 1 }), { input: 2 });
  expect(record.error?.partial).toEqual({ a: "2" });
});

test("the values are those of the outermost batch", async () => {
  const { error } = await run(each(each(notTwo), { concurrency: 1 }), { input: [[1], [3, 2]] });
  expect(error?.partial).toEqual([[10], undefined]);
});

test("an inner loop's items stay the error's partial", async () => {
  const job = each(loop("Go.", { until: () => false, maxIterations: 2 }));
  const { error } = await run(job, { input: [1], model: scriptedModel(["a", "b"]) });
  expect(error?.partial).toEqual(["a", "b"]);
});

test("batches that fail with one error do not get each other's values", async () => {
  class Closed extends ProvisoError {}
  const closed = new Closed("error", "Closed.");
  const job = each((item) => item || Promise.reject(closed), { concurrency: 1 });
  const [ada, bob] = await Promise.all(["Ada", "Bob"].map((name) => run(job, { input: [name, ""] })));
  expect([ada?.error?.partial, bob?.error?.partial]).toEqual([
    ["Ada", undefined],
    ["Bob", undefined],
  ]);
  expect(ada?.error).toBeInstanceOf(Closed);
  expect(closed.partial).toBeUndefined();
});

test("a batch that is aborted or runs out of time has its finished values", async () => {
  const stop = new AbortController();
  const job = each((item) => item || never(), { onProgress: () => stop.abort() });
  const input = ["a", ""];
  const partial = ["a", undefined];
  expect((await run(job, { input, signal: stop.signal })).error).toMatchObject({
    stopReason: "aborted",
    partial,
  });
  expect((await run(timeout(job, 1), { input })).error).toMatchObject({ stopReason: "timeout", partial });
});

async function glimpsesOf(input: unknown[], redact?: RegExp[]) {
  const { trace } = await run(
    pipe(
      () => input,
      each(() => 1),
    ),
    { redact },
  );
  return trace.events.flatMap((event) => (event.type === "stage_start" && event.item?.input) || []);
}

test("an item's glimpse is short, and runs no getter", async () => {
  const guarded = {
    id: 7,
    get lazy() {
      throw new Error("Not loaded.");
    },
  };
  const hiding = { password: "hunter2", toJSON: () => ({ name: "Ada" }) };
  expect(
    await glimpsesOf(["x".repeat(99), guarded, hiding, { id: 1, all: [2] }, { row: { id: 3 } }]),
  ).toEqual([`${"x".repeat(59)}…`, '{"id":7}', '{"name":"Ada"}', '{"id":1,"all":"…"}', '{"row":{"id":3}}']);
});

test("a glimpse is scrubbed before it is cut or escaped", async () => {
  const input = [`${"x".repeat(49)} 4111111111111111`, { note: "top\nsecret" }, { pin: "12" }];
  expect(await glimpsesOf(input, [/\d{16}/, /top\ssecret/, /"pin":"\d+"/])).toEqual([
    `${"x".repeat(49)} [redacted]`,
    '{"note":"[redacted]"}',
    "{[redacted]}",
  ]);
});

test("a response shows a browser neither an item nor its failure", async () => {
  const job = each(settled(step("Go.")));
  const model = scriptedModel([new Error("Private failure.")]);
  const body = await run(
    pipe(job, () => "Done."),
    { input: ["Private item."], model },
  )
    .toResponse()
    .text();
  expect(body).toContain('"kind":"settled"');
  expect(body).not.toContain("Private");
});
