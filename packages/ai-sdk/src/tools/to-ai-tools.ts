import {
  type CallOptions,
  checkOptions,
  given,
  is,
  isCaller,
  type ToolResult,
  type ToolSource,
  toolset,
} from "@proviso/core";
import { jsonSchema, type ModelMessage, type Tool } from "ai";
import { Generations } from "./generations.ts";
import { assistantParts, transcriptOf } from "./transcript.ts";

/** For whom, and under what rules, Proviso's tools run in the AI SDK's loop. */
export interface AiToolsOptions
  extends Pick<CallOptions, "caller" | "conversation" | "journal" | "locks" | "policy" | "approve"> {
  /** Fixes parameters by name, and hides them from the model. */
  bind?: Readonly<Record<string, unknown>>;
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
  caller: isCaller,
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
  const generations = new Generations(all);

  const entries = all.specs().map(({ name, description, inputSchema }): [string, Tool] => {
    const tool: Tool = {
      description,
      // It is given no validator, so that Proviso repairs the arguments and words the correction.
      inputSchema: jsonSchema(inputSchema),
      async needsApproval(input, { toolCallId, messages }) {
        const { tools, stop } = generations.of(input, { toolCallId, messages });
        if (stop !== undefined || shared.approve) return false;
        return tools.needsApproval(name, input, { ...shared, messages: transcriptOf(messages) });
      },
      async execute(input, { toolCallId, messages, abortSignal }) {
        const generation = generations.of(input, { toolCallId, messages });
        if (generation.stop !== undefined)
          throw new Correction(`${name} did not run, because the work has stopped: ${generation.stop}`);
        const approval = approvalOf(toolCallId, messages);
        const result = await generation.tools.call(name, input, {
          approve: () => approval !== undefined || { approved: false, reason: UNASKED },
          ...given(shared),
          ...given({ signal: abortSignal, key: shared.conversation && approval }),
          messages: transcriptOf(messages),
        });
        // In a step, the model would never see the message of an error that ends the run.
        if (result.stopReason === "tool_error") {
          generation.stop = `${name} failed.`;
          throw new Correction(`${name} failed, and the work has stopped.`, {
            cause: new Error(result.text),
          });
        }
        if (result.stopReason) generation.stop = result.text;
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
  const requests = assistantParts(messages);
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
