import { setTimeout as sleep } from "node:timers/promises";
import { Keyv } from "keyv";
import { cache, configure, defineTool, patterns, step } from "proviso";
import { EvaluationError, evaluate, scriptedModel } from "proviso/testing";
import { afterEach, expect, test, vi } from "vitest";
import { calls, spyTool } from "../../../core/test/scripted-api.ts";
import type { Trial } from "./report.ts";
import { reportOf } from "./tally.ts";

afterEach(() => void vi.restoreAllMocks());

const capital = step((country: string) => country);
const cases = [
  { input: "France", expected: "Paris" },
  { input: "Peru", expected: "Lima" },
];
const right = (value, { expected }) => ({ pass: value === expected, reason: `said ${value}` });
const inOrder = (script) => ({ model: scriptedModel(script), concurrency: 1 });

test("reports pass rate, stop reasons and tokens, as plain JSON and as a table", async () => {
  const model = scriptedModel(["Paris", "Paris", "Cusco", new Error("Down.")], {
    usage: { inputTokens: 100, outputTokens: 5 },
  });
  const report = await evaluate(capital, cases, { right }, { model, repeats: 2, concurrency: 1 });
  expect(report).toMatchObject({
    runs: 4,
    passRate: 0.5,
    stopReasons: { done: 3, model_error: 1 },
    usage: { requests: 4, inputTokens: 300, outputTokens: 15 },
    cases: [
      { name: "France", passRate: 1 },
      { name: "Peru", passRate: 0 },
    ],
    graders: { right: { passed: 2, failed: 1, errors: 0 } },
  });
  expect(JSON.parse(JSON.stringify(report))).toStrictEqual(report);
  expect(String(report).split("\n").slice(3)).toEqual([
    expect.stringMatching(/^all +2\/4 +50% +300 +15 +\S+ {2}done 3, model_error 1$/),
    "",
    "grader  passed  failed  errors",
    "right        2       1       0",
    "",
    "Peru: failed right: said Cusco",
    "Peru: model_error: scripted: Down.",
  ]);
});

test("cost adds up, and one unknown price makes the total unknown", () => {
  const trial = (index, usd) =>
    ({ case: index, pass: true, stopReason: "done", grades: {}, usage: { usd }, gradingUsage: {} }) as Trial;
  const subject = { cases: ["a", "b"], graders: [], threshold: undefined };
  const report = reportOf([trial(0, 0.25), trial(0, 0.5), trial(1, null)], subject, []);
  expect([...report.cases, report].map(({ usage }) => usage.usd)).toEqual([0.75, null, null]);
  expect(String(report)).toMatch(/\na .*\$0.7500.*\nb .*unknown.*\nall .*unknown/);
});

test.each([
  ["throws", () => JSON.parse("{").pass, "JSON"],
  ["rejects with nothing", () => Promise.reject(), "undefined"],
  ["forgets to return", () => {}, "It gave undefined"],
  ["gives text", () => "false", 'It gave "false"'],
  ["gives a score", () => 0.2, "It gave 0.2"],
  ["gives a pass that is not a boolean", () => ({ pass: "no" }), 'It gave {"pass":"no"}'],
])("a grader that %s is an error, and the others still grade", async (_name, broken, said) => {
  const report = await evaluate((text) => text, [{ input: "a" }], { broken, fine: () => true });
  expect(report).toMatchObject({
    passed: 0,
    graders: { broken: { errors: 1, failed: 0 }, fine: { passed: 1 } },
  });
  expect(String(report).split("\n").at(-1)).toMatch(/^a: grader broken broke: /);
  expect(report.trials[0].grades.broken.error).toContain(said);
});

test("a model may grade, and what it uses is counted apart", async () => {
  const model = scriptedModel(["Paris", { value: true, usage: { inputTokens: 9 } }]);
  const judge = (value) => step(`Is ${value} a city?`, { schema: { type: "boolean" } });
  const report = await evaluate(capital, cases.slice(0, 1), { judge }, { model });
  expect(report).toMatchObject({
    passed: 1,
    usage: { requests: 1, inputTokens: 0 },
    gradingUsage: { inputTokens: 9 },
  });
  expect(String(report)).toContain("Grading used 9 tokens more.");
});

