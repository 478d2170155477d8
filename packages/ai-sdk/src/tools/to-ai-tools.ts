import {
  type CallOptions,
  checkOptions,
  given,
  is,
  type ToolResult,
  type ToolSource,
  type Toolset,
  toolset,
} from "@proviso/core";
import { jsonSchema, type ModelMessage, type Tool } from "ai";
import { transcriptOf } from "./transcript.ts";

/** For whom, and under what rules, Proviso's tools run in the AI SDK's loop. */
export interface AiToolsOptions
  extends Pick<CallOptions, "caller" | "conversation" | "journal" | "locks" | "policy" | "approve"> {
  /** Fixes parameters by name, and hides them from the model. */
  bind?: Readonly<Record<string, unknown>>;
}

/** The calls of one `generateText` or `streamText`. */
interface Generation {
  tools: Toolset;
  /** The messages of its first step. */
  first: readonly ModelMessage[];
  /** The result that would have ended a step of Proviso's. */
  stop?: ToolResult;
}

/** An output that has files, which only `toModelOutput` can hand to a model. */
type WithFiles = { "~files": NonNullable<ToolResult["files"]>; text: string };

/** The AI SDK tells a model an error's `toString()`, which would put "Error:" before the words. */
class Correction extends Error {
  override toString(): string {
    return this.message;
  }
}

const RULES = {
  caller: is.anything,
  conversation: is.text,
  journal: is.anything,
  locks: is.anything,
  policy: is.object,
  approve: is.function,
  bind: is.object,
};

/**
 * Makes the AI SDK's `tools` of services, toolsets and defined tools. Every call is checked as in a step, and what a
 * contract refuses goes back to the model as a tool error.
 * @example streamText({ model, messages, tools: toAiTools([orders], { conversation: chatId, caller: { id: user.id } }) })
 */
export function toAiTools(
  sources: ToolSource | readonly ToolSource[],
  options: AiToolsOptions = {},
): Record<string, Tool> {
  checkOptions("toAiTools", options, RULES);
  const { bind, ...shared } = options;
  const all = toolset(sources, { bind });
  const generations = new WeakMap<object, Generation>();

  /** These tools may serve many users, so what they remember is kept with the message that began the work. */
  function generationOf(messages: readonly ModelMessage[]): Generation {
    const prompts = messages.filter(({ role }) => role === "user");
    const known = prompts.map((prompt) => generations.get(prompt)).findLast(Boolean);
    const isFirstStep = messages.at(-1)?.role === "user";
    if (known && (!isFirstStep || known.first === messages)) return known;
    const generation = { tools: toolset(all), first: messages };
    generations.set(prompts.at(-1) ?? messages, generation);
    return generation;
  }

  const entries = all.specs().map(({ name, description, inputSchema }): [string, Tool] => {
    const tool: Tool = {
      description,
      // It is given no validator, so that Proviso repairs the arguments and words the correction.
      inputSchema: jsonSchema(inputSchema),
      async needsApproval(input, { messages }) {
        const { tools, stop } = generationOf(messages);
        if (stop || shared.approve) return false;
        return tools.needsApproval(name, input, { ...shared, messages: transcriptOf(messages) });
      },
      async execute(input, { toolCallId, messages, abortSignal }) {
        const generation = generationOf(messages);
        if (generation.stop)
          throw new Correction(`${name} did not run, because the work has stopped: ${generation.stop.text}`);
        const approval = approvalOf(toolCallId, messages);
        const result = await generation.tools.call(name, input, {
          approve: () => approval !== undefined || { approved: false, reason: UNASKED },
          ...given(shared),
          ...given({ signal: abortSignal, key: shared.conversation && approval }),
          messages: transcriptOf(messages),
        });
        if (result.stopReason) generation.stop = result;
        if (!result.ok) throw new Correction(result.text);
        return outputOf(result);
      },
      toModelOutput({ output }) {
        if (typeof output === "string") return { type: "text", value: output };
        if (!Array.isArray(output?.["~files"])) return { type: "json", value: output };
        const { text, "~files": files } = output as WithFiles;
        const parts = files.map(({ data, mediaType, name: filename }) => ({
          type: "file" as const,
          data: { type: "data" as const, data },
          mediaType,
          filename,
        }));
        return { type: "content", value: [{ type: "text", text }, ...parts] };
      },
    };
    return [name, tool];
  });
  return Object.fromEntries(entries);
}

/** A call may come to need approval only once the calls before it in its turn have run. */
const UNASKED = "nobody has been asked yet. Call it again, alone, and they will be.";

/** The id of the approval by which the AI SDK is running a call. */
function approvalOf(toolCallId: string, messages: readonly ModelMessage[]): string | undefined {
  const last = messages.at(-1);
  const requests = messages.flatMap(({ role, content }) =>
    role === "assistant" && typeof content !== "string" ? content : [],
  );
  for (const part of last?.role === "tool" ? last.content : []) {
    if (part.type !== "tool-approval-response" || !part.approved) continue;
    const { approvalId } = part;
    const isIts = requests.some(
      (each) =>
        each.type === "tool-approval-request" &&
        each.approvalId === approvalId &&
        each.toolCallId === toolCallId,
    );
    if (isIts) return approvalId;
  }
  return undefined;
}

/** JSON, for a page to show, unless the model is to see something else: text that is scrubbed, cut or marked untrusted. */
function outputOf({ text, json, files }: ToolResult): unknown {
  if (files?.length) return { "~files": files, text } satisfies WithFiles;
  return typeof json === "object" && JSON.stringify(json) === text ? json : text;
}
