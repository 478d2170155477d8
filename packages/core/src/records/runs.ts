import { Halt, misconfigured, type PendingCall } from "../base/errors.ts";
import { pack } from "../base/lossless.ts";
import { checkOption, checkOptions, type Duration, is, milliseconds } from "../base/options.ts";
import { currentSettings } from "../context/ambient.ts";
import { parseJson } from "../schema/json-text.ts";
import { isJournalStore, type JournalStore } from "../settings/journal-store.ts";
import type { CallDecision } from "../storage/decisions.ts";
import { linesFrom, openStore, stored } from "../storage/store.ts";
import type { RunDetails, RunSummary, StoredRecord } from "./record.ts";

/** The record classes are loaded at first use, so that importing Proviso does not parse them. */
let loadingKinds: Promise<typeof import("./kinds.ts")> | undefined;

function loadKinds(): Promise<typeof import("./kinds.ts")> {
  loadingKinds ??= import("./kinds.ts");
  return loadingKinds;
}

/**
 * The runs and conversations in a journal. Made by {@link runs}. A decision is only recorded: the next run of the id,
 * or the conversation's next request, acts on it.
 */
export class Runs {
  constructor(private readonly store: JournalStore) {}

  /** Every run, the most recent first. */
  async list(): Promise<RunSummary[]> {
    return (await this.#listed()).map(({ summary }) => summary);
  }

  async show(id: string): Promise<RunDetails> {
    return (await this.#open(id)).show();
  }

  /** Lets a call that waits run, with the arguments that it was shown with. `call` may be left out if only one waits. */
  async approve(id: string, call?: string, options: { by?: string } = {}): Promise<PendingCall> {
    checkOptions("approve", options, { by: is.text });
    return this.#decide(id, call, { decision: "approved", ...options });
  }

  /** Refuses a call that waits. The model is told `reason`. */
  async deny(
    id: string,
    call?: string,
    options: { reason?: string; by?: string } = {},
  ): Promise<PendingCall> {
    checkOptions("deny", options, { reason: is.text, by: is.text });
    return this.#decide(id, call, { decision: "denied", ...options });
  }

  /** Says whether a call in doubt took effect. If it did, the run goes on with `result`. If not, the call is run. */
  async settle(
    id: string,
    call: string | undefined,
    outcome: { tookEffect: boolean; result?: unknown; by?: string },
  ): Promise<PendingCall> {
    checkOptions("settle", outcome, { tookEffect: is.boolean, result: is.anything, by: is.text });
    const { tookEffect, by } = outcome;
    checkOption("settle", "tookEffect", tookEffect, is.boolean);
    const result = await pack(outcome.result, "The result");
    return this.#decide(id, call, { decision: tookEffect ? "took_effect" : "no_effect", result, by });
  }

  /**
   * Goes on from a conflict by keeping what the run has done, as when a step's prompt was only reworded. It holds for
   * the next resume, and for the kind of change that the conflict names.
   */
  accept(id: string, options: { by?: string } = {}): Promise<void> {
    return this.#resolveConflict("accept", id, options);
  }

  /**
   * Goes on from a conflict by doing the work again from there. A write that the run has made gives its recorded
   * result, and one that is only like it waits for approval.
   */
  rewind(id: string, options: { by?: string } = {}): Promise<void> {
    return this.#resolveConflict("rewind", id, options);
  }

  /**
   * Deletes the runs that are `done`, and with `conversations`, those in which no call waits. It gives their ids, which
   * then start afresh.
   */
  async prune(options: { olderThan?: Duration; conversations?: boolean } = {}): Promise<string[]> {
    checkOptions("prune", options, { olderThan: is.duration, conversations: is.boolean });
    if (options.conversations && options.olderThan === undefined)
      throw misconfigured(
        "prune: a conversation is never done, so say with olderThan how long it must have been idle.",
      );
    const before = Date.now() - milliseconds(options.olderThan ?? 0);
    const pruned: string[] = [];
    for (const { record, summary } of await this.#listed()) {
      const { id, kind, status, updatedAt } = summary;
      const isWanted = kind ? options.conversations && status !== "running" : status === "done";
      if (isWanted && updatedAt.getTime() <= before && (await record.remove(before))) pruned.push(id);
    }
    return pruned;
  }

  /** Deletes a conversation, a toolset's history, or a run that is not under way, finished or not, and with it the memory of its writes. */
  async remove(id: string): Promise<void> {
    await (await this.#open(id)).remove();
  }

  async #decide(id: string, callId: string | undefined, decision: CallDecision): Promise<PendingCall> {
    const record = await this.#find(id);
    if (!record) throw new Halt("not_found", `The journal has no run "${id}".`);
    return record.decide(callId, decision);
  }

  async #resolveConflict(how: "accept" | "rewind", id: string, options: { by?: string }): Promise<void> {
    checkOptions(how, options, { by: is.text });
    const record = await this.#open(id);
    if (!record.resolveConflict)
      throw misconfigured(
        `"${id}" is a conversation, which goes on under any program. Only a run can have a conflict.`,
      );
    await record.resolveConflict(how, options.by);
  }

  async #listed(): Promise<{ record: StoredRecord; summary: RunSummary }[]> {
    const { recordOf } = await loadKinds();
    const listed = [];
    for (const { id, last, isHeld } of await stored(() => this.store.list())) {
      const record = recordOf(this.store, id, parseJson(last));
      const summary = await record?.summary(isHeld);
      if (record && summary) listed.push({ record, summary });
    }
    return listed.sort((a, b) => b.summary.updatedAt.getTime() - a.summary.updatedAt.getTime());
  }

  async #open(id: string): Promise<StoredRecord> {
    const record = await this.#find(id);
    if (!record) throw (await loadKinds()).noRun(id);
    return record;
  }

  async #find(id: string): Promise<StoredRecord | undefined> {
    checkOption("runs", "the id", id, is.text);
    const [{ recordOf }, [last]] = await Promise.all([loadKinds(), linesFrom(this.store, id, -1)]);
    return last === undefined ? undefined : recordOf(this.store, id, parseJson(last));
  }
}

/**
 * The durable runs in a journal: by default, the one that `configure` set, or `.proviso/journal.sqlite`.
 * @example await runs().approve("refund-17")
 */
export function runs(journal: string | JournalStore | undefined = currentSettings().journal): Runs {
  if (journal !== undefined) checkOption("runs", "the journal", journal, isJournalStore);
  return new Runs(openStore(journal));
}
