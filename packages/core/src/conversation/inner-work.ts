import { type Concern, Halt, ProvisoError } from "../base/errors.ts";
import type { CallCodec } from "../context/call-codec.ts";
import { type Context, observed } from "../context/context.ts";
import { JOURNAL, type JournalHandle, type Operation, type OperationLog } from "../context/durable.ts";
import { JOBS } from "../context/jobs.ts";
import { giveAgain } from "../once/give-again.ts";
import { NoteTaker } from "../once/guard-notes.ts";
import { needsSettling, statusOfWrite } from "../once/write-status.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import type { KnownCaller } from "../settings/caller.ts";
import type { Settings } from "../settings/settings.ts";
import { isDeliberateStop, loadError, saveError } from "../storage/saved-error.ts";
import { ToolOperation } from "../tool-call/call-tool.ts";
import type { Approvals } from "./approvals.ts";
import { type Asked, askedOf, type InnerOutcome } from "./state.ts";

/** What the work inside a tool needs of the call that it is inside of. */
export interface OuterCall {
  /** Puts on disk that a write is about to start. */
  intend(name: string): Promise<void>;
  /** The same for an idempotent write, which must get the same key if the tool is entered again after a crash. */
  intendRepeatable(): Promise<void>;
  caller: KnownCaller | undefined;
  approvals: Approvals;
  /** Has the call wait for the kill switch to be reset. Gives the error that unwinds it. */
  keepWaiting(): ProvisoError;
  /** Puts on disk that it has ended, for the guards. */
  save(): Promise<void>;
  /** Has the call wait for approval of this. Gives the error that unwinds it. */
  waitFor(asked: Asked, bound: Record<string, unknown>, concern: Concern): ProvisoError;
}

/**
 * The requests, tool calls and tasks inside one tool, such as a sub-agent. If one of them waits for approval, the tool
 * is entered again in a later request, and is given what it had before, so that nothing is done twice.
 */
export class InnerWork {
  readonly outcomes: InnerOutcome[];
  /** A write inside the tool has started, and has no outcome that could be given again. */
  isInDoubt = false;
  /** The earlier outcomes that have not been asked for again. */
  readonly #earlier: InnerOutcome[];

  constructor(
    private readonly outer: OuterCall,
    private readonly codec: CallCodec,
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
    const { caller } = context.settings;
    const key = fingerprint([
      within,
      kind,
      name,
      operation.identity(),
      JOBS.get(context)?.map(({ index }) => index),
      // Work for another caller must not be given this one's outcomes, though it asks the same.
      ...(caller?.key === this.outer.caller?.key ? [] : [caller?.key]),
    ]);
    const at = this.#earlier.findIndex((outcome) => outcome.key === key);
    if (at >= 0) {
      // The conversation has the calls among its facts, so these notes have none.
      const { saved: value, error, ...notes } = this.#earlier.splice(at, 1)[0] as InnerOutcome;
      return giveAgain(operation, { ...notes, value, error: error && loadError(error) }, context, this.codec);
    }

    const isOnce = !!writer && !operation.isRepeatable;
    const notes = new NoteTaker(context);
    const inner = observed(JOURNAL.set(context, this.handle(isOnce ? name : write, key)), (event) =>
      notes.observe(event),
    );
    const facts = () => ({ hasIntent: false, progress: writer && operation.progress?.() });
    const used: Asked[] = [];
    let value: T;
    try {
      value = await operation.perform(inner, this.#logOf(operation, write, used, context.settings));
    } catch (error) {
      this.isInDoubt ||= isOnce && statusOfWrite(facts()) !== "not_run";
      throw error;
    }
    const stop = operation.stopIn?.(value);
    const isWrite = isOnce && statusOfWrite(facts()) !== "not_run";
    const isCutOff = !!stop && needsSettling(facts(), operation.isRepeatable);
    // Work that stopped is tried afresh, unless it is a write that was made.
    const isKept = !stop || (isWrite && !isCutOff);
    // A value that cannot be stored fails nothing now, since most tools are never entered again.
    const saved = isKept ? await (async () => operation.save(value))().catch(() => undefined) : undefined;
    if (saved === undefined) {
      this.isInDoubt ||= isWrite;
      return value;
    }
    const { writes, flags } = notes;
    this.outcomes.push({
      key,
      within,
      saved,
      // The model is given a result that it missed, unless that result is itself why the work must not go on.
      ...(stop && isDeliberateStop(stop) && { error: saveError(stop) }),
      ...(isWrite && { isWrite }),
      ...(writes.length > 0 && { writes }),
      ...flags,
    });
    for (const asked of used) this.outer.approvals.spend(asked);
    // A failure to save has ended the request already.
    if (isOnce || writer?.options.idempotent) await this.outer.save().catch(() => {});
    return value;
  }

  /** @param used Is given what the operation takes an approval of. */
  #logOf(
    operation: Operation<unknown>,
    write: string | undefined,
    used: Asked[],
    { bind = {} }: Settings,
  ): OperationLog {
    const { name } = operation;
    const { approvals } = this.outer;
    return {
      isDecided: false,
      wasCutOff: false,
      decisionOn(args) {
        if (!approvals.take(askedOf(name, args))) return undefined;
        used.push(askedOf(name, args));
        return { approved: true };
      },
      keepWaiting: approvals.hasUntaken ? () => Promise.reject(this.outer.keepWaiting()) : undefined,
      intend: async () => {
        if (operation.isRepeatable)
          return operation.writer?.options.idempotent ? this.outer.intendRepeatable() : undefined;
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
