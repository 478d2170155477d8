import { isRecord } from "../base/type-guards.ts";
import { put } from "../schema/json-schema.ts";
import { plainCopy } from "../schema/plain-copy.ts";
import type { ToolCall } from "./tool-call.ts";

/** Keeps the arguments by name for the history, as they are before any predicate or body can change them. */
export function recordInput({ tool, input, record }: ToolCall): undefined {
  const named: Record<string, unknown> = {};
  const isNamed = isRecord(input) && !(input instanceof Date || input instanceof Map || input instanceof Set);
  for (const [name, value] of Object.entries(isNamed ? input : { input }))
    if (!Object.hasOwn(tool.bound, name)) put(named, name, plainCopy(value));
  record.input = Object.assign(named, tool.bound);
  record.parameter = tool.loneParameter;
}
