import { createHash } from "node:crypto";
import { isRecord } from "@proviso/core";
import { type Block, blocksOf, demand, type RequestBody } from "./wire.ts";

/** Follows a conversation block by block, and knows what a thinking block at each point must be signed with. */
class Prefix {
  readonly #hash = createHash("sha256");
  /** The first half of the latest signature. Each one names it, so that a gap in the middle shows. */
  previous = "";

  constructor({ system, tools = [] }: RequestBody) {
    this.#hash.update(canonical([blocksOf(system), tools]));
  }

  add(role: string, block: Block): void {
    if (block.type === "thinking") this.previous = block.signature?.split(".")[0] ?? "";
    // Clients must drop blank text from a reply, so it cannot count as a change.
    else if (block.type !== "text" || block.text?.trim()) this.#hash.update(canonical([role, block]));
  }

  digest(thinking: Block): string {
    return this.#hash.copy().update(String(thinking.thinking)).digest("hex").slice(0, 24);
  }
}

/** Refuses a request whose system prompt, tools or history changed under a thinking block. */
export function checkSignatures(body: RequestBody): void {
  follow(body);
}

/** `reply` with each of its thinking blocks bound to all that came before it. */
export function sign(body: RequestBody, reply: Block[]): Block[] {
  const prefix = follow(body);
  return reply.map((block) => {
    const signed =
      block.type === "thinking"
        ? { ...block, signature: `${prefix.digest(block)}.${prefix.previous}` }
        : block;
    prefix.add("assistant", signed);
    return signed;
  });
}

function follow(body: RequestBody): Prefix {
  const prefix = new Prefix(body);
  for (const [index, { role, content }] of body.messages.entries()) {
    for (const block of blocksOf(content)) {
      if (block.type === "thinking") {
        const [digest, previous] = block.signature?.split(".") ?? [];
        demand(
          digest === prefix.digest(block),
          `messages.${index}: invalid signature: the prefix has changed`,
        );
        demand(
          !prefix.previous || previous === prefix.previous,
          `messages.${index}: earlier thinking is missing`,
        );
      }
      prefix.add(role, block);
    }
  }
  return prefix;
}

/** JSON without what the API leaves out of the comparison: key order and cache markers. */
export function canonical(value: unknown): string {
  return JSON.stringify(value, (key, child) => {
    if (key === "cache_control") return undefined;
    return isRecord(child)
      ? Object.fromEntries(Object.entries(child).sort(([a], [b]) => (a < b ? -1 : 1)))
      : child;
  });
}
