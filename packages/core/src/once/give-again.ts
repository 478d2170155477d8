// A journal, a stored conversation, a toolset's history and the cache can all give a stored outcome instead of running
// the work. This file is the one place that updates the guards and applies `redact` when they do.
import { Halt, type ProvisoError } from "../base/errors.ts";
import type { Usage } from "../base/usage.ts";
import type { CallCodec } from "../context/call-codec.ts";
import type { Context } from "../context/context.ts";
import type { Operation } from "../context/durable.ts";
import { startWrite } from "../context/start-write.ts";
import { noteHandedOver, throwHandedOver } from "../provenance/model-text.ts";
import type { Settings } from "../settings/settings.ts";
import { type GuardNotes, withUid } from "./guard-notes.ts";

/** An outcome as a store keeps it. A tool call whose result ended its run has both a `value` and an `error`. */
export interface StoredOutcome extends GuardNotes {
  value?: unknown;
  error?: ProvisoError | undefined;
  usage?: Partial<Usage>;
}

type Loadable<T> = Pick<Operation<T>, "kind" | "name" | "load" | "scrubbed" | "conversation">;

/** Gives a stored outcome in place of doing the work, or throws its error. */
export async function giveAgain<T>(
  work: Loadable<T>,
  outcome: StoredOutcome,
  context: Context,
  codec: CallCodec,
): Promise<T> {
  const { kind, name } = work;
  const { error, usage } = outcome;
  if (usage) context.emit({ type: "usage", usage, isRecalled: true });
  bringBack(kind === "tool" ? { ...outcome, text: Object(outcome.value).text } : outcome, context, codec);
  context.emit({ type: "outcome_reused" });
  context.span.emit({ type: "replay", kind, name });
  if (error && outcome.value === undefined) throwHandedOver(context, error);
  const value = await work.load(outcome.value, error);
  // A step marks its value as written by a model, but the steps inside this task did not run, so the value is marked
  // here. Older outcomes have no `hasReadUntrusted`, so calls or requests are taken as the sign that the task had
  // steps.
  if (kind === "task" && (outcome.hasReadUntrusted || outcome.calls?.length || usage?.requests))
    noteHandedOver(context, value, work.conversation);
  // The outcome was scrubbed when it was stored, but a deploy may have added rules to `redact` since.
  const { scrub } = context.settings;
  return scrub && work.scrubbed ? work.scrubbed(value, scrub) : value;
}

/**
 * Emits the events that stored work would have emitted if it had run, so that guards and wrappers know of its calls.
 * @param notes If the work is a tool call, that is the last of its `calls`, and `text` is what it gave.
 * @param isRestored Whether the calls were this run's own, so that `maxCalls` and `dedupe` count them. It is false for
 * a cache hit.
 */
export function bringBack(
  notes: GuardNotes & { text?: string },
  context: Context,
  codec: CallCodec,
  isRestored = true,
): void {
  const { calls = [], writes = [] } = notes;
  checkNotMocked(notes, context.settings);
  for (const label of notes.mocks ?? []) context.emit({ type: "mock_used", of: "call", label });
  for (const writer of writes) startWrite(context, writer, true)();
  for (const stored of calls) {
    if (stored.uid && context.root.storedCalls?.has(stored.uid)) continue;
    const call = codec.load(stored);
    const text = stored === calls.at(-1) ? notes.text : undefined;
    context.emit({ type: "call_ended", call: call.uid ? withUid(call, context) : call, isRestored, text });
  }
  if (notes.hasReadUntrusted) context.emit({ type: "untrusted_history" });
  if (notes.isDegraded) context.emit({ type: "degraded" });
}

/** Throws if work that was mocked would now be taken for real work. */
export function checkNotMocked(notes: GuardNotes, { mocks, toolMocks }: Settings): void {
  const name =
    notes.writes?.find(({ isMocked, spec }) => isMocked && !toolMocks?.has(spec.name))?.spec.name ??
    notes.mocks?.find((label) => !mocks?.has(label));
  if (name !== undefined)
    throw new Halt(
      "configuration",
      `${name} was mocked when this work was stored, so it never ran, and would not run now. Use another id, or delete this one with runs().remove.`,
    );
}
