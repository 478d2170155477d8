import { abortable, type ChildSignal } from "../base/abort.ts";
import { asProvisoError, Halt, type ProvisoError } from "../base/errors.ts";
import { pack, unpack } from "../base/lossless.ts";
import type { Usage } from "../base/usage.ts";
import { AttemptEntries } from "../cache/attempt-entries.ts";
import { type CallCodec, callCodec } from "../context/call-codec.ts";
import type { Context } from "../context/context.ts";
import { JOURNAL } from "../context/durable.ts";
import { JOBS } from "../context/jobs.ts";
import { bringBack, checkNotMocked } from "../once/give-again.ts";
import { noteHandedOver } from "../provenance/model-text.ts";
import { recordingAsWhole } from "../retry/memory.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { whyNotOwner } from "../settings/caller.ts";
import type { Settings } from "../settings/settings.ts";
import { planInputsOf } from "../stages/plan-inputs.ts";
import { anyStage, type PlanStage, type Stage } from "../stages/stage.ts";
import { digest } from "../step/identity.ts";
import { lastRemovedCall } from "../storage/removed-ids.ts";
import { openStore } from "../storage/store.ts";
import { RUN_TENANT } from "./arrival.ts";
import { conflictError, writesInWords } from "./conflict.ts";
import { type Conflict, EDITION, type EntryOf, FORMAT, listed } from "./entries.ts";
import { HISTORIES, RunHistories } from "./histories.ts";
import { Lease } from "./lease.ts";
import { Operations } from "./operations.ts";
import { Past } from "./past.ts";
import { writesOf } from "./writes.ts";

/**
 * The parts of a plan that count as a change of program. Limits and policies are left out, so they may change freely.
 */
function outline({ kind, label, prompt, model, tools, stages }: PlanStage): unknown {
  // A function's label is its name, which a minifier may change.
  return [
    kind,
    kind === "function" ? undefined : label,
    prompt,
    model,
    tools?.map(({ name }) => name).sort(),
    stages.map(outline),
  ];
}

function promptsOf({ prompt, stages }: PlanStage): string[] {
  return [...(prompt === undefined ? [] : [prompt]), ...stages.flatMap(promptsOf)];
}

/** One durable run's journal, while this process advances the run. */
export class Journal {
  readonly salt: string;
  /** The stored result, if the run was already done and needs no replay. */
  finished:
    | (Pick<EntryOf<"stop">, "usage" | "degraded" | "hasReadUntrusted"> & { value: unknown })
    | undefined;
  readonly operations: Operations;
  readonly histories: RunHistories;
  readonly #past: Past;
  /** Fingerprints of the plan, and of the stages' fixed inputs, such as context, system prompts and bound arguments. */
  readonly #program: string;
  readonly #briefs: string;
  /**
   * If the run is done and this program differs from the one that finished it, words for what differs. The run is then
   * replayed to check that the difference is harmless.
   */
  readonly #differsIn: string | undefined;

