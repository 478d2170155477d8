// What release 0.2.0 stored for callers, in each kind of store. If a test here fails, add a migration, and leave
// fixtures/ as it is.
import { readFileSync } from "node:fs";
import { Redis } from "ioredis";
import { conversation, pipe, resolve, run, runs } from "proviso";
import { postgresJournal } from "proviso/postgres";
import { connectQueue, redisJournal, redisStore, startWorker } from "proviso/queue";
import { afterAll, describe, expect, test } from "vitest";
import { hasPostgres, sql } from "../../../postgres/test/postgres-server.ts";
import { sharedPostgres } from "../../../postgres/test/postgres-test.ts";
import { hasRedis, RedisServer } from "../../../queue/test/redis-server.ts";
import { closing } from "../../../queue/test/redis-test.ts";
import { filesOf } from "./files.ts";
import { ANN, ask, Bank, bind, cached, caller, chat, durable, teller } from "./fixtures/bank.ts";

const { fixture, copyOf } = filesOf("0.2.0");
const STRANGERS = [
  { ...ANN, id: "bob" },
  { ...ANN, tenant: "south" },
];

const postgres = sharedPostgres();
let redisServer: Promise<RedisServer> | undefined;
afterAll(async () => (await redisServer)?.remove());

async function restoredPostgres() {
  const url = await (await postgres()).database();
  await sql(url, readFileSync(fixture("postgres.sql"), "utf8"));
  return url;
}

async function restoredRedis() {
  redisServer ??= RedisServer.start();
  const { url } = await redisServer;
  const redis = new Redis(url);
  await redis.flushall();
  const commands = JSON.parse(readFileSync(fixture("redis.json"), "utf8"));
  await Promise.all(commands.map(([name, ...args]) => redis.call(name, ...args)));
  redis.disconnect();
  return url;
}

const CACHES = [
  { name: "SQLite", isThere: true, restore: async () => copyOf("bank-cache.sqlite") },
  { name: "Redis", isThere: hasRedis, restore: async () => closing(redisStore(await restoredRedis())) },
];

const JOURNALS = [
  { name: "SQLite", isThere: true, restore: async () => copyOf("bank-journal.sqlite") },
  {
    name: "Postgres",
    isThere: hasPostgres,
    restore: async () => closing(postgresJournal(await restoredPostgres())),
  },
  { name: "Redis", isThere: hasRedis, restore: async () => closing(redisJournal(await restoredRedis())) },
];

for (const { name, isThere, restore } of CACHES) {
  describe.skipIf(!isThere)(`a cache in ${name}`, () => {
    async function through(build, options = {}) {
      const [bank, model] = [new Bank(), teller()];
      await resolve(build(bank), { model, store: await restore(), caller: ANN, bind, ...options });
      return { ran: bank.ran, requests: model.requests.length };
    }

    test.each(["step", "keyed"])(
      "gives its %s entry to the same caller and bound values alone",
      async (kind) => {
        expect(await through(cached[kind])).toEqual({ ran: [], requests: 0 });
        for (const other of [...STRANGERS.map((caller) => ({ caller })), { bind: { account: "ann-2" } }])
          expect((await through(cached[kind], other)).requests).toBe(3);
      },
    );

    test("gives a shared entry to another caller with the same bound values", async () => {
      expect(await through(cached.shared, { caller: STRANGERS[1] })).toEqual({ ran: [], requests: 0 });
    });

    test.each(["step", "keyed"])("tells the run the calls and results of its %s entry", async (kind) => {
      const then = (prompt) => through((bank) => pipe(cached[kind](bank), ask(bank, prompt)));
      expect(await then("Again.")).toEqual({ ran: ["pay ann-1 200"], requests: 2 });
      expect(await then("Forward it.")).toEqual({ ran: [], requests: 2 });
    });
  });
}

