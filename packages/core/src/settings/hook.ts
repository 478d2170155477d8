import type { Rule } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";
import type { Usage } from "../base/usage.ts";
import type { Message } from "../model/message.ts";
import type { ModelReply, ModelRequest } from "../model/model.ts";
import type { TraceEvent } from "../trace/trace-events.ts";

/** A tool call as the model made it. */
interface ToolCallInfo {
  id: string;
  name: string;
  arguments: unknown;
}

/** Watches a run, and may end it. Each method is optional, and one that throws ends the run with `error`. */
export interface Hook {
  /** Before each request, retries included. */
  beforeModel?(request: ModelRequest, model: string): unknown;
  /** After each reply, before it is acted on. A reply from a journal is left out. */
  afterModel?(reply: ModelReply, model: string): unknown;
  /** Before a call is checked. */
  beforeTool?(call: ToolCallInfo): unknown;
  /** `text` is what the model will be told. */
  afterTool?(call: ToolCallInfo, result: { ok: boolean; text: string; value?: unknown }): unknown;
  /** Asked before each request. To end the run, it gives the stop reason. */
  stop?(state: {
    usage: Usage;
    messages: readonly Message[];
  }): string | undefined | Promise<string | undefined>;
  /** Given each trace event as it happens. It is not waited for. */
  onEvent?(event: TraceEvent, run: { id: string }): void;
}

const METHODS = ["beforeModel", "afterModel", "beforeTool", "afterTool", "stop", "onEvent"] as const;

export const isHooks: Rule = [
  `a list of objects, each with one or more of the methods ${METHODS.join(", ")}`,
  (value) =>
    Array.isArray(value) &&
    value.every((hook) => isRecord(hook) && METHODS.some((method) => typeof hook[method] === "function")),
];
