import { AsyncResource } from "node:async_hooks";
import { generateText } from "ai";
import { MockLanguageModelV4 } from "ai/test";
import {
  caller,
  conversation,
  currentCall,
  defineTool,
  require,
  run,
  tool,
  toolset,
  withCaller,
} from "proviso";
import { toAiTools } from "proviso/ai-sdk";
import { serveStdio } from "proviso/mcp";
import { connectQueue } from "proviso/queue";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { connect, served } from "../../mcp/test/client.ts";
import { gate } from "../../queue/test/desk.ts";
import { closing, redisTest } from "../../queue/test/redis-test.ts";

const FIX = /caller.* must be plain data .*whose id has a value, such as \{ id: user\.id \}/;

const NOBODIES = [
  ...[undefined, null, "", " ", Number.NaN, {}, { value: undefined }].map((id) => ({ id, role: "customer" })),
  { id: undefined },
  { id: undefined, tenant: "north" },
  { sub: undefined, email: null, groups: [] },
  {},
  [],
  "",
  Number.NaN,
];

describe("a caller that names nobody", () => {
  function counted() {
    const ran = [];
    return { ran, who: defineTool({ name: "who", effect: "read", run: () => ran.push(caller()) }) };
  }

  test.each(NOBODIES.map((nobody) => [nobody]))("is refused with the fix: %o", async (nobody) => {
    const { ran, who } = counted();
    const { stopReason, error } = await run(() => ran.push("run"), { caller: nobody });
    expect([stopReason, error.message]).toEqual(["configuration", expect.stringMatching(FIX)]);
    expect(() => withCaller(nobody, () => ran.push("withCaller"))).toThrow(FIX);
    expect(() => conversation({ id: "chat", caller: nobody })).toThrow(FIX);
    await expect(toolset(who).call("who", {}, { caller: nobody })).rejects.toThrow(FIX);
    await expect(toolset(who).needsApproval("who", {}, { caller: nobody })).rejects.toThrow(FIX);
    await expect(serveStdio(who, { caller: nobody })).rejects.toThrow(FIX);
    expect(ran).toEqual([]);
  });

  test("is refused in the AI SDK's loop", async () => {
    const { ran, who } = counted();
    const content = [{ type: "tool-call", toolCallId: "1", toolName: "who", input: "{}" }];
    const usage = { inputTokens: {}, outputTokens: {} };
    const doGenerate = { content, finishReason: { unified: "tool-calls" }, usage, warnings: [] };
    const model = new MockLanguageModelV4({ doGenerate });
    const loop = async () =>
      generateText({ model, prompt: "Who?", tools: toAiTools(who, { caller: { id: undefined } }) });
    await expect(loop()).rejects.toThrow(FIX);
    expect(ran).toEqual([]);
  });

  test("is refused over MCP, and the server's log has the fix", async () => {
    const log = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    const { url } = await served(counted().who, { caller: () => ({ id: undefined, role: "customer" }) });
    await expect(connect({ url })).rejects.toThrow("HTTP 500");
    expect(log.mock.calls.join("\n")).toMatch(FIX);
  });

  redisTest("is refused by the queue, which then has no such run", async ({ url }) => {
    const client = closing(await connectQueue(url));
    await expect(client.submit("who", 1, { id: "r", caller: { id: null } })).rejects.toThrow(FIX);
    await expect(client.get("r").status()).rejects.toThrow("has no run");
  });
});

test.each([
  [0],
  ["ann"],
  [{ id: 0 }],
  [{ id: 7n, tenant: undefined }],
  [{ id: { toJSON: () => "64b1" } }],
  [{ sub: "ann", email: undefined }],
  [{ user: { name: "ann" } }],
  [undefined],
  [null],
])("%o is a caller, or says that there is none", async (someone) => {
  expect((await run(caller, { caller: someone })).value).toBe(someone ?? undefined);
  expect(withCaller(someone, caller)).toBe(someone ?? undefined);
});

describe("a queue that all requests share", () => {
  /** Like p-queue, it starts a job that had to wait from the end of the job before it. */
  class Queue {
    readonly jobs = [];

    add(job) {
      return new Promise((resolve, reject) => {
        const next = () => {
          this.jobs.shift();
          this.jobs[0]?.();
        };
        this.jobs.push(() => job().then(resolve, reject).finally(next));
        if (this.jobs.length === 1) this.jobs[0]();
      });
    }
  }

  /** Bob's job waits behind Ann's. Gives what each job saw, and whether each call succeeded. */
  async function annThenBob(wrap) {
    const [queue, slow, seen] = [new Queue(), gate(), []];
    class Reports {
      @tool({ effect: "read" })
      async report(owner: string): Promise<void> {
        await queue.add(
          wrap(async () => {
            seen.push([owner, caller(), currentCall().history.length]);
            await slow.opened;
            await this.render(owner);
          }),
        );
      }

      @tool({ effect: "read" })
      signIn(): void {}

      @require((owner) => owner === caller(), "That report is not yours.")
      async render(_owner: string): Promise<void> {}
    }
    const tools = toolset(new Reports());
    await tools.call("signIn", {}, { caller: "ann" });
    const calls = ["ann", "bob"].map((owner) => tools.call("report", { owner }, { caller: owner }));
    await vi.waitFor(() => expect(queue.jobs).toHaveLength(2));
    slow.open();
    return { seen, ok: (await Promise.all(calls)).map(({ ok }) => ok) };
  }

  test("runs a job that waited as the caller of the job before it", async () => {
    const { seen, ok } = await annThenBob((job) => job);
    expect([seen[1], ok]).toEqual([
      ["bob", "ann", 1],
      [true, false],
    ]);
  });

  test("runs a job from AsyncResource.bind as its own caller, with that caller's history", async () => {
    const { seen, ok } = await annThenBob((job) => AsyncResource.bind(job));
    expect([seen[1], ok]).toEqual([
      ["bob", "bob", 0],
      [true, true],
    ]);
  });
});
