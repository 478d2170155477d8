import Keyv from "keyv";
import {
  cache,
  conversation,
  defineTool,
  each,
  fallback,
  ModelError,
  parallel,
  pipe,
  resolve,
  retry,
  run,
  runs,
  step,
  task,
  timeout,
  toolset,
  withCaller,
  withModel,
} from "proviso";
import { scriptedModel } from "proviso/testing";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { withTimePassing } from "../../test/fake-time.ts";
import { memoryJournal } from "../../test/memory-journal.ts";
import { calls, never, resultsOf, spyTool } from "../../test/scripted-api.ts";

// A replay waits seconds before it takes lateness for a change.
beforeEach(() => void vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] }));
afterEach(() => void vi.useRealTimers());

const promptOf = ({ messages }) => messages[0].content[0].text.split("\n")[0];
const input = { type: "object", properties: { order: { type: "string" }, shop: { type: "string" } } };
const extra = (...names) => names.map((name) => spyTool(name, { effect: "read" }).tool);

/** A run's id, with a shop whose model ships and then refunds if it has those tools, and otherwise echoes its prompt. */
function deployment(isOfFirstRelease = false) {
  const { lines, process } = memoryJournal();
  const [made, asked] = [[], []];
  const write = (name, options) =>
    defineTool({
      name,
      effect: "write",
      input,
      ...options,
      run: ({ order }) => `${name} ${made.push(`${name} ${order}`)}`,
    });
  const [ship, refund] = [write("ship"), write("refund", { approval: true })];
  const modelOf = (id, { down = [], order = "A-1" } = {}) => ({
    ...scriptedModel((request) => {
      asked.push(`${id} ${promptOf(request)}`);
      if (down.includes(promptOf(request))) return new ModelError("Down.");
      const next = ["ship", "refund"].filter((name) => request.tools.some((tool) => tool.name === name))[
        resultsOf(request).length
      ];
      return next ? calls([next, { order }]) : `${promptOf(request)} by ${id}`;
    }),
    id,
  });
  async function go(job, { model = "old", down, order, ...options } = {}) {
    asked.length = 0;
    const result = await withTimePassing(
      run(job, { id: "r", journal: process(), model: modelOf(model, { down, order }), ...options }),
    );
    if (isOfFirstRelease) lines.set("r", lines.get("r").map(withoutBasis));
    isOfFirstRelease = false;
    return result;
  }
  return { go, made, asked, ship, refund, modelOf, lines, admin: runs(process()) };
}

/** The first release's keys are the same, and it wrote none of these fields. */
function withoutBasis(line) {
  const { basis: _basis, edition: _edition, program, ...entry } = JSON.parse(line);
  delete entry.value?.reading;
  return JSON.stringify(entry.type === "start" ? { ...entry, program } : entry);
}

