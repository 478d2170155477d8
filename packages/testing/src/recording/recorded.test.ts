import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { cache, ModelError, resolve, run, step } from "proviso";
import { recorded, scriptedModel } from "proviso/testing";
import { describe, expect, test, vi } from "vitest";
import { API_KEY } from "../../../anthropic/test/stand-in.ts";
import { api, spyTool } from "../../../core/test/scripted-api.ts";
import { recordingFolder } from "../../test/recording-folder.ts";

const user = (...content) => ({
  role: "user",
  content: content.map((part) => (part.type ? part : { type: "text", text: part })),
});
const request = (messages, more = {}) => ({
  messages,
  tools: [],
  signal: new AbortController().signal,
  ...more,
});
const echo = () => scriptedModel(({ messages }) => `Re: ${messages.at(-1).content[0].text}`);
const calls = (name) => ({ toolCalls: [{ name }] });

describe("replay", () => {
  test("gives a provider's run again with no provider, and the tools run afresh", async () => {
    const { file, text } = recordingFolder();
    const { tool, body, reply } = spyTool("look", { effect: "read" });
    const server = await api([{ status: 529 }, reply, '{"value":3}']);
    const job = step("Count.", { tools: [tool], schema: { type: "integer" } });
    const live = await run(job, { model: recorded(file, { model: server.model }) });
    await server.close();

    const model = recorded(pathToFileURL(file));
    const replayed = await run(job, { model });
    expect(replayed).toMatchObject({ value: 3, usage: { requests: 3, inputTokens: 20 } });
    expect([replayed.usage, replayed.messages]).toEqual([live.usage, live.messages]);
    expect(body).toHaveBeenCalledTimes(2);
    expect(model).toMatchObject({ id: server.model.id, offline: true });
    expect(text()).not.toContain(API_KEY);
  });

  test("parallel steps may come in any order, and the file does not depend on it", async () => {
    const { file, text } = recordingFolder();
    const job = (topics) => () => Promise.all(topics.map((topic) => step(topic)));
    await resolve(job(["a", "b", "c"]), { model: recorded(file, { model: echo() }) });
    const first = text();
    expect(await resolve(job(["c", "a", "b"]), { model: recorded(file) })).toEqual([
      "Re: c",
      "Re: a",
      "Re: b",
    ]);
    await resolve(job(["b", "c", "a"]), { model: recorded(file, { model: echo(), mode: "record" }) });
    expect(text()).toBe(first);
  });

  test("equal requests get their replies in the order of asking, and no more than were recorded", async () => {
    const { file } = recordingFolder();
    const roll = (times) => () => Promise.all(Array.from({ length: times }, () => step("Roll.")));
    const slowFirst = scriptedModel([() => sleep(20, "1"), "2", "3"]);
    await resolve(roll(3), { model: recorded(file, { model: slowFirst }) });
    expect(await resolve(roll(3), { model: recorded(file) })).toEqual(["1", "2", "3"]);
    const { stopReason, error } = await run(roll(4), { model: recorded(file) });
    expect(stopReason).toBe("configuration");
    expect(error.message).toContain("has 3 replies to this request, which has now been made 4 times");
  });

  test("a long transcript holds each message once", async () => {
    const { file, text } = recordingFolder();
    const talk = async (model) => {
      const messages = [];
      for (let turn = 0; turn < 30; turn++) {
        messages.push(user(`Question ${turn}?`));
        const { content } = await model.generate(request([...messages], { system: "Be brief." }));
        messages.push({ role: "assistant", content });
      }
      return messages;
    };
    const live = await talk(recorded(file, { model: scriptedModel((_, index) => `Answer ${index}.`) }));
    expect(await talk(recorded(file))).toEqual(live);
    for (const words of ["Question 0?", "Answer 0.", "Be brief."])
      expect(text().split(words)).toHaveLength(2);
    expect(JSON.parse(text()).requests.flatMap(({ messages }) => messages)).toHaveLength(59);
  });

  test("a file in a prompt or a result is kept as a digest, and another file does not match", async () => {
    const { file, text } = recordingFolder();
    const image = (fill) => ({
      type: "file",
      mediaType: "image/png",
      data: Buffer.alloc(50_000, fill).toString("base64"),
    });
    const result = (fill) => ({
      type: "tool_result",
      callId: "c",
      text: "Here.",
      isError: false,
      files: [image(fill)],
    });
    const asking = (a, b) => request([user("Compare.", image(a), result(b))]);
    await recorded(file, { model: echo() }).generate(asking(1, 2));
    expect(text().length).toBeLessThan(2000);
    await expect(recorded(file).generate(asking(1, 2))).resolves.toMatchObject({ finish: "complete" });
    await expect(recorded(file).generate(asking(3, 2))).rejects.toThrow(/\+ +file .*sha256:/);
    await expect(recorded(file).generate(asking(1, 3))).rejects.toThrow(/\+ +file .*sha256:/);
  });

  test("typed output takes the route that it took, schema by schema", async () => {
    const { file } = recordingFolder();
    const inner = scriptedModel([
      { value: 1 },
      { toolCalls: [{ name: "final_answer", arguments: { value: true } }] },
    ]);
    const model = { ...inner, supportsOutput: (schema) => schema.properties.value.type === "integer" };
    const job = async () => [
      await step("A.", { schema: { type: "integer" } }),
      await step("B.", { schema: { type: "boolean" } }),
    ];
    await resolve(job, { model: recorded(file, { model }) });
    expect(await resolve(job, { model: recorded(file) })).toEqual([1, true]);
  });

  test.each([
    new ModelError("Too long.", { status: 400 }),
    new ModelError("The window is full.", { status: 400, promptTooLong: true }),
    new ModelError("Come back tomorrow.", { status: 429, transient: true, retryAfterMs: 86_400_000 }),
    new Error("Down."),
  ])("a run that failed fails the same way: %s", async (failure) => {
    const { file } = recordingFolder();
    const ending = async (model) => {
      const { stopReason, error, usage } = await run(step("Go."), { model });
      const { status, promptTooLong } = error.cause;
      return [stopReason, error.message, error.retryable, status, promptTooLong, usage.requests];
    };
    const live = await ending(recorded(file, { model: scriptedModel([failure]) }));
    expect(live[0]).toBe("model_error");
    expect(await ending(recorded(file))).toEqual(live);
  });

  test("a request that was cancelled waits to be cancelled again, but not for ever", async () => {
    const { file } = recordingFolder();
    const job = (ms) => async () => {
      const slow = await run(step("Slow."), { signal: AbortSignal.timeout(ms) });
      return [slow.stopReason, await step("Quick.")];
    };
    const model = scriptedModel(({ messages }) =>
      messages[0].content[0].text === "Slow." ? new Promise(() => {}) : "Done.",
    );
    const live = await resolve(job(200), { model: recorded(file, { model }) });
    expect(await resolve(job(200), { model: recorded(file) })).toEqual(live);
    await expect(resolve(step("Slow."), { model: recorded(file) })).rejects.toThrow("was cancelled while");
  });

  test("deltas reach the watcher while recording and in a replay", async () => {
    const { file } = recordingFolder();
    for (const options of [{ model: echo() }, {}]) {
      const pieces = [];
      await recorded(file, options).generate(
        request([user("Hello.")], { onDelta: ({ text }) => pieces.push(text) }),
      );
      expect(pieces).toEqual(["Re:", " He", "llo", "."]);
    }
  });

  test("a warm cache keeps no request out of the file, and no tool from running", async () => {
    const { file } = recordingFolder();
    const { tool, body } = spyTool("look", { effect: "read" });
    const job = cache(step("Go.", { tools: [tool] }), { store: "cache.sqlite" });
    const script = () => scriptedModel([calls("look"), "Seen."]);
    await resolve(job, { model: script() });
    await resolve(job, { model: recorded(file, { model: script() }) });
    await resolve(job, { model: recorded(file) });
    await resolve(job, { model: recorded(file) });
    expect(body).toHaveBeenCalledTimes(4);
  });
});

