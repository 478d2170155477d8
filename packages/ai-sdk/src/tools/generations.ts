import { type Toolset, toolset } from "@proviso/core";
import type { ModelMessage } from "ai";
import { assistantParts } from "./transcript.ts";

/** The calls of one `generateText` or `streamText`. */
interface Generation {
  /** It is this generation's alone, since it holds the history. */
  tools: Toolset;
  callIds: Set<string>;
  /** Why a step of Proviso's would have ended, in words for the model. */
  stop?: string;
}

/**
 * Tells apart the generations that share some tools, which the AI SDK does not name to a tool. It passes the same objects
 * from step to step, so a generation is known by the inputs of its earlier calls.
 */
export class Generations {
  /** By the input of each call, and by the list of messages that the calls of one step share. */
  readonly #byObject = new WeakMap<object, Generation>();
  readonly #byPrompt = new WeakMap<ModelMessage, Generation>();

  constructor(private readonly tools: Toolset) {}

  /** The generation that a call belongs to. */
  of(input: unknown, { toolCallId, messages }: { toolCallId: string; messages: ModelMessage[] }): Generation {
    const prompt = messages.findLast(({ role }) => role === "user");
    const generation = this.#byObject.get(messages) ??
      this.#earlier(messages, prompt) ?? { tools: toolset(this.tools), callIds: new Set() };
    generation.callIds.add(toolCallId);
    this.#byObject.set(messages, generation).set(Object(input), generation);
    if (prompt) this.#byPrompt.set(prompt, generation);
    return generation;
  }

  #earlier(messages: ModelMessage[], prompt: ModelMessage | undefined): Generation | undefined {
    const calls = assistantParts(messages).filter((part) => part.type === "tool-call");
    const known = calls.map(({ input }) => this.#byObject.get(Object(input))).findLast(Boolean);
    if (known) return known;
    // A program that answers an approval has only copies of the calls, but still has its own prompt.
    const paused = prompt && this.#byPrompt.get(prompt);
    return calls.some(({ toolCallId }) => paused?.callIds.has(toolCallId)) ? paused : undefined;
  }
}