describe.each([
  ["a journal", false],
  ["a journal of the first release", true],
])("%s", (_name, isOld) => {
  /** A run that has shipped, and whose refund has been approved. */
  async function approved(asCode = false) {
    const shop = deployment(isOld);
    const job = ({
      first = "Check.",
      settle = "Settle.",
      last = "Report.",
      system,
      before = [],
      after = [],
      wrap = (call) => call,
      around = (call) => call,
    } = {}) => {
      const stages = around(
        pipe(
          step(first),
          wrap(step(settle, { system, tools: [...before, shop.ship, shop.refund, ...after] })),
          step(last),
        ),
      );
      return asCode ? async () => await stages : stages;
    };
    expect((await shop.go(job())).stopReason).toBe("needs_approval");
    await shop.admin.approve("r");
    return { ...shop, job };
  }

  const harmless = [
    ["a later prompt", { last: "Write it up." }],
    ["a later stage", { around: (call) => pipe(call, step("Thank.")) }],
    ["an added tool", { after: extra("look") }],
    ["several added tools", { before: extra("a", "b"), after: extra("c") }],
    ["an added retry", { wrap: retry }],
    ["an added timeout", { wrap: (call) => timeout(call, "1h") }],
    ["an added fallback", { wrap: (call) => fallback(call, () => "Sorry.") }],
    ["an added cache", { around: (call) => cache(call, { store: new Keyv() }) }],
    ["another model", {}, "new"],
    [
      "all at once",
      { last: "Sum up.", after: extra("look"), wrap: (call) => retry(timeout(call, "1h")) },
      "new",
    ],
  ];
  describe.each([
    ["stages", false],
    ["code", true],
  ])("of %s", (_kind, asCode) => {
    test.each(harmless)(
      "goes on after %s, and then gives its result",
      async (_change, change, model = "old") => {
        const { go, job, made, asked } = await approved(asCode);
        const result = await go(job(change), { model });
        expect([result.error, made]).toEqual([undefined, ["ship A-1", "refund A-1"]]);
        expect(asked.slice(0, 2)).toEqual([`${model} Settle.`, `${model} ${change.last ?? "Report."}`]);
        expect([(await go(job(change), { model })).value, asked]).toEqual([result.value, []]);
      },
    );
  });

  test.each(harmless)("goes on twice after %s", async (_change, change, model = "old") => {
    const { go, job, made, asked } = await approved();
    const last = change.last ?? "Report.";
    expect((await go(job(change), { model, down: [last] })).stopReason).toBe("model_error");
    expect((await go(job(change), { model })).error).toBeUndefined();
    expect([asked[0], made.length]).toEqual([`${model} ${last}`, 2]);
  });

  test("a run that is done gives its result after a harmless change, and does nothing new after any", async () => {
    const { go, job, made, asked, lines } = await approved();
    await go(job());
    const before = lines.get("r");
    const change = { after: extra("look"), wrap: (call) => timeout(call, "1h") };
    expect([(await go(job(change), { model: "new" })).value, asked]).toEqual(["Report. by old", []]);
    for (const other of [{ last: "Write it up." }, { around: (call) => pipe(call, step("Thank.")) }])
      expect([(await go(job(other))).error.message, asked]).toEqual([
        expect.stringMatching(/is done.*ship \(call-3\)/),
        [],
      ]);
    expect([lines.get("r"), made.length]).toEqual([before, 2]);
  });

  test("a conflict says what changed and what was written, and the earlier program can still go on", async () => {
    const { go, job, made, asked, admin, lines } = await approved();
    const { error } = await go(job({ system: "Be kind." }));
    const what = isOld
      ? /"Settle\." has changed in its prompt, context/
      : /"Settle\." has changed in its system prompt$/;
    expect(error).toMatchObject({
      stopReason: "configuration",
      message: expect.stringMatching(/system prompt.*ship \(call-3\)\..*accept.*rewind/),
    });
    expect(await admin.show("r")).toMatchObject({
      status: "configuration",
      error: error.message,
      conflict: { what: expect.stringMatching(what), canAccept: true },
      writes: [{ id: "call-3", name: "ship", arguments: { order: "A-1" }, outcome: "made" }],
    });
    const { length } = lines.get("r");
    await go(job({ system: "Be kind." }));
    expect([asked, made, lines.get("r").length]).toEqual([[], ["ship A-1"], length]);
    expect((await go(job())).value).toBe("Report. by old");
    expect((await admin.show("r")).conflict).toBeUndefined();
  });

  test("an accepted rewording keeps the replies and the approval", async () => {
    const { go, job, made, asked, admin } = await approved();
    const reworded = job({ first: "Verify.", settle: "Resolve." });
    await expect(admin.accept("r")).rejects.toThrow("has no conflict");
    await go(reworded);
    await admin.accept("r", { by: "ops" });
    expect(await admin.show("r")).toMatchObject({
      status: "ready",
      rulings: [{ ruling: "accepted", by: "ops" }],
    });
    expect((await go(reworded, { down: ["Report."] })).stopReason).toBe("model_error");
    expect([asked, made]).toEqual([
      ["old Resolve.", "old Report."],
      ["ship A-1", "refund A-1"],
    ]);
    // It does not cover the next deploy.
    expect((await go(job({ first: "Verify.", settle: "Cancel." }))).stopReason).toBe("configuration");
    expect((await go(reworded)).value).toBe("Report. by old");
  });

  test("a step that code has moved does not run again when that is accepted as a rewording", async () => {
    const { go, ship, made, admin } = deployment(isOld);
    const job = (...prompts) =>
      async function work() {
        for (const prompt of prompts) await step(prompt, { tools: [ship] });
        return step("Last");
      };
    await go(job("Ship."), { down: ["Last"] });
    const moved = job("Check.", "Ship.");
    await go(moved);
    await admin.accept("r");
    for (const _twice of [1, 2])
      expect([(await go(moved)).error?.message, made]).toEqual([
        expect.stringContaining("was moved"),
        ["ship A-1"],
      ]);
    await expect(admin.accept("r")).rejects.toThrow("cannot be accepted");
  });

  test("a rewound run is given the write that it has made", async () => {
    const { go, job, made, admin } = await approved();
    const changed = job({
      around: (call) =>
        pipe(
          task("audit", () => "ok"),
          call,
        ),
    });
    expect((await go(changed)).error.message).toContain(
      "did not come to the request to old, but came to the task audit",
    );
    await expect(admin.accept("r")).rejects.toThrow("cannot be accepted");
    await admin.rewind("r");
    expect((await go(changed)).pending).toMatchObject([{ name: "refund" }]);
    await admin.approve("r");
    expect([(await go(changed)).value, made]).toEqual(["Report. by old", ["ship A-1", "refund A-1"]]);
    expect((await admin.show("r")).writes.map(({ name }) => name)).toEqual(["ship", "refund"]);
  });

  test.each(["approve", "deny"])(
    "after a rewind, a like write waits for a person to %s it",
    async (answer) => {
      const { go, job, made, admin } = await approved();
      const again = () => go(job({ settle: "Resolve." }), { order: "a-1", approve: () => true });
      await again();
      await admin.rewind("r");
      for (const _twice of [1, 2])
        expect([(await again()).pending, made]).toMatchObject([
          [{ name: "ship", arguments: { order: "a-1" }, reason: expect.stringContaining("may repeat") }],
          ["ship A-1"],
        ]);
      await admin[answer]("r");
      expect((await again()).error).toBeUndefined();
      expect(made).toEqual(["ship A-1", ...(answer === "approve" ? ["ship a-1"] : []), "refund a-1"]);
    },
  );

  test("the prompt that a run failed at may be changed", async () => {
    const { go, ship, made } = deployment(isOld);
    const job = (last) => async () => [await step("Ship.", { tools: [ship] }), await step(last)];
    await go(job("Too long."), { down: ["Too long."] });
    await go(job("Short."), { down: ["Short."] });
    expect(await go(job("Shorter."))).toMatchObject({
      value: ["Ship. by old", "Shorter. by old"],
      waitedMs: 0,
    });
    expect(made).toHaveLength(1);
  });

  test("another bound value is a conflict, even beside an added tool, and an approval never passes to it", async () => {
    const { go, refund, made, admin } = deployment(isOld);
    const job = (shop, more = []) =>
      step("Settle.", { tools: [toolset(refund, { bind: { shop } }), ...more] });
    await go(job("north"));
    await admin.approve("r");
    const south = job("south", extra("look"));
    expect((await go(south)).error.message).toContain("bound arguments");
    await admin.accept("r");
    expect((await go(south)).error.message).toContain(
      "the tool refund has gone, or has other bound arguments",
    );
    await expect(admin.accept("r")).rejects.toThrow("cannot be accepted");
    await admin.rewind("r");
    expect([(await go(south)).stopReason, made]).toEqual(["needs_approval", []]);
  });

  test.runIf(isOld)("a compact that did not help then does not fail now", async () => {
    const { go } = deployment(isOld);
    const history = ["user", "assistant"].map((role) => ({
      role,
      content: [{ type: "text", text: "x".repeat(50_000) }],
    }));
    const job = (compacts) => async () => {
      if (compacts) await conversation({ history }).compact();
      return [await step("A"), await step("B")];
    };
    await go(job(false), { down: ["B"] });
    expect((await go(job(true))).value).toEqual(["A by old", "B by old"]);
  });

  test("two models that are asked the same keep their own answers when one is replaced", async () => {
    const { go, modelOf } = deployment(isOld);
    const job = (...ids) =>
      pipe(
        () => Promise.all(ids.map((id) => step("Vote.", { model: modelOf(id) }))),
        async (votes) => (await step("Count.")) && votes,
      );
    await go(job("a", "b"), { down: ["Count."] });
    expect((await go(job("c", "a"))).value).toEqual(["Vote. by b", "Vote. by a"]);
  });
});