test("a rate at the threshold passes, and one below rejects with the report", async () => {
  const attempt = (threshold) =>
    evaluate(capital, cases, { right }, { ...inOrder(["Paris", "Cusco"]), threshold });
  expect((await attempt(0.5)).threshold).toBe(0.5);
  const error = await attempt(0.51).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(EvaluationError);
  expect(error).toMatchObject({ stopReason: "below_threshold", report: { passed: 1 } });
  expect(error.message).toMatch(
    /^1 of 2 runs passed \(50%\), which is below the threshold of 0.51.*said Cusco/s,
  );
});

test("runs as many at once as asked, tells of each, and reports in the order of the cases", async () => {
  let [running, most] = [0, 0];
  const wait = async (ms) => {
    most = Math.max(most, ++running);
    await sleep(ms);
    running--;
    return new Set([BigInt(ms)]);
  };
  const seen = [];
  const onProgress = ({ done, total, passed }) => seen.push([done, total, passed].join());
  const waits = [60, 30, 1, 2, 3].map((input) => ({ input }));
  const report = await evaluate(wait, waits, {}, { concurrency: 3, onProgress });
  expect(most).toBe(3);
  expect(seen).toEqual(["1,5,1", "2,5,2", "3,5,3", "4,5,4", "5,5,5"]);
  expect(report.trials.map(({ value }) => value)).toEqual([["60"], ["30"], ["1"], ["2"], ["3"]]);
});

test("cache does not answer repeats, even those in flight together", async () => {
  const model = scriptedModel(() => sleep(5, "Paris"));
  const report = await evaluate(cache(capital), cases, { right }, { model, repeats: 3 });
  expect([model.requests.length, report.warnings]).toEqual([6, []]);
});

test("a cache with a store of its own does answer them, and the report and the process say so", async () => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  const call = cache(capital, { store: new Keyv() });
  const report = await evaluate(call, cases, { right }, { model: scriptedModel(() => "Paris"), repeats: 3 });
  expect(String(report)).toContain("Warning: In 4 of 6 runs a cache answered");
  expect(warn).toHaveBeenCalledOnce();
});

test("each run may have its own options, and a callback that throws loses no run", async () => {
  vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  const report = await evaluate(
    capital,
    cases,
    { right },
    {
      repeats: 2,
      runOptions({ expected }, repeat) {
        if (expected === "Lima" && repeat === 1) throw new Error("No fixture.");
        return { model: scriptedModel([expected]) };
      },
      onProgress: () => Promise.reject(new Error("No screen.")),
    },
  );
  expect(report).toMatchObject({
    passed: 3,
    stopReasons: { error: 1 },
    warnings: ["onProgress threw: No screen."],
  });
});

test("an abort starts nothing more, does not wait for a grader, and keeps the runs that ended", async () => {
  const stop = new AbortController();
  const options = { ...inOrder(() => "Paris"), repeats: 5, signal: stop.signal };
  const hangs = () => options.model.requests.length < 3 || new Promise(() => stop.abort());
  const error = await evaluate(capital, cases, { hangs }, options).catch((thrown) => thrown);
  expect(error).toMatchObject({ stopReason: "aborted", report: { runs: 2, passed: 2 } });
  expect(options.model.requests).toHaveLength(3);
});

test("names and reasons cannot drive the terminal or break the table", async () => {
  const report = await evaluate(() => 1, [{ input: "a\n\u001b[2Jb" }], {
    "g\u0007": () => ({ pass: false, reason: "\u001b[0m" }),
  });
  expect(String(report)).toContain("a [2Jb: failed g");
  expect(String(report)).not.toMatch(/[^\P{Cc}\n]/u);
});

