import type { ToolCallPart } from "../model/message.ts";
import { readJson } from "../schema/json-text.ts";
import type { Limits } from "../settings/limits.ts";
import { oversize } from "./argument-size.ts";

/** A call's arguments as JSON, or what to tell the model. */
type Sent = { json: unknown; unquoted?: readonly string[]; correction?: undefined } | { correction: string };

/** Reads what a call carries. Arguments come as text where an adapter could not read or store them. */
export function readSent(
  { arguments: sent, unquoted }: Pick<ToolCallPart, "arguments" | "unquoted">,
  limits: Limits,
): Sent {
  const tooBig = oversize(sent, limits);
  if (tooBig) return { correction: tooBig };
  if (typeof sent !== "string" || !/^\s*[{[]/.test(sent)) return { json: sent, unquoted };
  const written = readJson(sent);
  if (written.fault === undefined)
    return readSent({ arguments: written.value, unquoted: written.unquoted }, limits);
  return {
    correction: `The arguments are not valid JSON, so none of them arrived: ${written.fault}\nFix them and call it again.`,
  };
}
