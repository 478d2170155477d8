import { type Context, ContextKey } from "../context/context.ts";
import { IS_JOURNALED } from "../context/durable.ts";
import { digestOfHistory } from "../model/history-digest.ts";
import type { Message } from "../model/message.ts";
import { sharedStart } from "../model/transcript.ts";
import type { PlanStage } from "../stages/stage.ts";

/** A conversation with no id, as a durable run sees it. */
export interface HistoryHolder {
  get(): readonly Message[];
  set(history: readonly Message[]): void;
}

/**
 * What a run did to a conversation: it found the first `keep` messages and then `before`, and left them and then `after`.
 * `found` and `left` are digests. `stage` is the place in the plan of its first send, unless code hides that.
 */
export interface HistoryMark {
  found: string;
  left: string;
  keep: number;
  /** Absent if a replay would not rebuild the history, since a send was inside a task or a tool. */
  before?: readonly Message[];
  /** Only once the run is done. */
  after?: readonly Message[];
  stage?: number;
}

export const HISTORIES = new ContextKey<RunHistories>("histories");

const holders = new WeakMap<PlanStage, HistoryHolder>();

/** Notes that a stage continues a conversation, so that a run that is done can give that its history with no replay. */
export function withHistory(holder: HistoryHolder, plan: PlanStage): PlanStage {
  holders.set(plan, holder);
  return plan;
}

interface Visit {
  found: readonly Message[];
  /** What it had when this try of the run came to it. */
  brought: readonly Message[];
  stage: number;
  isReplayable: boolean;
}

/**
 * Keeps conversations that live outside a durable run in step with it. A run that stopped has added to their histories,
 * and its replay must start from what it first found.
 */
export class RunHistories {
  readonly #stages: PlanStage[];
  /** Those of the last stop that no conversation has been matched with. */
  readonly #marks: HistoryMark[];
  readonly #visits = new Map<HistoryHolder, Visit>();

  constructor(plan: PlanStage, marks: readonly HistoryMark[] = []) {
    const flat = (stage: PlanStage): PlanStage[] => [stage, ...stage.stages.flatMap(flat)];
    this.#stages = flat(plan);
    this.#marks = [...marks];
  }

  /** Told before each send. At the first, it takes back what the run itself added before. */
  enter(holder: HistoryHolder, plan: PlanStage, context: Context): void {
    const isReplayable = !IS_JOURNALED.get(context);
    const visit = this.#visits.get(holder);
    if (visit) {
      visit.isReplayable &&= isReplayable;
      return;
    }
    const brought = holder.get();
    const digest = this.#marks.length > 0 && digestOfHistory(brought);
    // One that is as it was found has its own mark, which must not then rewind a copy that the program makes of it.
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

  /** Gives each conversation that is as the run found it what the run left. */
  restore(): void {
    for (const { stage, found, keep, after } of this.#marks) {
      const holder = holders.get(this.#stages[stage ?? -1] as PlanStage);
      if (holder && after && digestOfHistory(holder.get()) === found)
        holder.set([...holder.get().slice(0, keep), ...after]);
    }
  }

  /** Gives the marks for the run's stop. */
  close(isDone: boolean): HistoryMark[] | undefined {
    const marks = [...this.#visits].flatMap(
      ([holder, { found, brought, stage, isReplayable }]): HistoryMark[] => {
        // The replay stopped short, and the model must still see the writes that it made.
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
    // Those that this try did not come to still hold.
    const all = [...marks, ...this.#marks];
    return all.length > 0 ? all : undefined;
  }
}
