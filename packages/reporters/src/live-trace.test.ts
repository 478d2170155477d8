import { defineTool, liveTrace, run, step } from "proviso";
import { scriptedModel } from "proviso/testing";
import { afterEach, beforeEach, expect, test, vi } from "vitest";

beforeEach(() => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval", "Date"] });
  vi.stubEnv("NO_COLOR", "1");
  vi.stubEnv("TERM", "xterm");
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

/** A terminal that knows the codes for erasing and wrapping. Any other stays in its text. */
function terminal({ isTTY = true, rows = 24 } = {}) {
  let text = "";
  return {
    isTTY,
    rows,
    text: () => text,
    write(chunk: string) {
      const plain = chunk.replaceAll("\u001b", "␛").replace(/␛\[\?7[lh]/g, "");
      const [, up = "0", rest] = /^(?:␛\[(\d+)F␛\[J)?(.*)$/s.exec(plain);
      expect(Number(up), "the cursor cannot leave the screen").toBeLessThan(rows);
      if (up !== "0")
        text = text
          .split(/(?<=\n)/)
          .slice(0, -up)
          .join("");
      text += rest;
    },
  };
}

const withPlainId = (text) => text.replace(/[\da-f]{8}(-[\da-f-]{27})?/g, "r1");

/** A run that calls a tool in each of its turns. */
function runOn(stream, work, turns = 1) {
  const tools = [defineTool({ name: "work", description: "Work.", input: { type: "object" }, run: work })];
  const model = scriptedModel((_request, at) => (at < turns ? { toolCalls: [{ name: "work" }] } : "Done."));
  return run(step("Go.", { label: "job", tools, maxTurns: 99 }), { model, hooks: [liveTrace({ stream })] });
}

test("a terminal shows what is running, and is left with the run's tree and as it was found", async () => {
  const stream = terminal();
  const { write } = stream;
  let during: string;
  const { trace } = await runOn(stream, () => {
    vi.advanceTimersByTime(300);
    during = stream.text();
  });
  expect(withPlainId(during)).toBe(`run r1 … (300ms)
└─ step "job" … (300ms)
   ├─ model scripted (0ms)
   └─ tool work {} … (300ms)
`);
  expect(stream.text()).toBe(`${trace.tree()}\n`);
  expect([stream.write, vi.getTimerCount()]).toEqual([write, 0]);
});

test("what a tool prints stays, and a question is not drawn over", async () => {
  const stream = terminal();
  const { trace } = await runOn(stream, () => {
    for (const text of ["logged\n", "Approve? ", "y\n"]) {
      vi.advanceTimersByTime(100);
      stream.write(text);
    }
    vi.advanceTimersByTime(100);
  });
  expect(stream.text()).toBe(`logged\nApprove? y\n${trace.tree()}\n`);
});

test("runs taller than the terminal share it, and each ends with its whole tree", async () => {
  const stream = terminal({ rows: 11 });
  const frames = [];
  const work = () => {
    vi.advanceTimersByTime(100);
    frames.push(stream.text());
  };
  const results = await Promise.all([20, 20].map((turns) => runOn(stream, work, turns)));
  expect(frames[20]).toMatch(/^run \S+ ….*\nrun \S+ …/s);
  expect(frames[20]).toContain("tool work {} … (");
  expect(stream.text()).toBe(results.map(({ trace }) => `${trace.tree()}\n`).join(""));
});

test("anything else gets plain lines", async () => {
  vi.stubEnv("NO_COLOR", "");
  const stream = terminal({ isTTY: false });
  await runOn(stream, () => "two\nlines");
  expect(withPlainId(stream.text())).toBe(`[r1] run r1 …
[r1] step "job" …
[r1 job] model scripted …
[r1 job] model scripted (0ms)
[r1 job] tool work {} …
[r1 job] tool work {} → two lines (0ms)
[r1 job] model scripted …
[r1 job] model scripted (0ms)
[r1] step "job" (0ms)
[r1] run r1 → done (0ms)
`);
});

test.each([
  ["", "xterm", true],
  ["1", "xterm", false],
  ["", "dumb", false],
])("with NO_COLOR=%j and TERM=%s, colour is %s", async (noColor, term, isColoured) => {
  vi.stubEnv("NO_COLOR", noColor);
  vi.stubEnv("TERM", term);
  const stream = terminal();
  await runOn(stream, () => "ok");
  expect(stream.text().includes("␛")).toBe(isColoured);
});

test.each([true, false])("with isTTY %s, a tool's control characters are shown", async (isTTY) => {
  const stream = terminal({ isTTY });
  await runOn(stream, () => "\u001b]52;c;aGk=\u0007\r");
  expect(stream.text()).toContain("→ \\u001b]52;c;aGk=\\u0007\\u000d");
});

test("a stream that is none is refused", () => {
  expect(() => liveTrace({ stream: "stdout" })).toThrow("liveTrace: stream must be a stream");
});
