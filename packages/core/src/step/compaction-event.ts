import { callOf, filesOf } from "../model/transcript.ts";
import type { EventBody } from "../trace/trace-events.ts";
import { type Compaction, compacted, replacedBy, type Transcript } from "./compaction.ts";
import { tokensIn } from "./size.ts";

type CompactionEvent = Extract<EventBody, { type: "compaction" }>;

/** What the trace says of a compaction. */
export function compactionEvent(
  before: Transcript,
  compaction: Compaction,
  reason: CompactionEvent["reason"],
): CompactionEvent {
  const { cuts, summary } = compaction;
  const results: CompactionEvent["results"] = [];
  let attachments = 0;
  for (const cut of cuts) {
    const part = before.messages[cut.at]?.content[cut.part];
    if (part) attachments += filesOf(part).length;
    if (part?.type === "tool_result")
      results.push({ callId: part.callId, name: callOf(before.messages, cut.at, part)?.name ?? "" });
  }
  const summarised = summary ? replacedBy(before, summary.upTo).length : 0;
  const tokensBefore = tokensIn(before.messages);
  const tokensAfter = tokensIn(compacted(before, compaction).messages);
  const names = [...new Set(results.map(({ name }) => name))].join(", ");
  const went = [
    results.length > 0 && `shortened ${counted(results.length, "result")} of ${names}`,
    attachments > 0 && `left out ${counted(attachments, "attachment")}`,
    summarised > 0 && `summarised ${counted(summarised, "message")}`,
  ];
  return {
    type: "compaction",
    reason,
    message: `${went.filter(Boolean).join("; ")} (about ${tokensBefore} tokens, now ${tokensAfter})`,
    results,
    attachments,
    summarised,
    tokensBefore,
    tokensAfter,
    ...(summary && { text: summary.text }),
  };
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