describe("secrets", () => {
  test("two keys that are redacted alike both keep their values", async () => {
    const { file } = recordingFolder();
    const asked = request([user("Go.")], { redact: (words) => words.replace(/\w+@x\.org/g, "[email]") });
    const model = scriptedModel([
      { toolCalls: [{ name: "pay", arguments: { "a@x.org": 1, "b@x.org": 2 } }] },
    ]);
    await recorded(file, { model }).generate(asked);
    const { content } = await recorded(file).generate(asked);
    expect(Object.values(content[0].arguments)).toEqual([1, 2]);
  });

  test("replies and errors go through redact, and the redacted transcript replays", async () => {
    const { file, text } = recordingFolder();
    const redact = (words) => words.replaceAll("hunter2", "[hidden]");
    const content = [
      { type: "text", text: "Trying hunter2." },
      { type: "tool_call", id: "c", name: "login", arguments: { hunter2: ["hunter2"] } },
    ];
    const reply = { content, finish: "complete", detail: "hunter2", native: { provider: "p", content } };
    const generate = vi
      .fn()
      .mockResolvedValueOnce(reply)
      .mockRejectedValueOnce(new ModelError("Bad hunter2."));
    const talk = async (model) => {
      const first = await model.generate(request([user("Go.")], { redact }));
      const more = [
        user("Go."),
        { role: "assistant", content: first.content, native: first.native },
        user("And?"),
      ];
      return [first, await model.generate(request(more, { redact })).catch(({ message }) => message)];
    };
    expect(await talk(recorded(file, { model: { id: "own", generate } }))).toEqual([reply, "Bad hunter2."]);
    expect(text()).not.toContain("hunter2");
    expect((await talk(recorded(file)))[1]).toBe("Bad [hidden].");
  });

  test("P2: a key from the environment is in no part of the file, and another key replays", async () => {
    const { file, text } = recordingFolder();
    const { tool } = spyTool("env", { effect: "read" }, () => `Key: ${process.env.SHOP_API_KEY}`);
    const job = step("Go.", { tools: [tool] });
    vi.stubEnv("SHOP_API_KEY", "first-key-0123456789");
    await resolve(job, {
      model: recorded(file, { model: scriptedModel([calls("env"), "It is first-key-0123456789."]) }),
    });
    expect(text()).not.toContain("first-key");
    vi.stubEnv("SHOP_API_KEY", "other-key-0123456789");
    expect(await resolve(job, { model: recorded(file) })).toBe("It is [SHOP_API_KEY].");
  });
});

