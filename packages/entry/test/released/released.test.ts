// What users stored with a release must open in every later one. If a test here fails, add a migration, and leave
// fixtures/ as it is.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { ContractViolation, pipe, resolve, retry, run, runs, step, toolset } from "proviso";
import { recorded, scriptedModel } from "proviso/testing";
import { describe, expect, test } from "vitest";
import { filesOf, scratch } from "./files.ts";
import { annotate, cached, chat, clerk, denying, durable, fumbling, Orders } from "./fixtures/programs.ts";

const FAIR = { fair: true, by: new Date("2030-01-31") };

describe.each(["0.1.0", "0.2.0"])("from release %s", (release) => {
  const { fixture, copyOf } = filesOf(release);

  describe("a cache", () => {
    async function through(call, options = {}) {
      const model = clerk();
      const value = await resolve(call, { model, store: copyOf("cache.sqlite"), input: "A-1", ...options });
      return { value, requests: model.requests.length };
    }

    test("gives a step's text, and a scoped decision to that scope alone", async () => {
      expect(await through(cached.text())).toEqual({ value: "A scan.", requests: 0 });
      expect(await through(cached.scoped())).toEqual({ value: true, requests: 0 });
      expect(await through(cached.scoped("south"))).toEqual({ value: true, requests: 1 });
    });

    test("gives the typed answer of a step with tools, for the same bound values alone", async () => {
      const orders = new Orders();
      expect(await through(cached.withTools(orders))).toEqual({ value: FAIR, requests: 0 });
      expect(orders.ran).toEqual([]);
      expect(await through(cached.withTools(orders, "south"))).toEqual({ value: FAIR, requests: 3 });
    });

    test("tells the run which tools a hit took, and that one was untrusted", async () => {
      const orders = new Orders();
      const both = pipe(cached.withTools(orders), annotate(orders));
      await through(both, { policy: { afterUntrusted: "refuse" } });
      expect(orders.ran).toEqual([]);
      await through(both);
      expect(orders.ran).toEqual(["note A-1 Fair."]);
    });

    test("gives a keyed result with its dates, maps, sets and big numbers", async () => {
      const ran = [];
      expect((await through(cached.keyed(ran))).value).toEqual({
        at: new Date(5),
        big: 2n ** 64n,
        tags: new Set(["a"]),
        by: new Map([["A-1", 900]]),
      });
      expect(ran).toEqual([]);
    });
  });

  describe("a journal", () => {
    function open() {
      const [journal, model, orders] = [copyOf("journal.sqlite"), clerk(), new Orders()];
      const as = (id) => ({ id, model, journal, input: "A-1" });
      return { manage: runs(journal), model, orders, as };
    }

    test("lists its runs, and shows what waits", async () => {
      const { manage } = open();
      expect(Object.fromEntries((await manage.list()).map(({ id, status }) => [id, status]))).toEqual({
        finished: "done",
        suspended: "needs_approval",
        approved: "ready",
        parallel: "error",
        "in-doubt": "in_doubt",
      });
      expect(await manage.show("suspended")).toMatchObject({
        pending: [{ name: "refund", arguments: { id: "A-1", cents: 500 } }],
        usage: { requests: 2, inputTokens: 20 },
      });
    });

    test("gives a finished run's result", async () => {
      const { model, orders, as } = open();
      expect(await resolve(durable.finished(orders), as("finished"))).toEqual(FAIR);
      expect([model.requests, orders.ran]).toEqual([[], []]);
    });

    test("keeps a suspended run waiting, and makes its write once when it is approved", async () => {
      const { manage, model, orders, as } = open();
      expect((await run(durable.suspended(orders), as("suspended"))).stopReason).toBe("needs_approval");
      expect([model.requests, orders.ran]).toEqual([[], []]);
      await manage.approve("suspended");
      expect(await resolve(durable.suspended(orders), as("suspended"))).toBe("Refunded.");
      expect([model.requests.length, orders.ran]).toEqual([1, ["refund north A-1 500"]]);
    });

    test("acts on an approval that the release recorded", async () => {
      const { model, orders, as } = open();
      expect(await resolve(durable.suspended(orders), as("approved"))).toBe("Refunded.");
      expect([model.requests.length, orders.ran]).toEqual([1, ["refund north A-1 500"]]);
    });

    test("acts on that approval after a deploy of another model, an added tool and a retry", async () => {
      const { model, orders, as } = open();
      const tools = [toolset(orders, { only: ["find", "note", "refund"], bind: { shop: "north" } })];
      const options = { ...as("approved"), model: { ...model, id: "another" } };
      expect(await resolve(retry(step("Settle the order.", { tools })), options)).toBe("Refunded.");
      expect([model.requests.length, orders.ran]).toEqual([1, ["refund north A-1 500"]]);
      expect(await resolve(durable.finished(orders), { ...options, id: "finished" })).toEqual(FAIR);
    });

    test("goes on after parallel jobs and tasks, and makes none of them again", async () => {
      const { model, orders, as } = open();
      expect(await resolve(durable.parallel(orders), as("parallel"))).toEqual({
        verdict: FAIR,
        items: ["An item.", "An item."],
        saved: ["a", "b", "a"].map((item) => ({ item, nth: true })),
        when: new Map([["at", new Date(5)]]),
      });
      expect([model.requests, orders.ran]).toEqual([[], ["report"]]);
    });

    test("does not repeat a write that was cut off, and goes on once it is settled", async () => {
      const { manage, orders, as } = open();
      const job = durable.inDoubt(() => orders.ran.push("send"));
      const { stopReason, pending } = await run(job, as("in-doubt"));
      expect(stopReason).toBe("in_doubt");
      await manage.settle("in-doubt", pending[0].id, { tookEffect: true });
      expect(await resolve(job, as("in-doubt"))).toBe("Sent.");
      expect(orders.ran).toEqual([]);
    });
  });

  test.each(["recording.json", "recording-by-tool.json"])("%s replays", async (name) => {
    const orders = new Orders();
    const model = recorded(fixture(name), { mode: "replay" });
    expect(await resolve(fumbling(orders), { model, approve: denying })).toEqual({
      verdict: FAIR,
      items: ["An item.", "An item."],
      isSure: true,
      last: "You are welcome.",
    });
    expect(orders.ran.filter((each) => each.startsWith("note"))).toEqual(["note A-1 Broken."]);
  });

  describe("a trace", () => {
    // The command is the built one.
    function trace(...args) {
      const bin = fileURLToPath(new URL("../../../../dist/cli.js", import.meta.url));
      const ended = spawnSync(process.execPath, [bin, "trace", fixture("trace.jsonl"), ...args], {
        encoding: "utf8",
      });
      expect(ended).toMatchObject({ status: 0, stderr: "" });
      return ended.stdout;
    }

    test("is counted, with the parts of a resumed run as one", () => {
      const { runs, tools } = JSON.parse(trace("--json"));
      expect(runs).toMatchObject([
        { stopReason: "done", usage: { requests: 23, inputTokens: 230 } },
        { stopReason: "done", usage: { requests: 3, inputTokens: 30 } },
      ]);
      expect(tools.find(({ name }) => name === "note")).toMatchObject({ calls: 4 });
    });

    test("is drawn as a tree and as a page", () => {
      expect(trace()).toContain("Keep a note short.");
      const page = scratch("trace.html");
      trace("--html", page);
      for (const text of ["Fumble with the order.", "It came broken.", "Order A-1 is in Bern.", "Refunded."])
        expect(readFileSync(page, "utf8")).toContain(text);
    });
  });

  describe("a conversation's history", () => {
    const history = JSON.parse(readFileSync(fixture("history.json"), "utf8"));

    test("is sent whole, and goes on", async () => {
      const [talk, model] = [chat(new Orders(), history), clerk()];
      expect(await resolve(talk.send("Thanks."), { model })).toBe("You are welcome.");
      expect(model.requests[0].messages.slice(0, -1)).toMatchObject(history);
      expect(talk.history).toHaveLength(history.length + 2);
    });

    test("keeps untrusted text untrusted", async () => {
      const noted = async (policy) => {
        const orders = new Orders();
        const toolCalls = [
          { name: "find", arguments: { id: "A-1" } },
          { name: "note", arguments: { id: "A-1", text: "Late." } },
        ];
        const model = scriptedModel([...toolCalls.map((call) => ({ toolCalls: [call] })), "Done."]);
        await resolve(chat(orders, history).send("Note it."), { model, policy });
        return orders.ran.includes("note A-1 Late.");
      };
      expect([await noted({}), await noted({ afterUntrusted: "refuse" })]).toEqual([true, false]);
    });
  });

  // No source is beside these modules, so their schemas can come only from what the build wrote.
  describe.each(["built", "built-legacy"])("the output of proviso build (%s)", (folder) => {
    const load = () => import(fixture(`${folder}/depot.js`));
    const parcel = { grams: 2000, due: "2030-01-31T00:00:00Z" };

    test("has its tools' specs, less what is bound", async () => {
      const specs = toolset(new (await load()).Depot(), { bind: { shop: "north" } }).specs();
      const parameters = specs.map(({ name, inputSchema }) => [name, Object.keys(inputSchema.properties)]);
      expect(Object.fromEntries(parameters)).toEqual({
        put: ["sku"],
        quote: ["parcel", "speed"],
        search: ["text", "after"],
      });
      expect(specs.find(({ name }) => name === "quote").description).toContain("Quote for a parcel.");
    });

    test("revives arguments, narrows results and holds its contracts", async () => {
      const depot = new (await load()).Depot();
      const tools = toolset(depot, { bind: { shop: "north" } });
      const said = async (name, args) => (await tools.call(name, args)).text;
      expect(await said("quote", { parcel })).toBe('{"cents":900,"note":"north slow 2030"}');
      expect(await said("search", { text: "lamp", after: "7" })).toBe('["north lamp bigint"]');
      expect(await said("put", { sku: "S-1" })).toBe("1");
      expect(await said("quote", { parcel: { ...parcel, grams: 9000 } })).toContain(
        "It is too heavy to send.",
      );
      expect((await tools.call("quote", { parcel: { ...parcel, grams: 0 } })).ok).toBe(false);
      expect((await tools.call("search", { text: "lamp", shop: "south" })).ok).toBe(false);
      expect(() => depot.quote("north", { grams: 9000 })).toThrow(ContractViolation);
    });

    test("has the schema of a schemaOf", async () => {
      const model = scriptedModel([{ value: { on: parcel.due, skus: ["S-1"] } }]);
      expect(await resolve(step("Book it.", { schema: (await load()).booking }), { model })).toEqual({
        on: new Date(parcel.due),
        skus: new Set(["S-1"]),
      });
    });
  });
});
