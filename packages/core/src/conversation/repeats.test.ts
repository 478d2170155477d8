import { each, pipe, resolve, retry, run, runs, task } from "proviso";
import { afterEach, expect, test, vi } from "vitest";
import { withTimePassing } from "../../test/fake-time.ts";
import { clerk, desk, WRITE } from "../../test/stored-chat.ts";

afterEach(() => void vi.useRealTimers());

const AT_ONCE = { backoff: 0 };

/** A stage that fails the first `times` that it is given each input. */
function failing(times = 1) {
  const seen = [];
  return (input) => {
    seen.push(input);
    if (seen.filter((each) => each === input).length <= times) throw new Error("Flaky.");
    return input;
  };
}

test("a retry inside a retry repeats no send that follows it", async () => {
  const { chat, made } = desk({ pay: WRITE });
  const first = retry(pipe(chat().send("do pay 1"), failing()), AT_ONCE);
  await resolve(
    retry(
      pipe(first, () => chat().send("do pay 2"), failing()),
      AT_ONCE,
    ),
  );
  expect(made).toEqual(["pay 1", "pay 2"]);
});

test("jobs that each retry their own send repeat none", async () => {
  const { chat, made } = desk({ pay: { ...WRITE, run: ({ n }) => `paid ${n}` } });
  const pay = pipe(
    chat().send((n) => `do pay ${n}`),
    failing(),
  );
  await resolve(each(retry(pay, AT_ONCE)), { input: [1, 2, 3] });
  expect(made.sort()).toEqual(["pay 1", "pay 2", "pay 3"]);
});

test("a job that first comes to its send in a later attempt does not have another job's repeated", async () => {
  const { chat, made } = desk({ pay: WRITE });
  let attempt = 0;
  // One job sends in each attempt before the other goes on.
  const job = async (n) => {
    await vi.waitFor(() => expect(made.length).toBeGreaterThanOrEqual(n === attempt ? 0 : attempt));
    if (n > attempt) throw new Error("Not yet.");
    return chat().send(`do pay ${n}`);
  };
  const items = () => {
    attempt++;
    return [1, 2];
  };
  await resolve(retry(pipe(items, each(job)), AT_ONCE));
  expect(made).toEqual(["pay 1", "pay 2"]);
});

test("the same words after another message are a new message", async () => {
  const { chat, model } = desk();
  let attempt = 0;
  const talk = async () => {
    await chat().send(`Draft ${++attempt}`);
    return chat().send("Sure?");
  };
  await resolve(retry(pipe(talk, failing()), AT_ONCE));
  expect(model.requests).toHaveLength(4);
});

test("a resumed run's next attempt is a repeat of the attempts before it stopped", async () => {
  const { chat, made, journal } = desk({ pay: WRITE });
  const stop = new AbortController();
  let tries = 0;
  const check = task("check", () => {
    if (++tries === 2) stop.abort();
    if (tries < 4) throw new Error("Flaky.");
  });
  const job = retry(pipe(chat().send("do pay"), check), { ...AT_ONCE, attempts: 5 });
  expect((await run(job, { id: "job", journal, signal: stop.signal })).stopReason).toBe("aborted");
  await resolve(job, { id: "job", journal });
  expect(made).toEqual(["pay"]);
});

test.each(["rewind", "accept"])("a send is not repeated when one is put before it, after %s", async (how) => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  const { chat, made, journal } = desk({ pay: WRITE });
  const last = task("last", failing());
  const go = (...texts) => {
    const talk = async () => {
      for (const text of texts) await chat().send(text);
    };
    return withTimePassing(run(pipe(talk, last), { id: "job", journal }));
  };
  await go("do pay 1");
  await go("do pay 2", "do pay 1");
  if (how === "accept") {
    await runs(journal).accept("job");
    expect((await go("do pay 2", "do pay 1")).stopReason).toBe("configuration");
  }
  await runs(journal).rewind("job");
  expect([(await go("do pay 2", "do pay 1")).error, made]).toEqual([undefined, ["pay 1", "pay 2"]]);
});

test("a resumed run does not compact again", async () => {
  const { chat, send, journal } = desk();
  await send("Hi");
  const model = clerk();
  const last = task("last", vi.fn().mockRejectedValueOnce(new Error("Down.")));
  const job = pipe(chat({ model }).compact({ keep: 0 }), last);
  await run(job, { id: "job", journal });
  await resolve(job, { id: "job", journal });
  expect(model.requests).toHaveLength(1);
});
