import { getEventListeners } from "node:events";
import { inspect } from "node:util";
import type { Delta, FilePart } from "@proviso/core";
import fc from "fast-check";
import { defineTool, type JsonSchema, type Message, type Model, resolve, run, step } from "proviso";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { request } from "../../openai/test/requests.ts";
import { USAGE } from "../../openai/test/script.ts";
import { ADAPTERS, API_KEY, connected, type Turns } from "./adapters.ts";
import { choppedFetch } from "./chopped-fetch.ts";

const object = (
  properties: JsonSchema["properties"],
  required = Object.keys(properties ?? {}),
): JsonSchema => ({
  type: "object",
  properties,
  required,
  additionalProperties: false,
});
const call = (input: unknown, id?: string) => ({ name: "look", json: JSON.stringify(input), id });

function lookUp(
  input = object({ city: { type: "string" }, days: { type: "integer", minimum: 1 } }, ["city"]),
) {
  const body = vi.fn((given: unknown) => `Seen ${Object(given).city}.`);
  return { body, tools: [defineTool({ name: "look", description: "Looks.", input, run: body })] };
}

const HARD_SCHEMAS: Record<string, [JsonSchema, unknown]> = {
  tuple: [{ type: "array", prefixItems: [{ type: "number" }, { type: "string" }], items: false }, [1, "a"]],
  record: [{ type: "object", additionalProperties: { type: "number" } }, { a: 1 }],
  union: [{ oneOf: [object({ kind: { const: "a" } }), object({ kind: { const: 2 } })] }, { kind: 2 }],
  nullable: [{ type: ["string", "null"], format: "uri" }, null],
  intersection: [
    { allOf: [{ type: "object", properties: { a: { type: "number" } } }, { required: ["a"] }] },
    { a: 1 },
  ],
  recursion: [{ type: "array", items: { $ref: "#" } }, [{ value: [] }]],
  "odd keys": [
    object({ año: { type: "number" }, "Total ($)": { type: "number" } }),
    { año: 1, "Total ($)": 2 },
  ],
  "any list": [{ type: "array" }, [1, {}]],
  anything: [{}, "x"],
};