test.each([
  ["a timeout", (call) => timeout(call, "1h")],
  ["a cache that missed", (call) => cache(call, { store: new Keyv() })],
  ["a retry", retry],
])("%s may be taken away, or put around a stage that has ended", async (_what, wrap) => {
  for (const [before, after] of [
    [wrap, (call) => call],
    [(call) => call, wrap],
  ]) {
    const { go, asked } = deployment();
    const job = (around) =>
      pipe(around(step("A")), wrap(step("B")), around(pipe(step("C"), step("D"))), step("E"));
    await go(job(before), { down: ["D"] });
    await go(job(after), { down: ["E"] });
    expect(asked).toEqual(["old D", "old E"]);
    expect([(await go(job(after))).value, asked]).toEqual(["E by old", ["old E"]]);
  }
});

test("a timeout that was put around work under way, and ran out, is replayed", async () => {
  const { go, asked } = deployment();
  let hang = false;
  const work = pipe(
    step("A"),
    task("slow", () => (hang ? never() : Promise.reject(new Error("Down.")))),
  );
  await go(pipe(work, step("B")));
  hang = true;
  const job = pipe(fallback(timeout(work, "1s"), step("Instead")), step("B"));
  await go(job, { down: ["B"] });
  expect(asked).toEqual(["old Instead", "old B"]);
  expect([(await go(job)).value, asked]).toEqual(["B by old", ["old B"]]);
});

