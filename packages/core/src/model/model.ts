import type { RequestUsage } from "../base/usage.ts";
import type { JsonSchema } from "../schema/json-schema.ts";
import type { AssistantMessage, Message } from "./message.ts";

/** A tool as the model sees it. */
export interface ToolSpec {
  name: string;
  description: string;
  inputSchema: JsonSchema;
  outputSchema?: JsonSchema;
  /** Further fields of the tool's definition, by the provider that is to be sent them. */
  providerOptions?: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
}

/** A piece of a reply that is still being written: text, or a part of the JSON of one call's arguments. */
export type Delta =
  { type: "text"; text: string } | { type: "tool_input"; callId: string; name: string; json: string };

/** One request. Through a step, only `messages` changes: it grows, until it is compacted. */
export interface ModelRequest {
  /** The label of the step that asks, or else of the loop, task or agent around it. No provider is sent it. */
  label?: string;
  system?: string;
  messages: readonly Message[];
  tools: readonly ToolSpec[];
  /** An object schema for the final text to fit. Given only when {@link Model.supportsOutput} accepted it. */
  output?: JsonSchema;
  /** Fires when the reply is no longer wanted. */
  signal: AbortSignal;
  /** Given when someone is watching the run. A model that can stream then does, and still gives the whole reply. */
  onDelta?(delta: Delta): void;
  /** The run's `redact`, for a model that keeps its replies somewhere. The request has been through it already. */
  redact?(text: string): string;
}

/** The model's answer to one request. */
export interface ModelReply extends Pick<AssistantMessage, "content" | "native"> {
  /** `"paused"` asks for another request with this reply appended. A truncated or refused reply is never acted on. */
  finish: "complete" | "paused" | "truncated" | "refused";
  /** The provider's explanation of a truncation or refusal. */
  detail?: string;
  /** It was truncated because the context window filled, and not by the limit on its own length. */
  windowFull?: boolean;
  /** Left out if the provider did not say, since a budget must not take that for zero. */
  usage?: RequestUsage;
}

/** What Proviso needs from a provider. */
export interface Model {
  /** The name in plans, traces and cache keys, such as `"anthropic:claude-sonnet-5-5"`. */
  readonly id: string;
  /** Whatever else shapes answers, for cache keys. Never a secret. */
  readonly settings?: Readonly<Record<string, unknown>>;
  /** It reaches no provider, so tests may use it while real requests are forbidden. */
  readonly offline?: boolean;
  /** Whether the provider can hold its text to this schema. If not, the model is given a final-answer tool. */
  supportsOutput?(schema: JsonSchema): boolean;
  /** Makes one request, with no retries. Throws `ModelError` for a provider's failure. */
  generate(request: ModelRequest): Promise<ModelReply>;
}
