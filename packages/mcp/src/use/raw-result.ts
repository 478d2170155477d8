// The SDK refuses a whole list for one odd tool, and a whole result for one odd block. So it is shown an empty one, and
// Proviso reads what the server sent.
import { isRecord } from "@proviso/core";

const RAW = "proviso/raw";

/** Changes a message that has come, before the SDK checks it. */
export function setResultAside(message: object): void {
  const { result } = message as { result?: unknown };
  if (!isRecord(result)) return;
  const { tools, content, structuredContent, isError, nextCursor, ...rest } = result;
  if (tools === undefined && content === undefined && structuredContent === undefined) return;
  const emptied = tools === undefined ? { content: [] } : { tools: [] };
  Object.assign(message, { result: { ...rest, ...emptied, [RAW]: result } });
}

/** What the server sent, from what the SDK gives. */
export function rawResult(result: object): Record<string, unknown> {
  return Reflect.get(result, RAW) ?? result;
}