  private constructor(
    private readonly id: string,
    private readonly lease: Lease,
    plan: PlanStage,
    run: ChildSignal,
    private readonly codec: CallCodec,
    private readonly settings: Settings,
    private readonly opsBefore: number,
  ) {
    this.salt = (lease.entries[0] as EntryOf<"start"> | undefined)?.salt ?? crypto.randomUUID();
    this.#past = new Past(lease.entries, opsBefore);
    const stops = lease.entries.filter((entry) => entry.type === "stop");
    this.histories = new RunHistories(plan, stops.findLast(({ histories }) => histories)?.histories);
    this.#program = fingerprint(outline(plan));
    this.#briefs = fingerprint(planInputsOf(plan));
    const [first, last] = [lease.entries[0] as EntryOf<"start"> | undefined, lease.entries.at(-1)];
    const done = last?.type === "stop" && last.stopReason === "done" ? last : undefined;
    if (done && (done.program ?? first?.program) !== this.#program) this.#differsIn = "program";
    else if (done?.value !== undefined && done.briefs !== this.#briefs)
      this.#differsIn = "context, system prompt, attachment, bound argument or task key";
    else if (done?.hadMocks && (!settings.mocks || done.mocks?.some((label) => !settings.mocks?.has(label))))
      this.#differsIn = "set of mocks";
    const program = {
      isChanged: this.#past.isRevised || !!this.#differsIn || (!!first && first.program !== this.#program),
      hasCode: anyStage(plan, ({ kind }) => kind === "function" || kind === "agent"),
      prompts: new Set(promptsOf(plan).map(digest)),
      isFinished: !!this.#differsIn,
      errorFor: (conflict: Conflict) =>
        this.#differsIn
          ? this.#alreadyDone(this.#differsIn, conflict.what)
          : conflictError(id, conflict, writesOf(this.#past)),
    };
    this.operations = new Operations(id, lease, this.#past, program, run, codec, settings);
  }

  static async open(
    id: string,
    stage: Stage,
    input: unknown,
    settings: Settings,
    run: ChildSignal,
  ): Promise<Journal> {
    const store = openStore(settings.journal);
    const lease = await Lease.take(store, id, run.signal, run.abort);
    try {
      const opsBefore =
        lease.entries.length > 0 ? 0 : await abortable(run.signal, () => lastRemovedCall(store, id));
      const journal = new Journal(id, lease, stage.plan, run, await callCodec(), settings, opsBefore);
      await journal.#start(stage, input);
      return journal;
    } catch (error) {
      await lease.release();
      throw error;
    }
  }

  get isResumed(): boolean {
    return this.lease.entries.length > 0;
  }

  /** What the run has used that a replay will not count again. */
  get usageBefore(): Partial<Usage> {
    return this.finished?.usage ?? this.#past.forgottenUsage();
  }

  get elapsedBefore(): number {
    return this.lease.elapsedBefore;
  }

  /**
   * Builds the context for the run's work, without the memory of any `retry` around the run. Each attempt resumes from
   * the journal, and steps that also saw the retry's memory would take a different course from the recorded one.
   */
  contextIn(outer: Context): Context {
    const [first] = this.lease.entries as EntryOf<"start">[];
    let context = AttemptEntries.none(recordingAsWhole(outer, `run ${this.id}`));
    if (!first || first.hasOwnKeys)
      context = RUN_TENANT.set(JOBS.set(context, undefined), { tenant: this.settings.caller?.tenant });
    return HISTORIES.set(JOURNAL.set(context, this.operations.handle()), this.histories);
  }

  /**
   * Tells the enclosing run about this run's calls and writes, when this run gives its stored result without a replay.
   */
  bringBackTo(outer: Context): void {
    const { value, degraded, hasReadUntrusted } = this.finished ?? {};
    const notes = { ...this.#past.guardNotes(), hasReadUntrusted: hasReadUntrusted || undefined };
    bringBack(
      { ...notes, isDegraded: degraded || undefined },
      recordingAsWhole(outer, `run ${this.id}`),
      this.codec,
    );
    outer.emit({ type: "outcome_reused" });
    noteHandedOver(outer, value);
  }

  /** Records how the run stopped, and releases its lease. Gives the error that the run ends with, if any. */
  async close(outcome: {
    value: unknown;
    error?: ProvisoError;
    usage: Usage;
    degraded: boolean;
    hasReadUntrusted: boolean;
  }): Promise<ProvisoError | undefined> {
    const { value, usage, degraded, hasReadUntrusted } = outcome;
    const error = outcome.error && this.operations.blame(outcome.error);
    try {
      await this.operations.close();
      const histories = this.histories.close(!error);
      if (this.#differsIn) return error;
      const { conflict } = this.operations;
      if (error && conflict) return await this.#noteConflict(conflict, error);
      const last = this.lease.entries.at(-1);
      const { causes, voided, stands } = (error && this.operations.failures.of(error)) ?? {};
      if (error && stands)
        error.message +=
          " The run has made a write since this failure, so resuming it gives the same failure.";
      const isNews = error
        ? this.operations.hasAdvanced || causes || !this.isResumed
        : !(last?.type === "stop" && last.stopReason === "done");
      if (isNews) {
        // A value that cannot be serialised is not stored. The next run with this id rebuilds it by replaying.
        const packed = error ? undefined : await pack(value, "The result").catch(() => undefined);
        this.lease.note({
          type: "stop",
          stopReason: error?.stopReason ?? "done",
          error: error?.message,
          causes,
          voided,
          histories,
          value: packed,
          briefs: packed && this.#briefs,
          program: error ? undefined : this.#program,
          usage,
          degraded,
          hasReadUntrusted: hasReadUntrusted || undefined,
          hadMocks: this.settings.mocks && true,
          mocks: this.settings.mocks?.labels(),
        });
        await this.lease.flush();
      }
      return error;
    } catch (failure) {
      return asProvisoError(failure);
    } finally {
      await this.lease.release();
    }
  }

  async #start(stage: Stage, input: unknown): Promise<void> {
    const { id, lease, settings } = this;
    const { caller } = settings;
    const now = { program: this.#program, input: fingerprint(input) };
    const [first] = lease.entries as EntryOf<"start">[];
    const owner = { caller: caller?.identity, tenant: caller?.tenant };
    if (!first)
      return lease.note({
        type: "start",
        format: FORMAT,
        edition: EDITION,
        ...now,
        salt: this.salt,
        ...owner,
        opsBefore: this.opsBefore || undefined,
        hasOwnKeys: true,
      });
    const why = whyNotOwner({ identity: first.caller, tenant: first.tenant }, caller);
    if (why) throw new Halt("configuration", `Run "${id}" ${why}`);
    checkNotMocked(this.#past.guardNotes(), settings);
    const last = lease.entries.at(-1);
    const isDone = last?.type === "stop" && last.stopReason === "done";
    if (isDone && this.#past.input !== now.input) throw this.#alreadyDone("input");
    // A run with no recorded operations gives a replay nothing to compare, so the difference cannot be shown harmless.
    if (this.#differsIn && this.#past.operations.size === 0) throw this.#alreadyDone(this.#differsIn);
    if (isDone && last.value !== undefined && !this.#differsIn) {
      // A finished run is not replayed, so its stored value is checked against today's schema here.
      const value = await unpack(last.value);
      if (await stage.reject?.(value, true)) throw this.#alreadyDone("schema");
      this.finished = { ...last, value };
      this.histories.restore();
    }
    const pending = this.finished || this.#differsIn ? [] : this.#past.inDoubt();
    if (pending.length > 0) {
      const message = `Run "${id}" stopped during ${listed(pending)}, which may or may not have taken effect. Find out, settle it, then run the same id again.`;
      throw new Halt("in_doubt", message, { pending });
    }
    if (this.#past.input !== now.input) {
      const conflict = {
        op: 1,
        what: "it was started with another input",
        parts: ["data"],
        input: now.input,
      };
      throw await this.#noteConflict(conflict, conflictError(id, conflict, writesOf(this.#past)));
    }
    lease.note({ type: "resume" });
  }

  /**
   * Records a conflict, so that a person can accept it or rewind the run. The earlier program can still resume the run.
   */
  async #noteConflict(conflict: Conflict, error: ProvisoError): Promise<ProvisoError> {
    const isNoted = fingerprint([conflict]) === fingerprint([this.#past.conflict]);
    if (isNoted && !this.operations.hasAdvanced) return error;
    const stop = { type: "stop", stopReason: "configuration", error: error.message, conflict } as const;
    this.lease.note({ ...stop, usage: this.#past.usage() }, false);
    await this.lease.flush();
    return error;
  }

  #alreadyDone(what: string, detail?: string): Halt {
    return new Halt(
      "configuration",
      `Run "${this.id}" is done, and was started with another ${what}${detail ? `: ${detail}` : ""}. ` +
        `${writesInWords(writesOf(this.#past))} runs().show has its result. For other work, use a new id.`,
    );
  }
}
