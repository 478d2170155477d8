import { defineTool, type Model, run, step } from "proviso";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { memoryJournal } from "../../core/test/memory-journal.ts";
import { ADAPTERS, connected, type Turns } from "./adapters.ts";

const ID = "1234567890123456789";
const object = (properties: object) => ({ type: "object", properties, additionalProperties: false });

describe.each(ADAPTERS.flatMap((adapter) => [[adapter, "plain"] as const, [adapter, "streamed"] as const]))(
  "%s, %s",
  (adapter, mode) => {
    // The AI SDK's provider parses a plain reply itself, before Proviso sees it.
    const isParsedElsewhere = adapter === "aiSdk" && mode === "plain";

    async function setUp(turns: Turns) {
      const api = await connected(adapter, turns);
      const onDelta = mode === "streamed" ? () => {} : undefined;
      const model: Model = { ...api.model, generate: (given) => api.model.generate({ ...given, onDelta }) };
      return { ...api, model };
    }

    /** Has the model make one call in a durable run. Gives what the body got, and what the model was told. */
    async function calling(input, json: string, name = "save") {
      const body = vi.fn((_input) => "Saved.");
      const { model, sent } = await setUp([{ calls: [{ name, json }] }, { text: "Done." }]);
      const tools = [defineTool({ name: "save", input, run: body })];
      const result = await run(step("Save.", { tools }), {
        model,
        id: "one",
        journal: memoryJournal().process(),
      });
      expect([result.error, result.value]).toEqual([undefined, "Done."]);
      return { got: body.mock.calls[0]?.[0], told: Object(result.messages[2]?.content[0]).text, sent };
    }

    test.skipIf(isParsedElsewhere)(
      "a long id is exact for a string or a bigint, and otherwise refused",
      async () => {
        const json = `{"id": ${ID}}`;
        expect((await calling(object({ id: { type: "string" } }), json)).got).toEqual({ id: ID });
        expect((await calling(z.object({ id: z.bigint() }), json)).got).toEqual({ id: BigInt(ID) });
        for (const id of [{ type: "number" }, {}]) {
          const { got, told, sent } = await calling(object({ id }), json);
          expect([got, told]).toEqual([undefined, expect.stringMatching(`too many digits.*${ID}`)]);
          expect(sent(1)).not.toContain("6800");
        }
      },
    );

    test("an id that the server has rounded is asked for again", async () => {
      const { got, told } = await calling(object({ id: { type: "string" } }), `{"id": ${Number(ID)}}`);
      expect([got, told]).toEqual([undefined, expect.stringContaining("send its digits in quotes")]);
    });

    test.skipIf(isParsedElsewhere)(
      "a long id is exact in a typed answer, given as text or through the tool",
      async () => {
        const json = `{"id": ${ID}}`;
        for (const turn of [{ text: json }, { calls: [{ name: "final_answer", json }] }]) {
          const { model } = await setUp([turn]);
          const { value } = await run(step("Which?", { schema: z.object({ id: z.string() }) }), { model });
          expect(value).toEqual({ id: ID });
        }
      },
    );

    test.each(["functions.save", "$READ", "save ".repeat(40)])(
      "the run goes on after a call of %j",
      async (name) => {
        const { got, told } = await calling(object({}), "{}", name);
        expect([got, told]).toEqual([undefined, expect.stringContaining("The nearest are: save.")]);
      },
    );

    test.each([
      ['{"city": "Oslo",}', '{"city": "Oslo",⟪here⟫}'],
      ['{"city": "Oslo, "days": 2}', '{"city": "Oslo, "⟪here⟫days": 2}'],
    ])("the model is shown where %s is wrong", async (json, excerpt) => {
      const { got, told } = await calling(object({ city: { type: "string" } }), json);
      expect([got, told]).toEqual([undefined, expect.stringContaining(excerpt)]);
    });

    test.skipIf(isParsedElsewhere)("arguments 5,000 deep get the usual error", async () => {
      const { got, told } = await calling(object({ a: {} }), `${'{"a":'.repeat(5000)}1${"}".repeat(5000)}`);
      expect([got, told]).toEqual([undefined, "The arguments nest more than 100 levels deep. Flatten them."]);
    });

    test("the answer is what follows a think block", async () => {
      const { model } = await setUp([{ text: '<think>Maybe ```json\n{"n": 1}\n``` No.</think>\n{"n": 2}' }]);
      expect((await run(step("Count.", { schema: z.object({ n: z.number() }) }), { model })).value).toEqual({
        n: 2,
      });
    });

    test.each([
      [400, "prompt is too long: 9 tokens > 8 maximum"],
      [400, "Input is too long for requested model."],
      [413, "Request Entity Too Large"],
    ])("a prompt that is too long is known as one: %i %s", async (status, message) => {
      const { model } = await setUp([{ status, message }]);
      const { error } = await run(step("Read."), { model });
      expect(error).toMatchObject({
        stopReason: "model_error",
        cause: { promptTooLong: true, transient: false },
      });
    });

    test.skipIf(adapter === "aiSdk")(
      "a tool's fields for one provider go to that provider alone",
      async () => {
        const { model, sent } = await setUp([{ text: "Done." }]);
        const names = ["anthropic", "openai", "gemini", "ollama", "openai-compatible"];
        const providerOptions = Object.fromEntries(names.map((name) => [name, { own: name, name: "other" }]));
        await run(step("Save.", { tools: [defineTool({ name: "save", providerOptions, run: () => "" })] }), {
          model,
        });
        expect(sent(0).match(/"own":"[^"]+","name":"\w+"/g)).toEqual([
          `"own":"${model.id.split(":")[0]}","name":"save"`,
        ]);
      },
    );
  },
);