for (const { name, isThere, restore } of JOURNALS) {
  async function open() {
    const [journal, model, bank] = [await restore(), teller(), new Bank()];
    return {
      journal,
      model,
      bank,
      manage: runs(journal),
      as: (id) => ({ id, model, journal, caller: ANN, bind }),
      talk: (id, options = {}) => chat(bank, id, { journal, model, ...options }),
    };
  }

  describe.skipIf(!isThere)(`a journal in ${name}`, () => {
    test("lists where each run and conversation stands", async () => {
      const listed = await (await open()).manage.list();
      expect(Object.fromEntries(listed.map(({ id, status }) => [id, status]))).toMatchObject({
        done: "done",
        waiting: "needs_approval",
        approved: "ready",
        "in-doubt": "in_doubt",
        "item-a": "needs_approval",
        "with-stored-chat": "error",
        "chat-idle": "idle",
        "chat-waiting": "needs_approval",
        "chat-approved": "ready",
        "chat-in-doubt": "in_doubt",
        "chat-sub-agent": "needs_approval",
      });
    });

    describe("a run", () => {
      test("that is done gives its result to its caller alone", async () => {
        const { bank, model, as } = await open();
        expect(await resolve(durable.small(bank), as("done"))).toBe("Paid a little.");
        for (const caller of STRANGERS) {
          const { error } = await run(durable.small(bank), { ...as("done"), caller });
          expect(error.message).toContain("another caller");
        }
        expect([model.requests, bank.ran]).toEqual([[], []]);
      });

      test("that waits goes on waiting, and pays once when it is approved", async () => {
        const { bank, manage, as } = await open();
        expect(await run(durable.large(bank), as("waiting"))).toMatchObject({
          stopReason: "needs_approval",
          pending: [{ name: "pay", arguments: { cents: 8000 } }],
        });
        await manage.approve("waiting");
        for (const _ of [1, 2]) expect(await resolve(durable.large(bank), as("waiting"))).toBe("Paid a lot.");
        expect(bank.ran).toEqual(["pay ann-1 8000"]);
      });

      test("that was approved pays, and only from the account that was bound", async () => {
        const { bank, as } = await open();
        const other = await run(durable.large(bank), { ...as("approved"), bind: { account: "ann-2" } });
        expect([other.ok, bank.ran]).toEqual([false, []]);
        expect(await resolve(durable.large(bank), as("approved"))).toBe("Paid a lot.");
        expect(bank.ran).toEqual(["pay ann-1 8000"]);
      });

      test("that died in a write is in doubt, and goes on once that is settled", async () => {
        const { bank, manage, as } = await open();
        const { stopReason, pending } = await run(durable.small(bank), as("in-doubt"));
        expect(stopReason).toBe("in_doubt");
        await manage.settle("in-doubt", pending[0].id, { tookEffect: true, result: { receipt: "R-100" } });
        expect(await resolve(durable.small(bank), as("in-doubt"))).toBe("Paid a little.");
        expect(bank.ran).toEqual([]);
      });

      test("whose conflict was accepted goes on under the new prompt", async () => {
        const { bank, as } = await open();
        expect(await resolve(durable.reworded(bank), as("accepted"))).toBe("Paid a lot.");
        expect(bank.ran).toEqual(["pay ann-1 8000"]);
      });

      test("that was rewound asks the model again, and does not pay again", async () => {
        const { bank, model, as } = await open();
        const reworded = durable.reported(bank, "Small payment, at once.");
        expect(await resolve(reworded, as("rewound"))).toBe("Paid a little.");
        expect([model.requests.length, bank.ran]).toEqual([3, ["verify ann-1"]]);
      });

      test("that sent to a stored conversation does not send again", async () => {
        const { bank, model, as, talk } = await open();
        const stored = talk("chat-in-run");
        expect(await resolve(durable.sending(stored), as("with-stored-chat"))).toBe("Paid a little.");
        expect([model.requests, bank.ran]).toEqual([[], []]);
        expect((await stored.load()).history).toHaveLength(6);
      });

      test.each(["with-memory-chat", "with-memory-chat-done"])(
        "gives a conversation in memory its exchange (%s)",
        async (id) => {
          const { bank, model, as } = await open();
          const inMemory = conversation({ tools: [bank] });
          expect(await resolve(durable.sending(inMemory), as(id))).toBe("Paid a little.");
          expect([model.requests, bank.ran, inMemory.history.length]).toEqual([[], [], 6]);
        },
      );

      test("that was started inside retry and each goes on there, and pays once", async () => {
        const { bank, model, journal, manage } = await open();
        const batch = () => run(durable.batch(bank, { journal }), { model, caller: ANN, bind, input: ["a"] });
        expect((await batch()).stopReason).toBe("needs_approval");
        await manage.approve("item-a");
        for (const _ of [1, 2]) expect((await batch()).value).toEqual(["Paid a lot."]);
        expect([model.requests.length, bank.ran]).toEqual([1, ["pay ann-1 8000"]]);
      });
    });

    describe("a conversation", () => {
      test("gives the outcomes of its keys again, to its caller alone", async () => {
        const { bank, model, talk } = await open();
        expect(await talk("chat-idle").send("Small payment.", { key: "second" })).toBe("Paid a little.");
        for (const caller of STRANGERS) {
          const { error } = await run(talk("chat-idle", { caller }).send("Hello.", { key: "second" }));
          expect(error.message).toContain("another caller");
        }
        expect([model.requests, bank.ran]).toEqual([[], []]);
      });

      test("remembers its calls and its untrusted text", async () => {
        const { bank, talk } = await open();
        for (const text of ["Forward it.", "Again.", "Again."]) await talk("chat-idle").send(text);
        expect(bank.ran).toEqual(["pay ann-1 200"]);
      });

      test.each([
        ["chat-waiting", "Paid a lot."],
        ["chat-sub-agent", "Escalated."],
      ])("runs a waiting call once when it is approved (%s)", async (id, reply) => {
        const { bank, model, talk } = await open();
        const { pending } = await talk(id).load();
        expect(pending).toMatchObject([{ name: "pay", arguments: { cents: 8000 } }]);
        for (const _ of [1, 2]) expect(await resolve(talk(id).approve(pending[0].id), { model })).toBe(reply);
        expect(bank.ran).toEqual(["pay ann-1 8000"]);
      });

      test("takes an approval by the id that the release gave the call", async () => {
        const { bank, talk } = await open();
        expect(await talk("chat-waiting").approve("call-1")).toBe("Paid a lot.");
        expect(bank.ran).toEqual(["pay ann-1 8000"]);
      });

      test("acts on an approval that was recorded through runs()", async () => {
        const { bank, manage, talk } = await open();
        expect(await talk("chat-approved").resume()).toBe("Paid a lot.");
        expect(bank.ran).toEqual(["pay ann-1 8000"]);
        expect((await manage.show("chat-approved")).decisions).toMatchObject([{ by: "sue" }]);
      });

      test("that died in a write is in doubt, and goes on once that is settled", async () => {
        const { bank, manage, talk } = await open();
        const again = () => run(talk("chat-in-doubt").send("Small payment.", { key: "k" }));
        const { stopReason, pending } = await again();
        expect(stopReason).toBe("in_doubt");
        await manage.settle("chat-in-doubt", pending[0].id, {
          tookEffect: true,
          result: { receipt: "R-100" },
        });
        expect([(await again()).value, bank.ran]).toEqual(["Paid a little.", []]);
      });

      test("finishes a keyed turn that failed after a write, and does not write again", async () => {
        const { bank, model, talk } = await open();
        expect(await talk("chat-unfinished").send("Small payment.", { key: "k" })).toBe("Paid a little.");
        expect([model.requests.length, bank.ran]).toEqual([1, []]);
        expect((await talk("chat-unfinished").load()).history).toHaveLength(6);
      });

      test("remembers the keys, calls and untrusted text from before its last start line", async () => {
        const { bank, model, talk } = await open();
        expect(await talk("chat-long").send("Check my inbox.", { key: "first" })).toContain(
          "eve@example.com",
        );
        expect(await talk("chat-long").send("Hello.", { key: "last" })).toBe("Hello.");
        expect(model.requests).toEqual([]);
        for (const text of ["Forward it.", "Again."]) await talk("chat-long").send(text);
        expect(bank.ran).toEqual(["pay ann-1 200"]);
      });
    });

    describe("a toolset's history", () => {
      test("gives the outcome of a key again, to its caller alone", async () => {
        const { bank, journal } = await open();
        const pay = (options?) => caller(bank, "loop", { journal, ...options })("pay", { cents: 100 }, "k");
        expect(await pay()).toMatchObject({ ok: true, json: { receipt: "R-100" } });
        for (const stranger of STRANGERS)
          await expect(pay({ caller: stranger })).rejects.toThrow("another caller");
        expect(bank.ran).toEqual([]);
      });

      test("remembers its calls, and that one was untrusted", async () => {
        const { bank, journal } = await open();
        const wary = caller(bank, "loop", { journal, policy: { afterUntrusted: "refuse" } });
        expect((await wary("pay", { cents: 150 })).ok).toBe(false);
        for (const cents of [200, 300]) await caller(bank, "loop", { journal })("pay", { cents });
        expect(bank.ran).toEqual(["pay ann-1 200"]);
      });

      test("does not repeat a keyed call that was cut off", async () => {
        const { bank, journal } = await open();
        const { ok, text } = await caller(bank, "loop-cut-off", { journal })("pay", { cents: 100 }, "k");
        expect([ok, text, bank.ran]).toEqual([false, expect.stringContaining("may have taken effect"), []]);
      });
    });
  });
}

test.skipIf(!hasRedis)("a queue gives a finished run's result, and goes on with one that waits", async () => {
  const [url, bank] = [await restoredRedis(), new Bank()];
  const pipelines = { small: durable.small(bank), large: durable.large(bank) };
  closing(await startWorker(url, pipelines, { run: { model: teller(), bind } }));
  const client = closing(await connectQueue(url));
  const again = await client.submit("small", undefined, { id: "queued-done", caller: ANN });
  expect((await again.result()).value).toBe("Paid a little.");
  const waiting = client.get("queued-waiting");
  expect((await waiting.result()).pending).toMatchObject([{ name: "pay", arguments: { cents: 8000 } }]);
  await waiting.approve();
  expect([(await waiting.result()).value, bank.ran]).toEqual(["Paid a lot.", ["pay ann-1 8000"]]);
});
