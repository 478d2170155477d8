import { misconfigured } from "../base/errors.ts";
import { is } from "../base/options.ts";
import type { RequestUsage } from "../base/usage.ts";
import { MAX_STORED_DEPTH, nestsBeyond, storable } from "../schema/json-text.ts";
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
  const content = reply.content.map((part) =>
    part.type === "tool_call" && nestsBeyond(part.arguments, MAX_STORED_DEPTH)
      ? { ...part, arguments: storable(part.arguments) }
      : part,
  );
  const checked = { ...reply, content };
  // One count that is not a number would spoil every total after it, and no budget would ever be reached.
  if (checked.usage && hasValidCounts(checked.usage)) return checked;
  const { usage: _, ...uncounted } = checked;
  return uncounted;
}

function hasValidCounts(usage: RequestUsage): boolean {
  const areCounts = (counts: object, except: string) =>
    Object.keys(counts).every(
      (name) => name === except || is.amount[1]((counts as Record<string, unknown>)[name] ?? 0),
    );
  return areCounts(usage, "parts") && (usage.parts ?? []).every((part) => areCounts(part, "model"));
}