describe("modes", () => {
  test("auto records once, and again only when told to", async () => {
    const { file, warnings } = recordingFolder();
    const ask = (says, options) =>
      resolve(step("Go."), { model: recorded(file, { model: scriptedModel([says]), ...options }) });
    expect([await ask("1"), await ask("2")]).toEqual(["1", "1"]);
    vi.stubEnv("PROVISO_RECORD", "1");
    expect([
      await ask("3"),
      await ask("4", { mode: "replay" }),
      await ask("5", { model: undefined }),
    ]).toEqual(["3", "3", "3"]);
    expect(warnings).toEqual([]);
  });

  test("a missing file is an error under CI, in a replay, and with no model", () => {
    const { file } = recordingFolder();
    expect(() => recorded(file)).toThrow("give the model to record");
    expect(() => recorded(file, { model: echo(), mode: "replay" })).toThrow('mode is "replay"');
    vi.stubEnv("CI", "true");
    expect(() => recorded(file, { model: echo() })).toThrow("CI is set");
    expect(recorded(file, { model: echo(), mode: "record" }).id).toBe("scripted");
    expect(existsSync(file)).toBe(false);
  });

  test("a real model is not offline while it is recorded, and a replay for another model warns", async () => {
    const { file, warnings } = recordingFolder();
    expect(recorded(file, { model: "anthropic:claude-sonnet-5-5" }).offline).toBeUndefined();
    await resolve(step("Go."), { model: recorded(file, { model: echo() }) });
    expect(recorded(file, { model: "anthropic:claude-sonnet-5-5" }).offline).toBe(true);
    expect(warnings).toEqual([expect.stringContaining("was recorded from scripted")]);
  });

  test("nonsense names the option", () => {
    const { file, folder } = recordingFolder();
    expect(() => recorded("")).toThrow("file must be a path");
    expect(() => recorded(file, { mode: "once" })).toThrow('mode must be "auto" or');
    expect(() => recorded(file, { model: {} })).toThrow("model must be");
    expect(() => recorded(folder)).toThrow("could not read");
  });
});

describe("files", () => {
  async function saved() {
    const place = recordingFolder();
    await resolve(step("Café?"), { model: recorded(place.file, { model: echo() }) });
    return place;
  }

  test.each([
    ["a byte-order mark and CRLF", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["no indentation", (text) => JSON.stringify(JSON.parse(text))],
  ])("reads one saved with %s", async (_name, change) => {
    const { file, text } = await saved();
    writeFileSync(file, change(text()));
    expect(await resolve(step("Café?"), { model: recorded(file) })).toBe("Re: Café?");
  });

  test("reads one whose messages were edited by hand", async () => {
    const { file, text } = await saved();
    writeFileSync(file, text().replaceAll("Café", "Tea"));
    expect(await resolve(step("Tea?"), { model: recorded(file) })).toBe("Re: Tea?");
  });

  test.each([
    ["JSON", (text) => text.slice(0, 99)],
    ["not a Proviso recording", () => "null"],
    ["its version is 2", (text) => text.replace('"version": 1', '"version": 2')],
    ["is missing or damaged", (text) => text.replace('"user-', '"lost-')],
    ["an outcome of request 1", (text) => text.replace('"complete"', '"done"')],
    ["not valid for encoding", (text) => Buffer.from(text, "latin1")],
  ])("refuses a damaged one, and leaves it: %s", async (complaint, damage) => {
    const { file, text } = await saved();
    const damaged = Buffer.from(damage(text()));
    writeFileSync(file, damaged);
    expect(() => recorded(file, { model: echo() })).toThrow(
      new RegExp(`run.json: .*${complaint}.*PROVISO_RECORD`, "s"),
    );
    expect(readFileSync(file)).toEqual(damaged);
  });
});
