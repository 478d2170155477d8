import { isPlainData } from "../base/plain-data.ts";
import { isRecord } from "../base/type-guards.ts";
import { hasMatch } from "../redaction/redact.ts";
import { put } from "../schema/json-schema.ts";
import { plainCopy } from "../schema/plain-copy.ts";
import type { ToolCall } from "./tool-call.ts";

/** Keeps the arguments by name for the history, as they are before any predicate or body can change them. */
export function recordInput({ tool, input, record, context }: ToolCall): undefined {
  const named: Record<string, unknown> = {};
  const isNamed = isRecord(input) && !(input instanceof Date || input instanceof Map || input instanceof Set);
  const fields: Record<string, unknown> = isNamed ? input : { input };
  for (const name of Object.keys(fields))
    if (!Object.hasOwn(tool.bound, name)) put(named, name, plainCopy(fields[name]));
  record.input = Object.assign(named, tool.bound);
  const { scrub } = context.settings;
  const isSecret = (name: string) =>
    scrub && isPlainData(tool.bound[name]) && hasMatch(tool.bound[name], scrub);
  if (scrub) record.secrets = Object.keys(tool.bound).filter(isSecret);
  record.parameter = tool.loneParameter;
  if (tool.options.grounds === false) record.untrustedAt = [""];
}
