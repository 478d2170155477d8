import type { ChildSignal } from "../base/abort.ts";
import { asProvisoError, Halt, type ProvisoError } from "../base/errors.ts";
import { pack, unpack } from "../base/lossless.ts";
import type { Usage } from "../base/usage.ts";
import { type CallCodec, callCodec } from "../context/call-codec.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import type { Settings } from "../settings/settings.ts";
import { planInputsOf } from "../stages/plan-inputs.ts";
import type { PlanStage, Stage } from "../stages/stage.ts";
import { openStore } from "../storage/store.ts";
import { type EntryOf, FORMAT, listed } from "./entries.ts";
import { RunHistories } from "./histories.ts";
import { Lease } from "./lease.ts";
import { Operations } from "./operations.ts";
import { Past } from "./past.ts";

/** What of a plan must stay the same for a run to go on. Limits and policies may change, so that one can be lifted. */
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

/** One durable run's journal, while this process advances the run. */
export class Journal {
  readonly salt: string;
  /** The result, if the run had it already. */
  finished: { value: unknown; usage: Usage; degraded?: boolean } | undefined;
  readonly operations: Operations;
  readonly histories: RunHistories;
  readonly #past: Past;

  private constructor(
    private readonly id: string,
    private readonly lease: Lease,
    private readonly briefs: string,
    run: ChildSignal,
    codec: CallCodec,
    plan: PlanStage,
  ) {
    this.salt = (lease.entries[0] as EntryOf<"start"> | undefined)?.salt ?? crypto.randomUUID();
    this.#past = new Past(lease.entries);
    const stops = lease.entries.filter((entry) => entry.type === "stop");
    this.histories = new RunHistories(plan, stops.findLast(({ histories }) => histories)?.histories);
    this.operations = new Operations(id, lease, this.#past, run, codec);
  }

  static async open(
    id: string,
    stage: Stage,
    input: unknown,
    { journal: store, caller }: Settings,
    run: ChildSignal,
  ): Promise<Journal> {
    const lease = await Lease.take(openStore(store), id, run.signal, run.abort);
    try {
      const journal = new Journal(
        id,
        lease,
        fingerprint(planInputsOf(stage.plan)),
        run,
        await callCodec(),
        stage.plan,
      );
      await journal.#start(stage, input, caller?.identity);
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

  /** Records how the run stopped, and lets it go. Gives the error that it ends with. */
  async close(outcome: {
    value: unknown;
    error?: ProvisoError;
    usage: Usage;
    degraded: boolean;
  }): Promise<ProvisoError | undefined> {
    const { value, error, usage, degraded } = outcome;
    try {
      await this.operations.close();
      const histories = this.histories.close(!error);
      const last = this.lease.entries.at(-1);
      const { causes, voided, stands } = (error && this.operations.failures.of(error)) ?? {};
      if (error && stands)
        error.message +=
          " The run has made a write since this failure, so resuming it gives the same failure.";
      const isNews = error
        ? this.operations.hasAdvanced || causes || !this.isResumed
        : !(last?.type === "stop" && last.stopReason === "done");
      if (isNews) {
        // A value that cannot be packed is come to again, by replaying the run.
        const packed = error ? undefined : await pack(value, "The result").catch(() => undefined);
        this.lease.note({
          type: "stop",
          stopReason: error?.stopReason ?? "done",
          error: error?.message,
          causes,
          voided,
          histories,
          value: packed,
          briefs: packed && this.briefs,
          usage,
          degraded,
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

  async #start(stage: Stage, input: unknown, caller: string | undefined): Promise<void> {
    const { id, lease } = this;
    const now = { program: fingerprint(outline(stage.plan)), input: fingerprint(input) };
    const changed = (what: string) =>
      new Halt(
        "configuration",
        `Run "${id}" was started with another ${what}. Go on with that one, or use a new id.`,
      );
    const [first] = lease.entries as EntryOf<"start">[];
    if (!first) return lease.note({ type: "start", format: FORMAT, ...now, salt: this.salt, caller });
    if (first.caller !== caller) {
      const whose = first.caller ? "belongs to another caller" : "was started with no caller";
      throw new Halt("configuration", `Run "${id}" ${whose}. Go on as it was started, or use a new id.`);
    }
    for (const part of ["program", "input"] as const) {
      if (first[part] !== now[part]) throw changed(part);
    }
    const last = lease.entries.at(-1);
    if (last?.type === "stop" && last.value !== undefined) {
      // A finished run is not replayed, so what a replay would find is looked for here.
      if (last.briefs !== this.briefs)
        throw changed("context, system prompt, attachment, bound argument or task key");
      const value = await unpack(last.value);
      if (await stage.reject?.(value, true)) throw changed("schema");
      this.finished = { ...last, value };
      this.histories.restore();
    }
    const pending = this.finished ? [] : this.#past.inDoubt();
    if (pending.length > 0) {
      const message = `Run "${id}" stopped during ${listed(pending)}, which may or may not have taken effect. Find out, settle it, then run the same id again.`;
      throw new Halt("in_doubt", message, { pending });
    }
    lease.note({ type: "resume" });
  }
}
