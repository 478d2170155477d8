import type { JsonSchema, Message } from "@proviso/core";
import { type Asked, canonical } from "./exchange.ts";
import type { Place } from "./first-wording.ts";
import { meaningOf } from "./schema-meaning.ts";
import { placeOf, type Wording } from "./wording.ts";

/**
 * Knows which texts differ only in Proviso's wording, and which schemas only in layout. Of each such group it says the
 * first that it met in place of the others, so that two requests can be compared as they are.
 */
export class Phrasebook {
  readonly #byText = new Map<string, string>();
  readonly #byOwnWords = new Map<string, string>();
  readonly #bySchema = new Map<string, JsonSchema>();
  readonly #byMeaning = new Map<string, JsonSchema>();

  constructor(private readonly wording: Wording) {}

  restate({ system, tools, output, messages }: Asked): Asked {
    return {
      // A step with no system prompt of its own may be given one, or not.
      system: this.#text(system ?? "", "system") || undefined,
      tools: tools.map(({ name, description, inputSchema, outputSchema }) => ({
        name,
        description: this.#text(description, "description"),
        inputSchema: this.#schema(inputSchema),
        outputSchema: outputSchema && this.#schema(outputSchema),
      })),
      output: output && this.#schema(output),
      messages: messages.map((message) => {
        const content = message.content.map((part) =>
          "text" in part ? { ...part, text: this.#text(part.text, placeOf(part, message)) } : part,
        );
        return { role: message.role, content } as Message;
      }),
    };
  }

  #text(text: string, place: Place): string {
    return kept(this.#byText, `${place} ${text}`, () =>
      kept(this.#byOwnWords, this.wording.gistOf(text, place), () => text),
    );
  }

  #schema(schema: JsonSchema): JsonSchema {
    return kept(this.#bySchema, canonical(schema), () =>
      kept(this.#byMeaning, meaningOf(schema), () => schema),
    );
  }
}

function kept<T>(map: Map<string, T>, key: string, make: () => T): T {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as T;
}
