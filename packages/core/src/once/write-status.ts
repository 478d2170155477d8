import type { BodyProgress } from "../context/durable.ts";

/** What became of a write. One that is `in_doubt` may or may not have taken effect. */
export type WriteStatus = "not_run" | "done" | "in_doubt";

/**
 * What is known of a write. Durable runs, stored conversations and toolset histories each build this from their own
 * lines.
 */
export interface WriteFacts {
  /** The store has the intent that is written just before a body starts, from this try or an earlier one. */
  hasIntent: boolean;
  /** How far the latest try got. It is absent if that try's process died. */
  progress?: BodyProgress | undefined;
  /** A try before the latest left the write in doubt. */
  wasCutOff?: boolean | undefined;
  /** What a person reported with `runs().settle` after the latest try. */
  settlement?: { tookEffect: boolean } | undefined;
}

/** The one place that says whether a write never ran, is done, or is in doubt. */
export function statusOfWrite({ hasIntent, progress, wasCutOff, settlement }: WriteFacts): WriteStatus {
  if (settlement) return settlement.tookEffect ? "done" : "not_run";
  switch (progress) {
    case "ended":
      return "done";
    case "started":
      return "in_doubt";
    case "none":
      // This try was refused before its body started, which does not clear the doubt that an earlier try left.
      return wasCutOff ? "in_doubt" : "not_run";
    case undefined:
      return hasIntent ? "in_doubt" : "not_run";
  }
}

/**
 * Whether a person must settle a write before the work around it can go on.
 * @param isRepeatable The write is harmless to start again, for example because it is idempotent.
 */
export function needsSettling(facts: WriteFacts, isRepeatable: boolean | undefined): boolean {
  return !isRepeatable && statusOfWrite(facts) === "in_doubt";
}
