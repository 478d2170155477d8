import { cancelledBy, childSignal, stopIfAborted } from "../base/abort.ts";
import { asProvisoError, Halt, ProvisoError } from "../base/errors.ts";
import { AttemptEntries } from "../cache/attempt-entries.ts";
import type { Context } from "../context/context.ts";
import { JOURNAL } from "../context/durable.ts";
import { withProvisionalAwaits } from "../stages/awaited.ts";
import { runStage, type Stage } from "../stages/stage.ts";
import { STREAM, WithdrawableSink } from "../stream/sink.ts";
import { RETRY_MEMORY, RetryMemory } from "./memory.ts";
import { SPARE_KEYS } from "./spare-keys.ts";

/** The attempts of one `retry` or `fallback`, which share a memory of effects. */
export class Attempts {
  readonly #memory: RetryMemory;
  readonly #entries: AttemptEntries;
  readonly #shown: WithdrawableSink | undefined;
  readonly #context: Context;

  constructor(outer: Context) {
    const sink = STREAM.get(outer);
    this.#memory = new RetryMemory(RETRY_MEMORY.get(outer));
    this.#entries = new AttemptEntries(outer);
    this.#shown = sink && new WithdrawableSink(sink);
    const remembering = SPARE_KEYS.set(RETRY_MEMORY.set(outer, this.#memory), this.#memory.spareKeys);
    this.#context = STREAM.set(remembering, this.#shown);
  }

  /** Runs a stage once. Throws, in place of giving the error, if no other attempt may follow. */
  async make(stage: Stage, input: unknown): Promise<{ value?: unknown; error?: ProvisoError }> {
    const { signal, abort, release } = childSignal(this.#context.signal);
    const { context, keep } = withProvisionalAwaits(this.#entries.next({ ...this.#context, signal }));
    try {
      const value = await runStage(stage, input, context);
      keep();
      return { value };
    } catch (thrown) {
      abort(cancelledBy(thrown));
      stopIfAborted(this.#context.signal);
      if (thrown instanceof Halt) throw thrown;
      return { error: asProvisoError(thrown) };
    } finally {
      release();
    }
  }

  /** Has later attempts ask afresh for what the last one had from a cache. */
  distrustHits(): void {
    // A run of the first release may have gone on from those hits.
    if (!JOURNAL.get(this.#context)?.isLegacy) this.#entries.distrustHits();
  }

  /** Makes ready for another attempt. Throws, with `refusal` and why, if one could repeat an effect. */
  async rewind(error: ProvisoError, refusal: string): Promise<void> {
    const inDoubt = await this.#memory.rewind(this.#context.session);
    if (inDoubt) {
      const message = `${error.message} ${refusal}, because the outcome of ${inDoubt} is unknown.`;
      throw new ProvisoError(error.stopReason, message, { cause: error, retryable: false });
    }
    this.#shown?.withdraw();
  }
}
