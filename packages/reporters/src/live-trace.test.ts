import { defineTool, each, liveTrace, parallel, pipe, retry, run, settled, step } from "proviso";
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

/** A batch whose items each take a second and cost a cent. `during` is called as each is worked on. */
function batchOn(stream, { size = 200, fails = (id) => id % 50 === 7, during = () => {} } = {}) {
  const usage = { inputTokens: 10_000 };
  const model = scriptedModel(() => "Done.", { usage });
  const check = ({ id }) => {
    vi.advanceTimersByTime(1000);
    during();
    if (fails(id)) throw new Error(`No \u001b[2Jaccount ${id}.`);
  };
  const answer = pipe(parallel([(ticket) => ticket, step("Go.")]), ([ticket]) => check(ticket));
  return run(each(retry(settled(answer)), { concurrency: 1 }), {
    input: Array.from({ length: size }, (_, id) => ({ id })),
    model,
    prices: { scripted: { input: 1, output: 1 } },
    hooks: [liveTrace({ stream })],
  });
}

test("a long batch is a bar, with its failures and what is running", async () => {
  const stream = terminal();
  const frames: string[] = [];
  await batchOn(stream, { during: () => frames.push(stream.text()) });
  const failure = (id) => `#${id + 1} failed: No \\u001b[2Jaccount ${id}. {"id":${id}}`;
  expect(frames[100].split("\n").slice(1)).toEqual([
    `└─ each ${"█".repeat(15)}${"░".repeat(15)} 100/200, 2 failed, $1.01, 1m 41s left`,
    `   ├─ ${failure(7)}`,
    `   ├─ ${failure(57)}`,
    '   └─ #101 function … (1.0s) {"id":100}',
    "",
  ]);
  const last = stream.text().split("\n");
  expect(last[1]).toMatch(/^└─ each █+ 200\/200, 4 failed, \$2.00, took 3m 20s$/);
  expect(last.slice(2, -1).map((line) => line.slice(6))).toEqual([7, 57, 107, 157].map(failure));
});

test("a small terminal keeps the bar and its figures in view, however many items fail", async () => {
  const stream = { ...terminal({ rows: 8 }), columns: 30 };
  const frames: string[] = [];
  await batchOn(stream, {
    size: 40,
    fails: () => true,
    during: () => frames.push(stream.text()),
  });
  const lines = frames[30].split("\n").slice(1, 4);
  expect(lines).toEqual([
    expect.stringMatching(/^└─ each █+░+$/),
    "   ├─ 30/40, 30 failed",
    "   ├─ $0.3100, 11s left",
  ]);
  expect(stream.text()).toContain("… 20 more failed");
});

test("off a terminal, a long batch gets a line for each tenth and each failure", async () => {
  const stream = terminal({ isTTY: false });
  await batchOn(stream);
  const lines = withPlainId(stream.text()).trimEnd().split("\n");
  expect(lines).toHaveLength(18);
  expect(lines).toContain("[r1] each 100/200, 2 failed, $1.00, 1m 40s left");
  expect(lines).toContain('[r1] #8 failed: No \\u001b[2Jaccount 7. {"id":7}');
  expect(lines.at(-2)).toBe("[r1] each 200/200, 4 failed, $2.00, took 3m 20s");
});

test("a short batch is drawn whole", async () => {
  const stream = terminal();
  const { trace } = await batchOn(stream, { size: 20, fails: () => false });
  expect(stream.text()).toBe(`${trace.tree()}\n`);
  expect(stream.text()).not.toMatch(/#1|█/);
});
