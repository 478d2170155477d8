import type { Message } from "@proviso/core";
import { parseJson } from "@proviso/core";
import { Fold } from "./fold.ts";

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
  const taken = idsSoFar.of(
    messages,
    (ids, added) => !!noteIds(ids, added),
    () => noteIds(new Set(), messages),
  );
  const isTaken = (id: string) => given.has(id) || taken.has(id);
  return (sent) => {
    const isUsable = typeof sent === "string" && sent.trim() !== "" && !isTaken(sent);
    const id = isUsable ? sent : `call_${crypto.randomUUID().replaceAll("-", "")}`;
    given.add(id);
    return id;
  };
}

/** A call's arguments from their JSON. Broken JSON is kept as text, so that the model can be told of it. */
export function readArguments(json: string): unknown {
  return json.trim() === "" ? {} : (parseJson(json) ?? json);
}