test.each([
  [[], {}, {}, "cases must be a list of at least one"],
  [["France"], {}, {}, "cases[0] must be an object with an input"],
  [cases, [right], {}, "graders must be an object of functions"],
  [cases, { right: true }, {}, "graders.right must be a function"],
  [cases, {}, { repeats: 0 }, "repeats must be"],
  [cases, {}, { concurrency: 1.5 }, "concurrency must be"],
  [cases, {}, { threshold: 90 }, "threshold must be a number from 0 to 1"],
  [
    cases,
    {},
    { treshold: 0.9 },
    'evaluate: there is no option "treshold". The options are repeats, concurrency, threshold',
  ],
  [cases, {}, { input: "Chad" }, "input cannot be the same"],
  [cases, {}, { mocks: { lost: 1 } }, 'nothing is labelled "lost"'],
])("nonsense is refused before any request: %#", async (list, graders, options, complaint) => {
  const model = scriptedModel(() => "Paris");
  await expect(evaluate(capital, list, graders, { model, ...options })).rejects.toThrow(complaint);
  expect(model.requests).toEqual([]);
});

test("a model that grades is not sent what the run redacts", async () => {
  const model = scriptedModel([{ value: true }]);
  const judge = (value) => step(`Is this polite? ${value}`, { schema: { type: "boolean" } });
  await evaluate((text) => text, [{ input: "My PIN is 1234." }], { judge }, { model, redact: /\d+/ });
  expect(JSON.stringify(model.requests[0].messages)).toContain("My PIN is [redacted].");
});

test("a run's own options do not take away the shared mocks, policy, hooks and redaction", async () => {
  const tools = ["refund", "look", "erase", "mail"].map((name) => spyTool(name));
  const model = scriptedModel([calls("refund", "look", "erase", "mail"), "Done."]);
  const hooks = [{ afterTool: vi.fn() }, { afterTool: vi.fn() }];
  const job = step("Go.", { tools: tools.map(({ tool }) => tool) });
  const report = await evaluate(
    job,
    [{ input: "ada@example.com hush" }],
    {},
    {
      model,
      toolMocks: { refund: "Refunded." },
      policy: { deny: ["erase"] },
      hooks: [hooks[0]],
      redact: patterns.emails,
      runOptions: () => ({
        toolMocks: { look: undefined },
        policy: { deny: ["mail"] },
        hooks: [hooks[1]],
        redact: /hush/,
      }),
    },
  );
  expect(report.passed).toBe(1);
  for (const { body } of tools) expect(body).not.toHaveBeenCalled();
  for (const { afterTool } of hooks) expect(afterTool).toHaveBeenCalledTimes(4);
  expect(model.requests[0].messages[0].content[0].text).toContain("[email] [redacted]");
});

test.each([
  ["values", { shop: "north", user: "nobody" }, { user: "ann" }],
  ["functions", async () => ({ shop: "north" }), ({ id }) => ({ user: id })],
])("a run's own bind adds to the shared one: %s", async (_, shared, own) => {
  const run = vi.fn();
  const input = { type: "object", properties: { shop: { type: "string" }, user: { type: "string" } } };
  await evaluate(
    step("Go.", { tools: [defineTool({ name: "look", input, run })] }),
    [cases[0]],
    {},
    {
      model: scriptedModel([{ toolCalls: [{ name: "look" }] }, "Done."]),
      bind: shared,
      runOptions: () => ({ caller: { id: "ann" }, bind: own }),
    },
  );
  expect(run.mock.calls).toEqual([[{ shop: "north", user: "ann" }]]);
});

test("the process's own cache is not opened", async () => {
  const store = { get: vi.fn(), set: vi.fn() };
  configure({ store });
  await evaluate(cache(step("Go.")), cases, {}, inOrder(["A", "B"])).finally(() =>
    configure({ store: undefined }),
  );
  expect(store.get).not.toHaveBeenCalled();
});

test("a value that cannot be made JSON is still graded", async () => {
  const closed = {
    toJSON() {
      throw new Error("Closed.");
    },
  };
  const report = await evaluate(() => closed, [{ input: 1 }], { same: (value) => value === closed });
  expect(report.trials).toMatchObject([{ pass: true, value: "[unreadable: Closed.]" }]);
});
