import { misconfigured } from "../base/errors.ts";
import { is } from "../base/options.ts";
import type { ModelReply } from "./model.ts";

const FINISHES: readonly ModelReply["finish"][] = ["complete", "paused", "truncated", "refused"];

/** What a model gave, as a reply that the loop can act on. Throws if it is not one. */
export function checkReply(reply: ModelReply, model: string): ModelReply {
  // A provider's own word, such as "length", must not pass for a reply that is whole.
  if (!Array.isArray(reply?.content) || !FINISHES.includes(reply.finish)) {
    throw misconfigured(
      `${model}: generate must give { content, finish }, where finish is "${FINISHES.join('" or "')}".`,
    );
  }
  // One count that is not a number would spoil every total after it, and no budget would ever be reached.
  if (Object.values(reply.usage ?? {}).every((count) => is.amount[1](count ?? 0))) return reply;
  const { usage: _usage, ...uncounted } = reply;
  return uncounted;
}
