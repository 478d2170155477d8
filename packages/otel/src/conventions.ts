import type { Attributes } from "@opentelemetry/api";
import { type EventOf, type TraceEvent, toText } from "@proviso/core";
import { inputMessages, outputMessage } from "./messages.ts";

/** An event as attributes. Whatever a user, model or tool may have written is `content`, and is made only if wanted. */
export interface Notes {
  facts?: Attributes;
  content?(): Attributes;
}

const OPERATION = "gen_ai.operation.name";
/** The stages in which a model decides what happens. The rest are control flow, which the conventions do not cover. */
const AGENT_KINDS = new Set(["step", "branch", "agent"]);

/** The conventions' names for providers, where they are not the first half of a model's id. */
const PROVIDER_NAMES = new Map([
  ["gemini", "gcp.gemini"],
  ["mistral", "mistral_ai"],
  ["xai", "x_ai"],
  ["azure", "azure.ai.openai"],
]);

function providerName(provider: string, model: string): string {
  if (provider !== "anthropic") return PROVIDER_NAMES.get(provider) ?? provider;
  return /(^|\.)anthropic\.|^arn:aws/.test(model)
    ? "aws.bedrock"
    : model.includes("@")
      ? "gcp.vertex_ai"
      : provider;
}

/** The span that an event opens. */
export function opening(event: TraceEvent): Notes & { name: string } {
  switch (event.type) {
    case "run_start":
      return {
        name: "invoke_workflow",
        facts: { [OPERATION]: "invoke_workflow", "proviso.run.id": event.id },
      };
    case "stage_start": {
      const { kind, label } = event;
      const isAgent = AGENT_KINDS.has(kind);
      const agent = isAgent && { [OPERATION]: "invoke_agent", "gen_ai.agent.name": label };
      const name = [isAgent ? "invoke_agent" : kind, label].filter(Boolean).join(" ");
      return { name, facts: { ...agent, "proviso.stage.kind": kind } };
    }
    case "model_start": {
      const [, provider = "unknown", model = ""] = /^(?:([^:]+):)?(.*)$/s.exec(event.model) ?? [];
      const { system, messages } = event;
      return {
        name: `chat ${model}`,
        facts: {
          [OPERATION]: "chat",
          "gen_ai.provider.name": providerName(provider, model),
          "gen_ai.request.model": model,
        },
        content: () => ({
          "gen_ai.system_instructions": system && toText([{ type: "text", content: system }]),
          "gen_ai.input.messages": toText(messages.flatMap(inputMessages)),
        }),
      };
    }
    case "tool_start":
      return {
        name: `execute_tool ${event.name}`,
        facts: {
          [OPERATION]: "execute_tool",
          "gen_ai.tool.name": event.name,
          "gen_ai.tool.call.id": event.callId,
          "gen_ai.tool.type": "function",
        },
        content: () => ({ "gen_ai.tool.call.arguments": toText(event.arguments) }),
      };
    default:
      return { name: event.type.replace(/_start$/, "") };
  }
}

/** What the end of a span adds to it. */
export function closing(event: TraceEvent): Notes & { failure?: { type: string; message?: string } } {
  switch (event.type) {
    case "run_end":
    case "stage_end": {
      const { stopReason: type, error: message } = event;
      return {
        facts: { "proviso.stop_reason": type },
        failure: type === "done" || type === "needs_approval" ? undefined : { type, message },
      };
    }
    case "model_end":
      return event.reply
        ? replyNotes(event.reply, event.usd)
        : { failure: { type: "model_error", message: event.error } };
    case "tool_end":
      return event.ok
        ? { content: () => ({ "gen_ai.tool.call.result": event.text }) }
        : { failure: { type: "tool_error", message: event.text } };
    default:
      return {};
  }
}

function replyNotes(reply: NonNullable<EventOf<"model_end">["reply"]>, usd: number | undefined): Notes {
  const { usage = {}, finish, content } = reply;
  const complete = content.some(({ type }) => type === "tool_call") ? "tool_call" : "stop";
  const reason = { complete, truncated: "length", refused: "content_filter", paused: "paused" }[finish];
  return {
    facts: {
      "gen_ai.response.finish_reasons": [reason],
      "gen_ai.usage.input_tokens": usage.inputTokens,
      "gen_ai.usage.output_tokens": usage.outputTokens,
      "gen_ai.usage.cache_read.input_tokens": usage.cacheReadTokens,
      "gen_ai.usage.cache_write.input_tokens": usage.cacheWriteTokens,
      "gen_ai.usage.reasoning.output_tokens": usage.reasoningTokens,
      "proviso.usd": usd,
    },
    content: () => ({ "gen_ai.output.messages": toText([outputMessage(content, reason)]) }),
  };
}

/** Only these fields of a single event are known to hold no content, so a new field is left out until it is listed. */
const FACTS = new Set([
  "kind",
  "state",
  "rule",
  "method",
  "enforced",
  "name",
  "attempt",
  "waitMs",
  "isFallback",
  "reason",
  "summarised",
  "tokensBefore",
  "tokensAfter",
]);

/** An event that opens and closes nothing, such as a violation. */
export function moment({
  type: _type,
  span: _span,
  parent: _parent,
  time: _time,
  ...fields
}: TraceEvent): Notes {
  const attributes = (areFacts: boolean) =>
    Object.fromEntries(
      Object.entries(fields)
        .filter(([name, value]) => FACTS.has(name) === areFacts && value !== undefined)
        .map(([name, value]) => [
          `proviso.${name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`)}`,
          typeof value === "number" || typeof value === "boolean" ? value : toText(value),
        ]),
    );
  return { facts: attributes(true), content: () => attributes(false) };
}
