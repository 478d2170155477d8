// A journal, a stored conversation, a toolset's history and the cache all give outcomes of work that does not run. What
// follows from that for the guards and for `redact` is in this file alone.
import { Halt, type ProvisoError } from "../base/errors.ts";
import type { Usage } from "../base/usage.ts";
import type { CallCodec } from "../context/call-codec.ts";
import { type Context, startWrite } from "../context/context.ts";
import type { Operation } from "../context/durable.ts";
import type { Writer } from "../context/events.ts";
import { noteHandedOver } from "../provenance/model-text.ts";
import type { Settings } from "../settings/settings.ts";
import { type GuardNotes, withUid } from "./guard-notes.ts";

/** An outcome as a store has it. A tool's may have both a value and an error, with which it ended its run. */
export interface StoredOutcome extends GuardNotes {
  value?: unknown;
  error?: ProvisoError | undefined;
  usage?: Partial<Usage>;
}

type Work<T> = Pick<Operation<T>, "kind" | "name" | "load" | "scrubbed" | "conversation">;

/** Gives a stored outcome in place of doing the work, or throws its error. */
export async function giveAgain<T>(
  work: Work<T>,
  outcome: StoredOutcome,
  context: Context,
  codec: CallCodec,
): Promise<T> {
  const { kind, name } = work;
  const { error, usage } = outcome;
  if (usage) context.emit({ type: "usage", usage, isRecalled: true });
  bringBack(outcome, context, codec);
  context.emit({ type: "outcome_reused" });
  context.span.emit({ type: "replay", kind, name });
  if (error && outcome.value === undefined) throw error;
  const value = await work.load(outcome.value, error);
  // A step says that a model wrote its value, but the steps inside a task have been skipped. Outcomes from before
  // `hasReadUntrusted` was stored show only that they had steps.
  if (kind === "task" && (outcome.hasReadUntrusted || outcome.calls?.length || usage?.requests))
    noteHandedOver(context, value, work.conversation);
  // The outcome was scrubbed by the `redact` of its own time, which a deploy may have added to since.
  const { scrub } = context.settings;
  return scrub && work.scrubbed ? work.scrubbed(value, scrub) : value;
}

/**
 * Tells the features around some work all that they would have been told if it had run.
 * @param isRestored The calls were this run's own, as a cache's were not, so `maxCalls` and `dedupe` count them.
 */
export function bringBack(notes: GuardNotes, context: Context, codec: CallCodec, isRestored = true): void {
  const { calls = [], writes = [] } = notes;
  checkNotMocked(writes, context.settings);
  for (const writer of writes) startWrite(context, writer, true)();
  for (const stored of calls) {
    if (stored.uid && context.root.storedCalls?.has(stored.uid)) continue;
    const call = codec.load(stored);
    context.emit({ type: "call_ended", call: call.uid ? withUid(call, context) : call, isRestored });
  }
  if (notes.hasReadUntrusted) context.emit({ type: "untrusted_history" });
  if (notes.isDegraded) context.emit({ type: "degraded" });
}

/** Throws if a write that was mocked would now be taken for a real one. */
export function checkNotMocked(writes: readonly Writer[], { toolMocks }: Settings): void {
  const mocked = writes.find(({ isMocked, spec }) => isMocked && !toolMocks?.has(spec.name));
  if (mocked)
    throw new Halt(
      "configuration",
      `${mocked.spec.name} was mocked when this work was stored, so it never ran, and would not run now. Use another id, or delete this one with runs().remove.`,
    );
}
