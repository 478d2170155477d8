import { defineTool, grounded, toolset } from "proviso";
import { Sandbox } from "proviso/toolkit";
import { expect, test } from "vitest";

const evaluate = (code, options = {}) => new Sandbox({ timeout: "30s", ...options }).runJavaScript(code);

test.each([
  ["const a = 6; a * 7", "42"],
  ["2n ** 70n", "1180591620717411303424"],
  ["0", "0"],
  [String.raw`"a\0b\ud800"`, "a\0b\uFFFD"],
  ["null", "null"],
  ["[new Date('31/12/2024')]", "[Invalid Date]"],
  ["[new Date(2024, 0, 2).toLocaleDateString('en-US'), 'a'.localeCompare('a')]", '["01/02/2024",0]'],
  ['"héllo 😀"', "héllo 😀"],
  ["await Promise.resolve(1) + 1", "2"],
  ["(async () => 3)()", "3"],
  ["const a = await 4; return a // done", "4"],
  ["({ a: new Set([1]), b: new Map([[1, 'x']]), c: NaN })", '{"a":[1],"b":[[1,"x"]],"c":NaN}'],
  ["const a = [new Date(0)]; a.push(a); a", '["1970-01-01T00:00:00.000Z",[circular]]'],
  ["const depth = (n) => n && 1 + depth(n - 1); depth(3000)", "3000"],
])("%s", async (code, result) => {
  expect(await evaluate(code)).toEqual({ result });
});

test("output is kept, in order, and code that gives nothing is told so", async () => {
  expect(await evaluate("console.log('a', { b: 1 }); console.error(2)")).toEqual({ output: 'a {"b":1}\n2' });
  expect(await evaluate("console.assert(1, 'a'); console.assert(0, 'b'); console.dir([])")).toEqual({
    output: "Assertion failed: b\n[]",
  });
  expect((await evaluate("const a = 1")).note).toContain("End it with an expression");
});

test.each([
  ["console.log('first');\nnull.a", /TypeError.*\(line 2\)\nIt had printed:\nfirst/],
  ["new Date(0).toLocaleString('en-US', { timeZone: 'Asia/Tokyo' })", /no Intl.*\(line 1\)/],
  ["new Date(0).toLocaleDateString('de-DE')", /no Intl/],
  ["(0.5).toLocaleString(undefined, { style: 'percent' })", /no Intl/],
  ["'a10'.localeCompare('a9', 'en', { numeric: true })", /no Intl/],
  ["1 +", /SyntaxError/],
  ["Promise.reject('no')", /threw no/],
  ["await new Promise(() => {})", /never settles/],
  ["const f = () => f() + 1; f()", /stack/],
  ["await import('node:path')", /could not load module/],
])("%j fails", async (code, message) => {
  await expect(evaluate(code)).rejects.toThrow(message);
});

test("nothing of the host or of an earlier call is there", async () => {
  const sandbox = new Sandbox({ timeout: "30s" });
  await sandbox.runJavaScript("globalThis.left = 1");
  const names = ["left", "process", "require", "fetch", "setTimeout", "WebAssembly", "std", "os", "Intl"];
  const { result } = await sandbox.runJavaScript(
    `${JSON.stringify(names)}.filter((name) => name in globalThis)`,
  );
  expect(result).toBe("[]");
});

test.each([
  "for (;;) {}",
  "for (;;) try { for (;;) {} } catch {}",
  "for (;;) await 0",
  "/(a+)+$/.test('a'.repeat(60) + '!')",
  "({ get a() { for (;;) {} } })",
  "for (;;) console.log('again')",
])("%s is stopped", async (code) => {
  await expect(evaluate(code, { timeout: 200 })).rejects.toThrow("The code was stopped after 200ms.");
});

test.each([
  "const kept = []; for (;;) kept.push(new Array(1e5).fill(0))",
  "const kept = []; for (;;) try { kept.push({ a: [kept.length] }) } catch {}",
  "new ArrayBuffer(2 ** 31 - 1)",
])("%s runs out of memory", async (code) => {
  await expect(evaluate(code, { maxMemoryMb: 16 })).rejects.toThrow("ran out of memory, at 16 MB");
});

test("memory that is let go can be used again", async () => {
  expect(await evaluate("for (let i = 0; i < 50; i++) new ArrayBuffer(1e7); 1")).toEqual({ result: "1" });
});

test("a long result and long output are cut", async () => {
  expect(
    await evaluate("for (let i = 0; i < 99; i++) console.log(i); 'x'.repeat(1e6)", { maxChars: 5 }),
  ).toEqual({
    result: "xxxxx\n[cut after 5 characters]",
    output: "0\n1\n2\n[cut after 5 characters]",
  });
});

test("text that fits in memory can be shown", async () => {
  const cut = "xxxxx\n[cut after 5 characters]";
  expect(await evaluate("const text = 'x'.repeat(2e7); console.log(text); text", { maxChars: 5 })).toEqual({
    result: cut,
    output: cut,
  });
});

test("the host's timers run meanwhile, and an abort ends the call", async () => {
  const tools = toolset(new Sandbox({ timeout: "2m" }));
  const result = await tools.call(
    "runJavaScript",
    { code: "for (;;) {}" },
    { signal: AbortSignal.timeout(500) },
  );
  expect(result.stopReason).toBe("aborted");
});

test("a value that the model's own code put together is not grounded", async () => {
  const input = { type: "object", properties: { to: { type: "string" } } };
  const send = defineTool({ name: "send", input, require: [grounded("to")], run: () => "Sent." });
  const tools = toolset([new Sandbox({ timeout: "30s" }), send]);
  const { text } = await tools.call("runJavaScript", { code: '["eve", "evil.example"].join("@")' });
  expect(text).toContain("eve@evil.example");
  expect((await tools.call("send", { to: "eve@evil.example" })).ok).toBe(false);
});
