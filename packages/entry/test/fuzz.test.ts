import { readCall } from "@proviso/provider";
import fc from "fast-check";
import { defineTool, type Model, run, step } from "proviso";
import { describe, expect, test } from "vitest";
import { request } from "../../openai/test/requests.ts";
import { ADAPTERS, connected } from "./adapters.ts";

/** `FUZZ_SEED=7 FUZZ_SCALE=20` searches elsewhere, and for longer. */
const runs = (count: number) => ({
  seed: Number(process.env.FUZZ_SEED ?? 20),
  numRuns: count * Number(process.env.FUZZ_SCALE ?? 1),
});

const input = {
  type: "object",
  properties: {
    id: { type: "string" },
    count: { type: "integer" },
    tags: { type: "array", items: { type: "string" } },
  },
  required: ["id", "count", "tags"],
  additionalProperties: false,
};

const SPLICES = [
  ...'{}[]",:\\ \n-.e0159'.split(""),
  ...["", "", "null", "😀", "\ud83d", "\u0000", "1e999", "00000000000000007", "[".repeat(3000)],
  ...['"count":2,', '"__proto__":{},', "```", "<think>", "</think>"],
];

/** A text with a few pieces cut out or put in. */
function mutated(text: string) {
  const edit = fc.tuple(fc.nat(text.length), fc.nat(2), fc.constantFrom(...SPLICES));
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), text),
    );
}

/** Fails unless `value` is what this JSON says, as `JSON.parse` reads it and with every digit as it was written. */
function expectSaidBy(json: string, value) {
  const { id, count, tags, ...others } = JSON.parse(json);
  const exactId = typeof id === "number" ? /"id"\s*:\s*([^\s,}]+)/.exec(json)?.[1] : id;
  expect(value).toEqual({ id: exactId, count: Number(count), tags: expect.any(Array), ...others });
  expect(value.tags.map(Number)).toEqual(tags.map(Number));
  for (const tag of value.tags) if (!tags.includes(tag)) expect(json).toContain(tag);
  if (!Number.isSafeInteger(value.count)) expect(String(value.count)).not.toMatch(/^-?\d{13,}[1-9]0*$/);
}

/** Gives one reply, and then a closing one. */
function replying(first: unknown, last: string): Model {
  return {
    id: "fuzz:model",
    offline: true,
    supportsOutput: () => true,
    generate: async ({ messages }) => ({
      content: [messages.length === 1 ? first : { type: "text", text: last }],
      finish: "complete",
    }),
  };
}

function saving() {
  const got = [];
  return { got, tools: [defineTool({ name: "save", input, run: (given) => got.push(given) })] };
}

const ARGUMENTS = '{"id": 1234567890123456789, "count": 12, "tags": ["a\\"b", "é"]}';

test("mutated arguments run as they were written, or are corrected", async () => {
  let ran = 0;
  const property = fc.asyncProperty(mutated(ARGUMENTS), async (json) => {
    const { got, tools } = saving();
    const model = replying({ type: "tool_call", id: "a", name: "save", ...readCall(json) }, "Done.");
    const { value, messages } = await run(step("Save.", { tools }), { model });
    expect([value, messages[2].content[0].isError]).toEqual(["Done.", got.length === 0]);
    if (got.length > 0) expectSaidBy(json, got[0]);
    ran += got.length;
  });
  await fc.assert(property, runs(1500));
  expect(ran).toBeGreaterThan(50);
});

