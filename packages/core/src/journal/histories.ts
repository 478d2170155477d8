import { type Context, ContextKey } from "../context/context.ts";
import { IS_JOURNALED } from "../context/durable.ts";
import { digestOfHistory } from "../model/history-digest.ts";
import type { Message } from "../model/message.ts";
import { sharedStart } from "../model/transcript.ts";
import type { PlanStage } from "../stages/stage.ts";

/** Access to the messages of a conversation that has no id, and so lives only in memory. */
export interface HistoryHolder {
  get(): readonly Message[];
  set(history: readonly Message[]): void;
}

/**
 * How a run changed an in-memory conversation. The history started as the first `keep` messages followed by `before`,
 * and ended as the same `keep` messages followed by `after`. `found` and `left` are digests of those two histories.
 * `stage` is the position in the plan of the first send, and is absent if a function made that send.
 */
export interface HistoryMark {
  found: string;
  left: string;
  keep: number;
  /** Absent if a replay would not rebuild the history, since a send was inside a task or a tool. */
  before?: readonly Message[];
  /** Stored only once the run is done. */
  after?: readonly Message[];
  stage?: number;
}

export const HISTORIES = new ContextKey<RunHistories>("histories");

const holders = new WeakMap<PlanStage, HistoryHolder>();

/**
 * Links a stage to the conversation that it sends to, so that a finished run can restore the history without a replay.
 */
export function withHistory(holder: HistoryHolder, plan: PlanStage): PlanStage {
  holders.set(plan, holder);
  return plan;
}

interface Visit {
  /** The history that the run's first send started from, after any earlier additions of this run were removed. */
  found: readonly Message[];
  /** The history as this process had it, before those additions were removed. */
  brought: readonly Message[];
  stage: number;
  isReplayable: boolean;
}

/**
 * Keeps in-memory conversations in step with a durable run. A run that stopped has already added messages to them.
 * Those are removed before the replay, because the keys of its requests depend on the history that the run first found.
 */
export class RunHistories {
  readonly #stages: PlanStage[];
  /** The marks of the last `stop` entry that no conversation has matched yet. */
  readonly #marks: HistoryMark[];
  readonly #visits = new Map<HistoryHolder, Visit>();

  constructor(plan: PlanStage, marks: readonly HistoryMark[] = []) {
    const flat = (stage: PlanStage): PlanStage[] => [stage, ...stage.stages.flatMap(flat)];
    this.#stages = flat(plan);
    this.#marks = [...marks];
  }

  /** Called before each send. Before the first, it removes the messages that an earlier try of this run added. */
  enter(holder: HistoryHolder, plan: PlanStage, context: Context): void {
    const isReplayable = !IS_JOURNALED.get(context);
    const visit = this.#visits.get(holder);
    if (visit) {
      visit.isReplayable &&= isReplayable;
      return;
    }
    const brought = holder.get();
    const digest = this.#marks.length > 0 && digestOfHistory(brought);
    // A match on `found` comes first. An unchanged conversation must use up its own mark, or that mark could later
    // rewind a copy that the program makes of the conversation.
    const mark =
      this.#marks.find(({ found }) => found === digest) ?? this.#marks.find(({ left }) => left === digest);
    if (mark) this.#marks.splice(this.#marks.indexOf(mark), 1);
    if (mark?.before && mark.found !== digest) holder.set([...brought.slice(0, mark.keep), ...mark.before]);
    this.#visits.set(holder, {
      found: holder.get(),
      brought,
      stage: this.#stages.indexOf(plan),
      isReplayable,
    });
  }

  /** For a finished run: adds the run's messages to each conversation that is still as the run first found it. */
  restore(): void {
    for (const { stage, found, keep, after } of this.#marks) {
      const holder = holders.get(this.#stages[stage ?? -1] as PlanStage);
      if (holder && after && digestOfHistory(holder.get()) === found)
        holder.set([...holder.get().slice(0, keep), ...after]);
    }
  }

  /** Gives the marks to store in the run's `stop` entry. */
  close(isDone: boolean): HistoryMark[] | undefined {
    const marks = [...this.#visits].flatMap(
      ([holder, { found, brought, stage, isReplayable }]): HistoryMark[] => {
        // The replay stopped early. The longer history is put back, so that the model still sees the writes already
        // made.
        if (!isDone && found !== brought && holder.get().length < brought.length) holder.set(brought);
        const left = holder.get();
        const keep = sharedStart(found, left);
        if (keep === left.length && keep === found.length) return [];
        const mark = { found: digestOfHistory(found), left: digestOfHistory(left), keep };
        const isRestorable = isDone && stage >= 0;
        return [
          {
            ...mark,
            ...(isReplayable && { before: found.slice(keep) }),
            ...(isRestorable && { stage, after: left.slice(keep) }),
          },
        ];
      },
    );
    // The marks of conversations that this try never reached are still valid.
    const all = [...marks, ...this.#marks];
    return all.length > 0 ? all : undefined;
  }
}
