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
import { type AskedCall, askedOf, type InnerOutcome } from "./state.ts";

/** What the work inside a tool needs from the enclosing tool call. */
export interface OuterCall {
  /** Stores that a write is about to start. */
  intend(name: string): Promise<void>;
  /**
   * Stores that an idempotent write is about to start, so that it gets the same key if the tool runs again after a
   * crash.
   */
  intendRepeatable(): Promise<void>;
  caller: KnownCaller | undefined;
  approvals: Approvals;
  /** Makes the enclosing call wait for the kill switch to be reset. Gives the error to throw to leave the tool. */
  keepWaiting(): ProvisoError;
  /** Stores that a write has ended, so that guards remember it after a crash. */
  save(): Promise<void>;
  /** Makes the enclosing call wait for approval of `asked`. Gives the error to throw to leave the tool. */
  waitFor(asked: AskedCall, bound: Record<string, unknown>, concern: Concern): ProvisoError;
}

/**
 * The requests, tool calls and tasks inside one tool, such as a sub-agent. If one of them waits for approval, a later
 * request runs the tool again from the start. Work that had finished is then given its stored outcome, and is not
 * redone.
 */
export class InnerWork {
  readonly outcomes: InnerOutcome[];
  /** A write inside the tool has started, and has no outcome that could be given again. */
  isInDoubt = false;
  /** The outcomes from earlier tries that this try has not asked for yet. */
  readonly #earlier: InnerOutcome[];

  constructor(
    private readonly outer: OuterCall,
    private readonly codec: CallCodec,
    earlier: readonly InnerOutcome[] = [],
  ) {
    // The body of an operation that ended does not run again, so the outcomes inside it will never be asked for.
    this.#earlier = earlier.filter(({ within }) => !earlier.some(({ key }) => key === within));
    this.outcomes = [...earlier];
  }

  /**
   * @param write The name of the nearest enclosing write that must not run twice, if there is one.
   * @param within The key of the operation that directly encloses the work.
   */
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
      // Identical work for a different caller must not be given this caller's outcomes.
      ...(caller?.key === this.outer.caller?.key ? [] : [caller?.key]),
    ]);
    const at = this.#earlier.findIndex((outcome) => outcome.key === key);
    if (at >= 0) {
      // These notes have no `calls`, because the conversation already stores those as facts.
      const { saved: value, error, ...notes } = this.#earlier.splice(at, 1)[0] as InnerOutcome;
      return giveAgain(operation, { ...notes, value, error: error && loadError(error) }, context, this.codec);
    }

    const isOnce = !!writer && !operation.isRepeatable;
    const notes = new NoteTaker(context);
    const inner = observed(JOURNAL.set(context, this.handle(isOnce ? name : write, key)), (event) =>
      notes.observe(event),
    );
    const facts = () => ({ hasIntent: false, progress: writer && operation.progress?.() });
    const used: AskedCall[] = [];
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
    // Work that stopped its step is not stored, and so is tried again, unless it is a write that completed.
    const isKept = !stop || (isWrite && !isCutOff);
    // A value that cannot be stored is no error yet, because most tools never pause and run again.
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
      // The next try gets the result without the error, unless the program stopped on purpose, as with a handoff.
      ...(stop && isDeliberateStop(stop) && { error: saveError(stop) }),
      ...(isWrite && { isWrite }),
      ...(writes.length > 0 && { writes }),
      ...flags,
    });
    for (const asked of used) this.outer.approvals.spend(asked);
    // The error is ignored here because a failed save has already aborted the request.
    if (isOnce || writer?.options.idempotent) await this.outer.save().catch(() => {});
    return value;
  }

  /** @param used Collects the approvals that the operation takes, so that they can be spent when it ends. */
  #logOf(
    operation: Operation<unknown>,
    write: string | undefined,
    used: AskedCall[],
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

/** A `JournalHandle` that only intercepts operations. It never replays a program, so it has no order to keep. */
export function plainHandle(perform: JournalHandle["perform"]): JournalHandle {
  return { perform, isReplaying: () => false, isAhead: () => false, onAwait: () => {} };
}
