import { fingerprint } from "../schema/fingerprint.ts";
import type { Message } from "./message.ts";

/** For each message, the digest of the history that it was last seen to end, and of the history before it. */
const known = new WeakMap<Message, { before: string; digest: string }>();

/** A hash of a transcript's content. Each message is read once, however often the transcript grows and is hashed again. */
export function digestOfHistory(messages: readonly Message[]): string {
  let digest = "";
  for (const message of messages) {
    let link = known.get(message);
    if (link?.before !== digest) {
      link = { before: digest, digest: fingerprint([digest, message]) };
      known.set(message, link);
    }
    digest = link.digest;
  }
  return digest;
}