describe.each(ADAPTERS.flatMap((adapter) => [[adapter, "plain"] as const, [adapter, "streamed"] as const]))(
  "%s, %s",
  (adapter, mode) => {
    async function setUp(turns: Turns) {
      const api = await connected(adapter, turns);
      const onDelta = mode === "streamed" ? () => {} : undefined;
      const model: Model = { ...api.model, generate: (given) => api.model.generate({ ...given, onDelta }) };
      return { ...api, bare: api.model, model };
    }

    test("gives text, and usage in one shape", async () => {
      const { model, requests, sent } = await setUp([{ text: "Grüß 😀" }]);
      const { value, usage } = await run(step("Greet. \ud83d", { system: "Be brief." }), { model });
      expect(value).toBe("Grüß 😀");
      expect(usage).toMatchObject({
        requests: 1,
        inputTokens: USAGE.input,
        outputTokens: USAGE.output,
        // Ollama counts neither apart.
        cacheReadTokens: adapter === "ollama" ? 0 : USAGE.cached,
        cacheWriteTokens: 0,
        reasoningTokens: adapter === "ollama" ? 0 : USAGE.reasoning,
      });
      expect(requests[0]?.stream ?? false).toBe(mode === "streamed");
      expect(sent(0)).toMatch(/Be brief\..*Greet\. \uFFFD/);
    });

    test("runs calls side by side and one after another, and only ever adds to its request", async () => {
      const { body, tools } = lookUp();
      const { model, requests, sent } = await setUp([
        { text: "Looking.", calls: [call({ city: "Oslo" }), call({ city: "Lima", days: null })] },
        { calls: [call({ city: "Pune", days: 2 })] },
        { text: "Done." },
      ]);
      expect(await resolve(step("Look.", { tools }), { model })).toBe("Done.");
      expect(body.mock.calls.map(([input]) => input)).toEqual([
        { city: "Oslo" },
        { city: "Lima" },
        { city: "Pune", days: 2 },
      ]);
      expect(sent(2)).toMatch(/Looking\..*Seen Oslo.*Seen Lima.*Seen Pune/);
      const field = adapter === "openai" ? "input" : "messages";
      const [, second, third] = requests as Record<string, unknown[]>[];
      expect({ ...third, [field]: third?.[field]?.slice(0, second?.[field]?.length) }).toEqual(second);
    });

    test("gives calls distinct ids where the server's are empty or repeated", async () => {
      const { body, tools } = lookUp();
      const { model } = await setUp([
        { calls: [call({ city: "A" }, ""), call({ city: "B" }, "x"), call({ city: "C" }, "x")] },
        { calls: [call({ city: "D" }, "x")] },
        { text: "Done." },
      ]);
      const { messages, value } = await run(step("Look.", { tools }), { model });
      const ids = messages.flatMap(({ content }) =>
        content.flatMap((part) => (part.type === "tool_call" ? part.id : [])),
      );
      expect([value, body.mock.calls.length, new Set(ids.filter(Boolean)).size, ids[1]]).toEqual([
        "Done.",
        4,
        4,
        "x",
      ]);
    });

    test("reads no arguments as an empty object", async () => {
      const { body, tools } = lookUp({ type: "object" });
      const { model } = await setUp([{ calls: [{ name: "look", json: "" }] }, { text: "Done." }]);
      await resolve(step("Look.", { tools }), { model });
      expect(body.mock.calls.map(([input]) => input)).toEqual([{}]);
    });

    test.each(['{"city": "Os', '{"city": "Oslo", "days": 0}', "[1]"])(
      "corrects the arguments %s",
      async (json) => {
        const { body, tools } = lookUp();
        const { model } = await setUp([{ calls: [{ name: "look", json }] }, { text: "Sorry." }]);
        const { value, messages } = await run(step("Look.", { tools }), { model });
        expect([value, body.mock.calls]).toEqual(["Sorry.", []]);
        expect(messages[2]?.content).toMatchObject([{ type: "tool_result", isError: true }]);
      },
    );

    test("gives a typed value, and checks what the provider could not enforce", async () => {
      const schema = object({ n: { type: "integer", minimum: 5 }, note: { type: "string" } }, ["n"]);
      const { model, sent } = await setUp([{ text: '{"n":1}' }, { text: '{"n":5,"note":null}' }]);
      expect(await resolve(step("Count.", { schema }), { model })).toEqual({ n: 5 });
      expect(sent(0)).toMatch(adapter === "ollama" ? /"format".*minimum: 5/ : /"json_schema".*minimum: 5/);
    });

    test("takes null for an optional at any depth of a Standard Schema, and keeps a null that is a value", async () => {
      const member = z.object({
        kind: z.literal("a"),
        note: z.string().optional(),
        owner: z.string().nullable(),
      });
      const schema = z.array(z.discriminatedUnion("kind", [member, z.object({ kind: z.literal("b") })]));
      const { model } = await setUp([{ text: '{"value":[{"kind":"a","note":null,"owner":null}]}' }]);
      expect(await resolve(step("List.", { schema }), { model })).toEqual([{ kind: "a", owner: null }]);
    });

    test("gives a typed value after a call", async () => {
      const { model, sent } = await setUp([{ calls: [call({ city: "Oslo" })] }, { text: '{"warm":false}' }]);
      const work = step("Look.", { tools: lookUp().tools, schema: object({ warm: { type: "boolean" } }) });
      expect(await resolve(work, { model })).toEqual({ warm: false });
      expect(sent(0)).toContain("warm");
    });

    test.each(Object.entries(HARD_SCHEMAS))(
      "takes %s in a tool and in an answer",
      async (_, [type, value]) => {
        const schema = object({ value: type });
        const { body, tools } = lookUp(schema);
        const json = JSON.stringify({ value });
        const { model } = await setUp(async (index) => {
          if (index === 0) return { calls: [{ name: "look", json }] };
          return model.supportsOutput?.(schema)
            ? { text: json }
            : { calls: [{ name: "final_answer", json }] };
        });
        expect(await resolve(step("Look.", { tools, schema }), { model })).toEqual({ value });
        expect(body.mock.calls[0]?.[0]).toEqual({ value });
      },
    );

    test("sends images and PDFs, in a prompt and in results", async () => {
      const image = (data: string): FilePart => ({ type: "file", mediaType: "image/png", data });
      const pdf = (data: string): FilePart => ({
        type: "file",
        mediaType: "application/pdf",
        data,
        name: "bill",
      });
      const readsPdfs = adapter !== "ollama";
      const { model, sent } = await setUp([{ text: "Seen." }]);
      const messages: Message[] = [
        {
          role: "user",
          content: [image("AAAA"), ...(readsPdfs ? [pdf("BBBB")] : []), { type: "text", text: "See." }],
        },
        {
          role: "assistant",
          content: ["a", "b"].map((id) => ({ type: "tool_call", id, name: "look", arguments: {} })),
        },
        {
          role: "user",
          content: [
            { type: "tool_result", callId: "a", text: "Failed.", isError: true, files: [image("CCCC")] },
            {
              type: "tool_result",
              callId: "b",
              text: "Here.",
              isError: false,
              files: [image("DDDD"), pdf("EEEE")],
            },
          ],
        },
      ];
      await model.generate(request({ messages }));
      const expected = readsPdfs
        ? ["AAAA", "BBBB", "CCCC", "DDDD", "EEEE"]
        : ["AAAA", "CCCC", "DDDD", "left out"];
      expect(
        sent(0)
          .match(/([A-E])\1{3}|left out/g)
          ?.sort(),
      ).toEqual(expected);
    });

    test("does not run a call that was cut off, however valid it looks", async () => {
      const { body, tools } = lookUp();
      const { model } = await setUp([{ text: "So", calls: [call({ city: "Os" })], finish: "truncated" }]);
      const { stopReason, error } = await run(step("Look.", { tools }), { model });
      expect([stopReason, error?.partial, body.mock.calls]).toEqual(["truncated", "So", []]);
      expect(error?.message).toContain(
        `${adapter === "aiSdk" ? "fromAiModel(model" : `${adapter}(id`}, { maxTokens })`,
      );
    });

    // Ollama has no form for one.
    test.skipIf(adapter === "ollama")("reports a refusal, with its reason", async () => {
      const { model } = await setUp([{ text: "Not that.", finish: "refused" }]);
      const { stopReason, error } = await run(step("Do it."), { model });
      expect([stopReason, error?.message]).toEqual(["refused", expect.stringContaining("Not that.")]);
    });

    test("asks again after an empty reply", async () => {
      const { model } = await setUp([{}, { text: "Hi." }]);
      expect(await resolve(step("Greet."), { model })).toBe("Hi.");
    });

    test.each(["end", "drop", "error"] as const)(
      "R3: a reply that breaks off (%s) is retried, and none of it is run or kept",
      async (cut) => {
        const { body, tools } = lookUp();
        const api = await setUp([
          { text: "Partial", calls: [call({ city: "Oslo" })], cut },
          { text: "Whole." },
        ]);
        // The shortest wait before the retry.
        const model: Model = {
          ...api.model,
          generate: (given) =>
            api.model
              .generate(given)
              .catch((error) => Promise.reject(Object.assign(error, { retryAfterMs: 0 }))),
        };
        const { value, messages } = await run(step("Look.", { tools }), { model });
        expect([value, body.mock.calls]).toEqual(["Whole.", []]);
        expect(JSON.stringify(messages)).not.toContain("Partial");
        expect(api.sent(1)).toBe(api.sent(0));
      },
    );

    test.each([
      [429, 3],
      [500, 3],
      [401, 1],
      [400, 1],
    ])("R2: a lasting %i takes %i requests", async (status, count) => {
      const { model, requests } = await setUp(async () => ({ status, message: "In its own words." }));
      const { stopReason, error } = await run(step("Greet."), { model });
      expect([stopReason, requests.length]).toEqual(["model_error", count]);
      expect(error?.message).toContain("In its own words.");
    });

    test("passes on how long to wait, and says what to do about a long prompt", async () => {
      const { model } = await setUp([
        { status: 429, headers: { "retry-after": "7" } },
        { status: 400, message: "prompt is too long: 9 > 8" },
      ]);
      await expect(model.generate(request())).rejects.toMatchObject({ transient: true, retryAfterMs: 7000 });
      await expect(model.generate(request())).rejects.toThrow(/Send less context.*9 > 8/);
    });

    test("ends with the signal's reason when aborted", async () => {
      const controller = new AbortController();
      const { model } = await setUp(() => new Promise(() => controller.abort("Stop")));
      await expect(model.generate(request({ signal: controller.signal }))).rejects.toBe("Stop");
    });

    test("leaves no listener on the signal", async () => {
      const { model } = await setUp([{ text: "Hi." }]);
      const given = request();
      await model.generate(given);
      expect(getEventListeners(given.signal, "abort")).toEqual([]);
    });

    test("P2: the key is in no model or result, even if the server quotes it", async () => {
      const { model, bare } = await setUp([
        { status: 401, message: `${"x".repeat(1990)}${API_KEY}` },
        { status: 401, headers: { "x-seen": API_KEY } },
      ]);
      for (const value of [
        bare,
        await run(step("Greet."), { model }),
        await run(step("Greet."), { model }),
      ]) {
        const shown =
          inspect(value, { depth: null, showHidden: true, maxStringLength: null }) + JSON.stringify(value);
        expect(shown).not.toContain(API_KEY.slice(0, 9));
      }
    });
  },
);

describe.each(ADAPTERS)("%s's stream", (adapter) => {
  test("gives the same reply as a plain request, and deltas that add up to it, wherever its bytes are cut", async () => {
    const text = fc.string({
      unit: fc.oneof(
        fc.constantFrom("\n", "\r", '"', "\\", "😀", "\u2028", "data: "),
        fc.string({ unit: "grapheme", maxLength: 1 }),
      ),
      maxLength: 12,
    });
    const lengths = fc.array(fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 200 })), {
      minLength: 1,
    });
    const property = fc.asyncProperty(
      text,
      fc.array(text, { maxLength: 3 }),
      lengths,
      async (words, cities, cuts) => {
        const said = { text: `é${words}`, calls: cities.map((city, at) => call({ city }, `id${at}`)) };
        const { model, close } = await connected(adapter, [said, said], choppedFetch(cuts));
        const deltas: Delta[] = [];
        const streamed = await model.generate(request({ onDelta: (delta) => deltas.push(delta) }));
        const { native: _, ...plain } = await model.generate(request());
        await close();
        expect(streamed).toMatchObject(plain);
        expect(streamed.content).toEqual([
          { type: "text", text: said.text },
          ...cities.map((city, at) => ({
            type: "tool_call",
            id: `id${at}`,
            name: "look",
            arguments: { city },
          })),
        ]);
        const joined: Record<string, string> = {};
        for (const delta of deltas) {
          const [key, piece] =
            delta.type === "text" ? ["text", delta.text] : [`${delta.name} ${delta.callId}`, delta.json];
          joined[key] = (joined[key] ?? "") + piece;
        }
        expect(joined).toEqual({
          text: said.text,
          ...Object.fromEntries(said.calls.map(({ id, json }) => [`look ${id}`, json])),
        });
      },
    );
    await fc.assert(property, { seed: 6, numRuns: 25 });
  });

  test("names a call in its deltas as it does in the reply, where the server gave no id", async () => {
    const { model } = await connected(adapter, [{ calls: [call({ city: "Oslo" }, "")] }]);
    const ids = new Set<unknown>();
    const reply = await model.generate(request({ onDelta: (delta) => ids.add(Object(delta).callId) }));
    expect([...ids]).toEqual([Object(reply.content[0]).id]);
  });

  test("ends with the signal's reason when aborted half-way", async () => {
    const { model } = await connected(
      adapter,
      [{ text: "One, two, three.", cut: "end" }],
      choppedFetch([20]),
    );
    const controller = new AbortController();
    const given = request({ signal: controller.signal, onDelta: () => controller.abort("Stop") });
    await expect(model.generate(given)).rejects.toBe("Stop");
  });
});