test("a cache's hit stands under another model", async () => {
  const { go, asked, modelOf } = deployment();
  const cached = cache(step("A"), { store: new Keyv() });
  await run(cached, { model: modelOf("old") });
  const job = pipe(cached, async (first) => (await step("B")) && first);
  await go(job, { down: ["B"] });
  expect([(await go(job, { model: "new" })).value, asked]).toEqual(["A by old", ["new B"]]);
});

test("a failure that the run went on from stands under an added retry, and under another model", async () => {
  const { go, asked } = deployment();
  const job = (wrap) => pipe(fallback(wrap(step("A")), step("Instead")), step("B"));
  await go(
    job((call) => call),
    { down: ["A", "B"] },
  );
  const retried = job((call) => retry(call, { on: ["model_error"] }));
  expect([(await go(retried, { model: "new" })).value, asked]).toEqual(["B by new", ["new B"]]);
});

test("the model that was fallen back on may become the first choice", async () => {
  const { go, asked, modelOf } = deployment();
  const [down, up] = [modelOf("down", { down: ["A"] }), modelOf("up")].map((model) =>
    withModel(step("A"), model),
  );
  await go(pipe(fallback(down, up), step("B")), { down: ["B"] });
  expect([(await go(pipe(fallback(up, down), step("B")))).value, asked]).toEqual(["B by old", ["old B"]]);
});

test("a program that no longer goes on from a failure is in conflict, and spoils nothing", async () => {
  const { go } = deployment();
  const old = pipe(fallback(step("A"), step("Instead")), step("B"));
  await go(old, { down: ["A", "B"] });
  expect((await go(pipe(step("A"), step("B")))).error.message).toContain("no longer goes on from a failure");
  expect((await go(old)).value).toBe("B by old");
});

test.each([
  ["before it", (added, old) => pipe(added, old)],
  ["beside it", (added, old) => parallel([added, old])],
])(
  "a step that is put %s cannot be accepted as a rewording of one that has written",
  async (_where, join) => {
    const { go, ship, admin } = deployment();
    const old = step("Ship.", { tools: [ship] });
    await go(
      pipe(
        join(old, () => null),
        step("Last"),
      ),
      { down: ["Last"] },
    );
    await go(pipe(join(step("Check.", { tools: [ship] }), old), step("Last")));
    expect((await admin.show("r")).conflict).toEqual({
      what: expect.stringContaining('came to the step "Check."'),
      canAccept: false,
    });
  },
);

test("a stage that has run and is taken out is a conflict within seconds", async () => {
  const { go } = deployment();
  await go(
    pipe(
      step("A"),
      step(() => "B"),
      step("C"),
    ),
    { down: ["C"] },
  );
  const { error, waitedMs } = await go(
    pipe(
      step(() => "B"),
      step("C"),
    ),
  );
  expect([error.stopReason, waitedMs < 10_000]).toEqual(["configuration", true]);
});

