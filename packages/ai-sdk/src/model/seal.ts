import { fingerprint, type Message, type ModelRequest } from "@proviso/core";

const digests = new WeakMap<object, string>();

function digestOf(value: object): string {
  const digest = digests.get(value) ?? fingerprint(value);
  digests.set(value, digest);
  return digest;
}

/**
 * A digest of what a request has sent so far. Claude signs its reasoning over all that came before it, and refuses the
 * request if any of that has changed, as it does when a step has other tools or a conversation a new system prompt.
 */
export class Seal {
  value: string;

  constructor({ system, tools }: ModelRequest) {
    this.value = fingerprint([system, tools.map(digestOf)]);
  }

  /** Adds the next message, and says whether its reasoning was signed over just what has been sent before it. */
  add(message: Message, mayKeep: boolean): boolean {
    const keeps = mayKeep && message.role === "assistant" && message.native?.seal === this.value;
    this.value = fingerprint([this.value, digestOf(message), keeps]);
    return keeps;
  }
}
