import type { Message } from "@proviso/core";
import { type Asked, hashOf } from "./exchange.ts";

/** For each message, its id, and that of the request that ends with it after each earlier request. */
const known = new WeakMap<Message, { id: string; after: Map<string, string> }>();

/** The name under which a file holds a value. */
function idOf(kind: string, value: unknown): string {
  return `${kind}-${hashOf(value).slice(0, 12)}`;
}

export function messageId(message: Message): string {
  return entryOf(message).id;
}

/**
 * The id of a request's setup, and then of each request that its transcript begins with, so the last is its own.
 * Every send of a chat has all the earlier messages, and none is hashed again.
 */
export function idsOf({ messages, ...setup }: Asked): string[] {
  const ids = [idOf("setup", setup)];
  for (const message of messages) {
    const before = ids.at(-1) as string;
    const { id, after } = entryOf(message);
    if (!after.has(before)) after.set(before, idOf("request", [before, id]));
    ids.push(after.get(before) as string);
  }
  return ids;
}

/** What a request is looked up by. */
export function requestId(asked: Asked): string {
  return idsOf(asked).at(-1) as string;
}

function entryOf(message: Message) {
  let entry = known.get(message);
  if (entry) return entry;
  entry = { id: idOf(message.role, message), after: new Map<string, string>() };
  known.set(message, entry);
  return entry;
}