test("a job that is added to a parallel, or taken from it unfinished, leaves the others", async () => {
  const { go, asked, modelOf } = deployment();
  const hanging = step("Hang", { model: { ...modelOf("old"), generate: never } });
  await go(parallel([pipe(step("A"), step("B")), hanging]), { down: ["B"] });
  const { value } = await go(parallel([pipe(step("A"), step("B")), () => "none", step("C")]));
  expect([value, asked.sort()]).toEqual([
    ["B by old", "none", "C by old"],
    ["old B", "old C"],
  ]);
});

test("many jobs and a conversation go on under another model with one short wait", async () => {
  const { go, asked } = deployment();
  const talk = async () => {
    const chat = conversation();
    for (const text of ["One", "Two"]) await chat.send(text);
    return step("Last");
  };
  const [job, items] = [pipe(each(step((item) => `Item ${item}`)), talk), [...Array(30).keys()]];
  await go(job, { input: items, down: ["Last"] });
  const { value, waitedMs } = await go(job, { input: items, model: "new" });
  expect([value, asked, waitedMs < 1000]).toEqual(["Last by new", ["new Last"], true]);
});

test("a rewind repeats no task, whichever job it was in, nor a sub-agent's write, nor does a second rewind", async () => {
  const { go, ship, made, admin } = deployment();
  const helper = defineTool({
    name: "helper",
    idempotent: true,
    run: () => step("Help.", { tools: [ship] }),
  });
  const bill = each((item) => task("bill", () => made.push(item) && `bill ${item}`, { effect: "write" }));
  const job = (first) =>
    pipe(
      step(first),
      () => ["a", "b"],
      bill,
      async (bills) => {
        await toolset(helper).call("helper");
        return [bills, await step("Last")];
      },
    );
  await go(job("One"), { down: ["Last"] });
  for (const [first, down] of [
    ["Two", ["Last"]],
    ["Three", []],
  ]) {
    expect((await go(job(first))).stopReason).toBe("configuration");
    await admin.rewind("r");
    await go(job(first), { down });
  }
  expect([(await admin.show("r")).value, made]).toEqual([
    [["bill a", "bill b"], "Last by old"],
    ["a", "b", "ship A-1"],
  ]);
});

test("a task's other input, or the run's, is a conflict that can be accepted", async () => {
  const { go, admin, made } = deployment();
  const job = pipe(
    task("save", (item) => made.push(item), { effect: "write" }),
    step("Last"),
  );
  await go(job, { input: { n: 1 }, down: ["Last"] });
  for (const what of ["another input", "the input or key of the task save"]) {
    expect((await go(job, { input: { n: 1, v: 2 } })).error.message).toMatch(
      new RegExp(`${what}.*save \\(call-1\\)`),
    );
    await admin.accept("r");
  }
  expect([(await go(job, { input: { n: 1, v: 2 } })).value, made]).toEqual(["Last by old", [{ n: 1 }]]);
});

test("a task that was accepted in another's place does not have that one repeated, nor take its result", async () => {
  const { go, admin, made } = deployment();
  const bill = task("bill", (item) => made.push(item) && `bill ${item}`, { effect: "write" });
  const job = (...items) =>
    pipe(async () => {
      const bills = [];
      for (const input of items) bills.push(await resolve(bill, { input }));
      return [bills, await step("Last")];
    });
  await go(job("a"), { down: ["Last"] });
  await go(job("b", "a"));
  await admin.accept("r");
  expect([(await go(job("b", "a"))).stopReason, made]).toEqual(["configuration", ["a"]]);
  await admin.rewind("r");
  expect((await go(job("b", "a"))).pending).toMatchObject([{ name: "bill", arguments: "b" }]);
  await admin.approve("r");
  expect([(await go(job("b", "a"))).value[0], made]).toEqual([
    ["bill b", "bill a"],
    ["a", "b"],
  ]);
});

test("a run from before the app had callers goes on with none, even inside a request that has one", async () => {
  const { go, refund, made, admin } = deployment();
  const job = step("Settle.", { tools: [refund] });
  await go(job);
  await admin.approve("r");
  await withCaller({ id: "ada" }, async () => {
    expect((await go(job)).error.message).toContain("started with no caller");
    expect([(await withCaller(undefined, () => go(job))).error, made]).toEqual([undefined, ["refund A-1"]]);
  });
});
