import { type AssistantMessage, given, ModelError, type ModelReply } from "@proviso/core";
import { endedEarly, portableName, readArguments, readCall } from "@proviso/provider";
import { asInput } from "./prompt.ts";
import type { AssistantPart, Content, Generated } from "./specification.ts";

/** What servers call an ordinary end, where their provider does not know the word. */
const ENDED = /^(eos|eos_token|end|end_turn|stop_sequence|completed?)$/i;

/** A reply in which each call that we are to run has an id of its own. */
export function namedCalls(generated: Generated, nameCall: (sent: unknown) => string): Generated {
  const content = generated.content.map((part) =>
    part.type === "tool-call" && !part.providerExecuted
      ? { ...part, toolCallId: nameCall(part.toolCallId) }
      : part,
  );
  return { ...generated, content };
}

/** A whole reply, with its reasoning kept to be sent back. */
export function toReply(
  generated: Generated,
  provider: string,
  marks: { provider: string; seal?: string },
): ModelReply {
  const content = generated.content.flatMap((part): AssistantMessage["content"] => {
    if (part.type === "text") return part.text ? [{ type: "text", text: part.text }] : [];
    if (part.type !== "tool-call" || part.providerExecuted) return [];
    const { toolCallId: id, toolName: name, input } = part;
    return [{ type: "tool_call", id, name, ...readCall(input) }];
  });
  // A transcript is plain JSON, so that a journal gives back the same.
  const native = JSON.parse(JSON.stringify(generated.content.flatMap(toPromptPart)));
  return {
    content,
    native: { ...marks, content: native },
    ...finishOf(generated, provider),
    ...usageOf(generated),
  };
}

/** A provider knows its own parts again by their metadata, such as the signature of reasoning. */
function toPromptPart(part: Content): AssistantPart[] {
  const providerOptions = part.providerMetadata;
  switch (part.type) {
    case "text":
      return part.text.trim() ? [{ type: "text", text: part.text, providerOptions }] : [];
    case "reasoning":
      return [{ type: "reasoning", text: part.text, providerOptions }];
    case "custom":
      return [{ type: "custom", kind: part.kind, providerOptions }];
    case "tool-call": {
      const { type, toolCallId, toolName, providerExecuted } = part;
      const input = asInput(readArguments(part.input));
      return [
        {
          type,
          toolCallId,
          toolName: providerExecuted ? toolName : portableName(toolName),
          input,
          providerExecuted,
          providerOptions,
        },
      ];
    }
    case "tool-result": {
      const { type, toolCallId, toolName, isError, result: value } = part;
      const output = isError ? { type: "error-json" as const, value } : { type: "json" as const, value };
      return part.preliminary ? [] : [{ type, toolCallId, toolName, output, providerOptions }];
    }
    case "file":
    case "reasoning-file": {
      if (part.data.type !== "data") return [];
      const { data } = part.data;
      const base64 = typeof data === "string" ? data : Buffer.from(data).toString("base64");
      return [
        { type: part.type, mediaType: part.mediaType, data: { type: "data", data: base64 }, providerOptions },
      ];
    }
    default:
      return [];
  }
}

function finishOf({ finishReason, providerMetadata, content }: Generated, provider: string) {
  const { unified, raw } = finishReason;
  const finished = (finish: ModelReply["finish"], detail?: string) => ({ finish, ...given({ detail }) });
  if (raw === "pause_turn") return finished("paused");
  if (unified === "stop" || unified === "tool-calls") return finished("complete");
  if (raw === "model_context_window_exceeded")
    return finished("truncated", "The model's context window is full. Send less, or split the step.");
  if (unified === "length") {
    const advice = "Raise it with fromAiModel(model, { maxTokens }).";
    return finished("truncated", `The reply reached its limit of tokens. ${advice}`);
  }
  if (unified === "content-filter") {
    const said = content.map((part) => (part.type === "text" ? part.text : "")).join("");
    return finished("refused", Object(providerMetadata?.anthropic?.stopDetails).explanation ?? (said || raw));
  }
  if (unified === "other" && ENDED.test(raw ?? "")) return finished("complete");
  if (unified === "other" && raw === undefined) throw endedEarly(provider);
  // Whatever cut the reply short, none of it may pass for whole.
  throw new ModelError(`${provider} ended its reply with "${raw ?? unified}".`, {
    transient: unified !== "other",
  });
}

function usageOf({ usage }: Generated): Pick<ModelReply, "usage"> {
  const { inputTokens: input, outputTokens: output } = usage;
  if (input.total === undefined && output.total === undefined) return {};
  return {
    usage: {
      inputTokens: input.total ?? 0,
      outputTokens: output.total ?? 0,
      cacheReadTokens: input.cacheRead ?? 0,
      cacheWriteTokens: input.cacheWrite ?? 0,
      reasoningTokens: output.reasoning ?? 0,
    },
  };
}
