import { type Concern, Halt, type PendingCall, ProvisoError } from "../base/errors.ts";
import type { Context } from "../context/context.ts";
import { JOURNAL, type JournalHandle, type Operation, type OperationLog } from "../context/durable.ts";
import { JOBS } from "../context/jobs.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import type { Settings } from "../settings/settings.ts";
import { ToolOperation } from "../tool-call/call-tool.ts";
import { askedOf, type InnerOutcome } from "./state.ts";

/** What the work inside a tool needs of the call that it is inside of. */
export interface OuterCall {
  /** Puts on disk that a write is about to start. */
  intend(name: string): Promise<void>;
  isApproved(asked: Omit<PendingCall, "id">): boolean;
  /** Puts on disk that it has ended, for the guards. */
  save(): Promise<void>;
  /** Has the call wait for approval of this. Gives the error that unwinds it. */
  waitFor(asked: Omit<PendingCall, "id">, bound: Record<string, unknown>, concern: Concern): ProvisoError;
}

/**
 * The requests, tool calls and tasks inside one tool, such as a sub-agent. If one of them waits for approval, the tool
 * is entered again in a later request, and is given what it had before, so that nothing is done twice.
 */
export class InnerWork {
  readonly outcomes: InnerOutcome[];
  /** The writes that have started, and were not seen to end. */
  unsettled = 0;
  /** The earlier outcomes that have not been asked for again. */
  readonly #earlier: InnerOutcome[];

  constructor(
    private readonly outer: OuterCall,
    earlier: readonly InnerOutcome[] = [],
  ) {
    // What is inside an operation that ended is never asked for again.
    this.#earlier = earlier.filter(({ within }) => !earlier.some(({ key }) => key === within));
    this.outcomes = [...earlier];
  }

  /** @param within The operation that the work is directly inside of. @param write The nearest that must not run twice. */
  handle(write: string | undefined, within = ""): JournalHandle {
    return plainHandle((operation, context) => this.#perform(operation, context, write, within));
  }

  async #perform<T>(
    operation: Operation<T>,
    context: Context,
    write: string | undefined,
    within: string,
  ): Promise<T> {
    const { kind, name, writer } = operation;
    if (kind === "timer" || kind === "cache") return operation.perform(context);
    const key = fingerprint([
      within,
      kind,
      name,
      operation.identity(),
      JOBS.get(context)?.map(({ index }) => index),
    ]);
    const at = this.#earlier.findIndex((outcome) => outcome.key === key);
    if (at >= 0) {
      const [outcome] = this.#earlier.splice(at, 1);
      context.span.emit({ type: "replay", kind, name });
      context.emit({ type: "outcome_reused" });
      return operation.load(outcome?.saved, undefined);
    }

    const isOnce = !!writer && !operation.isRepeatable;
    const inner = JOURNAL.set(context, this.handle(isOnce ? name : write, key));
    let value: T;
    try {
      value = await operation.perform(inner, this.#logOf(operation, write, context.settings));
    } catch (error) {
      if (isOnce && operation.progress?.() !== "none") this.unsettled++;
      throw error;
    }
    if (operation.stopIn?.(value)) {
      if (isOnce && operation.progress?.() !== "none") this.unsettled++;
      return value;
    }
    // A value that cannot be stored fails nothing now, since most tools are never entered again.
    const saved = await (async () => operation.save(value))().catch(() => undefined);
    if (saved === undefined && isOnce) this.unsettled++;
    if (saved !== undefined)
      this.outcomes.push({
        key,
        within,
        saved,
        ...(isOnce && operation.progress?.() !== "none" && { isWrite: true }),
      });
    // A failure to save has ended the request already.
    if (isOnce) await this.outer.save().catch(() => {});
    return value;
  }

  #logOf(operation: Operation<unknown>, write: string | undefined, { bind = {} }: Settings): OperationLog {
    const { name } = operation;
    return {
      isDecided: false,
      wasCutOff: false,
      decisionOn: (args) => (this.outer.isApproved(askedOf(name, args)) ? { approved: true } : undefined),
      intend: async () => {
        if (operation.isRepeatable) return;
        if (this.#earlier.some(({ isWrite }) => isWrite))
          throw new ProvisoError(
            "error",
            `${name} did not run: the tool that it is inside of had made a write before it paused, and has not come to that write again, so it might repeat it.`,
            { retryable: false },
          );
        await this.outer.intend(name);
      },
      awaitApproval: async (args, concern) => {
        const own = (operation instanceof ToolOperation && operation.tool?.bound) || {};
        const bound = Object.fromEntries(Object.entries(bind).filter(([key, value]) => own[key] === value));
        if (write === undefined) throw this.outer.waitFor(askedOf(name, args), bound, concern);
        throw new Halt(
          "configuration",
          `${name} needs approval inside ${write}, a write that cannot be paused and run again. Have ${write} ask for approval in its place, or pass the run an approve callback.`,
        );
      },
    };
  }
}

/** A journal that replays no program, and so has no order to keep. */
export function plainHandle(perform: JournalHandle["perform"]): JournalHandle {
  return { perform, isReplaying: () => false, onAwait: () => {} };
}
