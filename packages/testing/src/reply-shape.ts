import { given, isRecord, misconfigured } from "@proviso/core";

const REPLY_KEYS = ["text", "toolCalls", "value", "usage"];
/** A call's `id` does no harm, though the model makes its own. */
const CALL_KEYS = ["name", "arguments", "id"];

const SHAPES =
  'A reply is text, { text }, { toolCalls: [{ name: "find", arguments: { id: 7 } }] }, { value } or an Error. Wrap a typed answer in { value }.';

/** Throws for a reply in any other shape, such as another framework's, since a part of it would be dropped unseen. */
export function checkReply(reply: unknown, name: string): void {
  const fault = faultIn(reply);
  if (fault) throw misconfigured(`scriptedModel: ${name} ${fault}. ${SHAPES}`);
}

function faultIn(reply: unknown): string | undefined {
  if (typeof reply === "string" || reply instanceof Error) return undefined;
  if (!isRecord(reply)) return `is ${Array.isArray(reply) ? "a list" : String(reply)}`;
  const stray = strayKeys(reply, REPLY_KEYS);
  if (stray) return `has ${stray}`;
  const { text, toolCalls, value } = reply;
  if (text === undefined && toolCalls === undefined && value === undefined) return "is empty";
  if (text !== undefined && text !== null && typeof text !== "string")
    return "has a text that is not a string";
  if (toolCalls === undefined) return undefined;
  if (!Array.isArray(toolCalls)) return "has toolCalls that are not a list";
  if (value !== undefined && toolCalls.length > 0)
    return "has both a value and toolCalls, which take a reply each";
  return toolCalls.map(faultInCall).find(Boolean);
}

function faultInCall(call: unknown): string | undefined {
  if (!isRecord(call)) return "has a tool call that is not an object";
  const stray = strayKeys(call, CALL_KEYS);
  if (stray) return `has a tool call with ${stray}`;
  return typeof call.name === "string" ? undefined : "has a tool call with no name";
}

function strayKeys(record: object, known: readonly string[]): string | undefined {
  const strays = Object.keys(given(record)).filter((key) => !known.includes(key));
  if (strays.length === 0) return undefined;
  return `the unknown ${strays.length === 1 ? "key" : "keys"} ${strays.map((key) => `"${key}"`).join(", ")}`;
}