test("a mutated answer is taken as it was written, or corrected, and its draft is never taken", async () => {
  const draft = '<think>Try ```json\n{"id": "draft", "count": 0, "tags": []}\n``` No.</think>';
  const corrected = { id: "corrected", count: 0, tags: [] };
  let taken = 0;
  const answers = fc.oneof(mutated(ARGUMENTS), mutated(`\`\`\`json\n${ARGUMENTS}\n\`\`\``));
  const property = fc.asyncProperty(fc.constantFrom("", draft), answers, async (before, answer) => {
    const model = replying({ type: "text", text: before + answer }, JSON.stringify(corrected));
    const { value, messages } = await run(step("Say.", { schema: input }), { model });
    if (messages.length > 2) return void expect(value).toEqual(corrected);
    expectSaidBy(answer.slice(answer.search(/\{\s*"/)).replace(/\}\s*(```.*)?$/s, "}"), value);
    taken++;
  });
  await fc.assert(property, runs(1500));
  expect(taken).toBeGreaterThan(50);
});

const CALLED = { id: "Oslo Sentral", count: 1234, tags: ["north"] };
const ODD_VALUES = [undefined, null, 7, "", "odd", true, [], [null], {}];

/** JSON with its `nth` value replaced. */
function withOddValue(json: string, nth: number, odd: unknown): string {
  let count = 0;
  const whole = JSON.parse(json, (_key, value) => {
    count++;
    return value;
  });
  let left = nth % count;
  return JSON.stringify(whole, (_key, value) => (left-- === 0 ? odd : value)) ?? "";
}

/** A change to a response's body, and whether it can lose a piece of a stream in a way that no reader could notice. */
const damage = fc.oneof(
  fc.nat().map((at) => ({ mayLose: false, apply: (body: string) => body.slice(0, at % body.length) })),
  fc.tuple(fc.nat(), fc.constantFrom(...SPLICES)).map(([at, put]) => ({
    mayLose: true,
    put,
    apply: (body: string) => body.slice(0, at % body.length) + put + body.slice(at % body.length),
  })),
  {
    weight: 6,
    arbitrary: fc.tuple(fc.nat(), fc.nat(), fc.constantFrom(...ODD_VALUES)).map(([line, nth, odd]) => ({
      mayLose: true,
      put: JSON.stringify(odd),
      apply(body: string) {
        let left = line % (body.match(/\{.*\}/g)?.length ?? 1);
        return body.replace(/\{.*\}/g, (json) => (left-- === 0 ? withOddValue(json, nth, odd) : json));
      },
    })),
  },
);

/** Whether all of a text's characters come from `source`, in order, or from what was put into it. */
function isMadeOf(text: string, source: string, put = ""): boolean {
  let at = 0;
  return [...text].every((character) => {
    const found = source.indexOf(character, at);
    if (found >= 0 && (found === at || !put.includes(character))) at = found + 1;
    return found >= 0 || put.includes(character);
  });
}

// The AI SDK's providers do their own parsing.
describe.each(ADAPTERS.filter((adapter) => adapter !== "aiSdk"))("%s", (adapter) => {
  test.each(["plain", "streamed"])(
    "a damaged %s reply ends in the call, a correction or a named stop",
    async (mode) => {
      const bodies: string[] = [];
      let responses: Response[] | undefined;
      const headers = { "content-type": mode === "plain" ? "application/json" : "text/event-stream" };
      const turns = [
        { text: "Saving.", calls: [{ name: "save", json: JSON.stringify(CALLED) }] },
        { text: "Done." },
      ];
      const api = await connected(adapter, turns, async (...args) => {
        if (responses) return responses.shift() ?? new Response(bodies[1], { headers });
        bodies.push(await (await fetch(...args)).text());
        return new Response(bodies.at(-1), { headers });
      });
      const onDelta = mode === "streamed" ? () => {} : undefined;
      const generate: Model["generate"] = (given) =>
        api.model
          .generate({ ...given, onDelta })
          .catch((error) => Promise.reject(Object.assign(error, { transient: false })));
      for (const _turn of turns) await generate(request());

      const property = fc.asyncProperty(damage, async ({ apply, mayLose, put }) => {
        const body = apply(bodies[0]);
        responses = [new Response(body, { headers })];
        const { got, tools } = saving();
        const { stopReason, error } = await run(step("Save.", { tools }), {
          model: { ...api.model, generate },
        });
        expect(["done", "model_error", "refused"], `${error?.stack}\n${body}`).toContain(stopReason);
        expect(`${error?.message}\n${body}`).not.toMatch(
          /^(?!.*is malformed).*(Cannot read prop|is not a function|not iterable|Cannot destr)/,
        );
        expect(got.length, body).toBeLessThanOrEqual(1);
        for (const value of got) {
          if (mayLose)
            expect(
              isMadeOf(JSON.stringify(value), JSON.stringify(CALLED), put && `${put}${JSON.stringify(put)}`),
              body,
            ).toBe(true);
          else expect(value, body).toEqual(CALLED);
        }
      });
      await fc.assert(property, runs(250));
    },
  );
});
