import {
  agent,
  ask,
  attachment,
  branch,
  cache,
  command,
  configure,
  conversation,
  defineTool,
  each,
  fallback,
  log,
  loop,
  mock,
  parallel,
  pipe,
  retry,
  run,
  step,
  task,
  timeout,
  withModel,
} from "proviso";
import { expect, test, vi } from "vitest";

const go = step("Go.");
const decorating = (decorator) => () => {
  class Service {
    @decorator
    async work() {}
  }
  return Service;
};

test.each([
  ["retry: attempts must be", () => retry(go, { attempts: 0 })],
  ["retry: backoff must be", () => retry(go, { backoff: -1 })],
  ['cache: ttl must be a duration such as 500, "30s" or "1d", not "soon".', () => cache(go, { ttl: "soon" })],
  ["branch: choices must be", () => branch("Which?", { choices: [] })],
  ["branch: choices must be", () => branch("Which?", { choices: ["a", "a"] })],
  ['branch: there is no option "tools"', () => branch("Which?", { tools: [] })],
  ["step: the prompt must be", () => ask(" ")],
  ["step: the prompt must be", () => step(["Look.", { url: "a.png" }])],
  ["step: maxTurns must be", () => step("Go.", { maxTurns: 1.5 })],
  ["loop: until must be", () => loop("Go.", {})],
  ["each: concurrency must be", () => each(go, { concurrency: 0 })],
  ["parallel: concurrency must be", () => parallel([go], { concurrency: Number.NaN })],
  ["parallel: its first argument must be", () => parallel(go)],
  ["parallel: its first argument must be", () => parallel(new Map([["go", go]]))],
  ["Item b of parallel takes a call", () => parallel({ a: go, b: "Go." })],
  ["A promise has already started", () => pipe(Promise.resolve())],
  ["fallback needs a call, and at least one", () => fallback(go)],
  ["timeout: the duration must be", () => timeout(go, "soon")],
  ["timeout: the duration must be", () => timeout(go)],
  ["withModel: the model must be", () => withModel(go, {})],
  ["log: the logger must be", () => log(go, "stdout")],
  ["mock takes a call", () => mock("go", 1)],
  ["task: the label must be", () => task(() => 1)],
  ["task: effect must be", () => task("go", () => 1, { effect: "delete" })],
  ["conversation: history must be", () => conversation({ history: "Hi." })],
  ["compact: keep must be", () => conversation().compact({ keep: -1 })],
  ["@agent on work: budget: usd must be", decorating(agent({ budget: { usd: "5" } }))],
  ['@command on work: there is no option "sytem"', decorating(command({ sytem: "x" }))],
  ["defineTool: maxCalls must be", () => defineTool({ name: "go", run() {}, maxCalls: 0 })],
  ["configure: policy: deny must be", () => configure({ policy: { deny: "refund" } })],
  ["configure: hooks must be", () => configure({ hooks: [{ beforeTools() {} }] })],
  ["configure: redact must be", () => configure({ redact: ["secret"] })],
  ["configure: prices must be", () => configure({ prices: { a: { input: 1 } } })],
  ["is not a PNG, JPEG, GIF, WebP or PDF", () => attachment(new Uint8Array([1, 2, 3]))],
  ["it downloads nothing", () => attachment("https://example.com/a.png")],
  ["attachment: ENOENT", () => attachment("no-such-file.png")],
])("%s", (message, build) => {
  expect(build).toThrow(message);
});

test("a run that ends with calls that nobody awaited warns of them", async () => {
  const warned = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  await run(() => ["A", "B"].map((text) => step(text)));
  expect(warned.mock.calls).toEqual([[expect.stringContaining("never ran"), "ProvisoWarning"]]);
  warned.mockRestore();
});

test("a list with a gap in it is refused with the place of the gap", () => {
  expect(() => step("Go.", { tools: [{}, undefined] })).toThrow("not this array, whose item 1 is undefined.");
});

test("a bind that is a function of the caller says so when there is none", async () => {
  const { error } = await run(() => 1, { bind: (user) => ({ user }) });
  expect(error.message).toContain("bind.user is undefined. It is made from the caller, and there is none.");
});
