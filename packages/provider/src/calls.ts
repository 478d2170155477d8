import { MAX_STORED_DEPTH, type Message, readJson, type ToolCallPart } from "@proviso/core";
import { Fold } from "./fold.ts";

/** Up to this many messages, to read them again costs less than to keep their ids. */
const FEW = 16;

const idsSoFar = new Fold<Set<string>>();

function noteIds(ids: Set<string>, messages: readonly Message[]): Set<string> {
  for (const { content } of messages)
    for (const part of content) if (part.type === "tool_call") ids.add(part.id);
  return ids;
}

/**
 * Names the calls of the reply to `messages`. The server's id is kept unless it is missing or taken: some servers
 * send none, and some count from zero in every reply.
 */
export function callIds(messages: readonly Message[]): (sent: unknown) => string {
  const given = new Set<string>();
  const all = () => noteIds(new Set(), messages);
  const taken =
    messages.length <= FEW ? all() : idsSoFar.of(messages, (ids, added) => !!noteIds(ids, added), all);
  const isTaken = (id: string) => given.has(id) || taken.has(id);
  return (sent) => {
    const isUsable = typeof sent === "string" && sent.trim() !== "" && !isTaken(sent);
    const id = isUsable ? sent : `call_${crypto.randomUUID().replaceAll("-", "")}`;
    given.add(id);
    return id;
  };
}

/** A call's arguments from their JSON. What cannot be read or stored is kept as text, so that the model can be told of it. */
export function readCall(json: string): Pick<ToolCallPart, "arguments" | "unquoted"> {
  if (json.trim() === "") return { arguments: {} };
  const written = readJson(json);
  if (written.fault !== undefined || written.depth > MAX_STORED_DEPTH) return { arguments: json };
  const { value, unquoted } = written;
  return { arguments: value ?? json, ...(unquoted.length > 0 && { unquoted }) };
}

/** The arguments alone of {@link readCall}. */
export function readArguments(json: string): unknown {
  return readCall(json).arguments;
}

/** A called name as providers take it back. They pass on one that a model made up, such as `functions.save`, and then refuse it. */
export function portableName(name: unknown): string {
  return (typeof name === "string" && name.slice(0, 64).replace(/[^\w-]/g, "_")) || "unnamed";
}
