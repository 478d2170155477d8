import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { defineTool, run, step, traceFile } from "proviso";
import { scriptedModel } from "proviso/testing";
import { afterEach, beforeEach, expect, test, vi } from "vitest";

let folder: string;
let file: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "proviso-traces-"));
  file = join(folder, "audit.jsonl");
});
afterEach(() => rmSync(folder, { recursive: true }));

const linesOf = (path) => readFileSync(path, "utf8").trimEnd().split("\n");

/** A run whose one tool call does `work`. */
function runWith(hook, work = () => "ok", options = {}) {
  const tools = [defineTool({ name: "work", description: "Work.", input: { type: "object" }, run: work })];
  const model = scriptedModel([{ toolCalls: [{ name: "work" }] }, "Done."]);
  return run(step("Go.", { tools }), {
    model,
    hooks: [hook],
    journal: join(folder, "journal.sqlite"),
    ...options,
  });
}

test("a call is in the file before its body runs, and the whole file is the run's toJSONL", async () => {
  let last: unknown;
  const look = () => {
    last = JSON.parse(linesOf(file).at(-1));
  };
  const { trace } = await runWith(traceFile(pathToFileURL(file)), look, { id: "r1" });
  expect(last).toMatchObject({ v: 1, run: "r1", type: "tool_start", name: "work" });
  expect(readFileSync(file, "utf8")).toBe(trace.toJSONL());
  if (process.platform !== "win32") expect(statSync(file).mode & 0o777).toBe(0o600);
});

test("runs that share a file, through one hook or several, keep their lines whole and in order", async () => {
  const shared = traceFile(file);
  const ids = Array.from({ length: 30 }, (_, at) => `r${at}`);
  const results = await Promise.all(
    ids.map((id, at) => runWith(at % 2 ? shared : traceFile(file), () => id.repeat(5000), { id })),
  );
  const lines = linesOf(file);
  const written = ids.map((id) => `${lines.filter((line) => JSON.parse(line).run === id).join("\n")}\n`);
  expect(written).toEqual(results.map(({ trace }) => trace.toJSONL()));
});

test.each(["new/traces", "new.d/", "old.d"])(
  "%s is a folder, with a file in it for each run",
  async (name) => {
    mkdirSync(join(folder, "old.d"));
    const hook = traceFile(join(folder, name));
    const results = await Promise.all(["../up", "a/b:c"].map((id) => runWith(hook, undefined, { id })));
    const files = readdirSync(join(folder, name)).map((each) =>
      readFileSync(join(folder, name, each), "utf8"),
    );
    expect(files.sort()).toEqual(results.map(({ trace }) => trace.toJSONL()).sort());
  },
);

test("half a line that a crash left does not spoil the next run", async () => {
  writeFileSync(file, '{"v":1,"ru');
  const { trace } = await runWith(traceFile(file));
  expect(readFileSync(file, "utf8")).toBe(`{"v":1,"ru\n${trace.toJSONL()}`);
});

test("what is redacted is not written", async () => {
  await runWith(traceFile(file), () => "key sk-123", { redact: (text) => text.replaceAll("sk-123", "***") });
  expect(readFileSync(file, "utf8")).toContain("key ***");
  expect(readFileSync(file, "utf8")).not.toContain("sk-123");
});

test("a log that cannot be written ends the run before a tool runs", async () => {
  writeFileSync(file, "");
  const work = vi.fn();
  const { error } = await runWith(traceFile(join(file, "under-a-file.jsonl")), work);
  expect(error.message).toContain("traceFile cannot write to");
  expect(work).not.toHaveBeenCalled();
});

test("a call that cannot be logged does not run", async () => {
  const loseFolder = { afterModel: () => rmSync(join(folder, "logs"), { recursive: true }) };
  const work = vi.fn();
  const { stopReason } = await runWith(undefined, work, {
    hooks: [traceFile(join(folder, "logs")), loseFolder],
  });
  expect([stopReason, work.mock.calls]).toEqual(["error", []]);
});

test.each(["", undefined, 3])("%j is no path", (path) => {
  expect(() => traceFile(path)).toThrow("traceFile: path must be text");
});
