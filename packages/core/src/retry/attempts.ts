import { cancelledBy, childSignal, stopIfAborted } from "../base/abort.ts";
import { asProvisoError, Halt, ProvisoError } from "../base/errors.ts";
import { withProvisionalAskings } from "../cache/askings.ts";
import { AttemptEntries } from "../cache/attempt-entries.ts";
import type { Context } from "../context/context.ts";
import { JOURNAL } from "../context/durable.ts";
import { withProvisionalAwaits } from "../stages/awaited.ts";
import { runStage, type Stage } from "../stages/stage.ts";
import { STREAM, WithdrawableSink } from "../stream/sink.ts";
import { RETRY_MEMORY, RetryMemory, type StepRecord } from "./memory.ts";
import { SPARE_KEYS } from "./spare-keys.ts";

/**
 * The attempts of one `retry` or `fallback`. They share a `RetryMemory`, so that no attempt repeats an earlier write.
 */
export class Attempts {
  readonly #memory: RetryMemory;
  readonly #entries: AttemptEntries;
  readonly #shown: WithdrawableSink | undefined;
  readonly #context: Context;
  #releaseAskings: (() => void) | undefined;

  constructor(outer: Context) {
    const sink = STREAM.get(outer);
    this.#memory = new RetryMemory(RETRY_MEMORY.get(outer));
    this.#entries = new AttemptEntries(outer);
    this.#shown = sink && new WithdrawableSink(sink);
    const remembering = SPARE_KEYS.set(RETRY_MEMORY.set(outer, this.#memory), this.#memory.spareKeys);
    this.#context = STREAM.set(remembering, this.#shown);
  }

  /**
   * Runs one attempt, and gives its value or error. Throws instead after an abort or a `Halt`, which rule out another
   * attempt.
   */
  async make(stage: Stage, input: unknown): Promise<{ value?: unknown; error?: ProvisoError }> {
    const { signal, abort, release } = childSignal(this.#context.signal);
    const askings = withProvisionalAskings({ ...this.#context, signal });
    const { context, keep } = withProvisionalAwaits(this.#entries.next(askings.context));
    try {
      const value = await runStage(stage, input, context);
      keep();
      return { value };
    } catch (thrown) {
      abort(cancelledBy(thrown));
      this.#releaseAskings = askings.release;
      stopIfAborted(this.#context.signal);
      if (thrown instanceof Halt) throw thrown;
      return { error: asProvisoError(thrown) };
    } finally {
      release();
    }
  }

  /** Makes later attempts skip the cache entries that the last attempt used. */
  distrustHits(): void {
    // Release 0.1 used the same entries again, and its journals must replay the way they were recorded.
    if (!JOURNAL.get(this.#context)?.isLegacy) this.#entries.distrustHits();
  }

  /**
   * Prepares for another attempt. Throws if a write is in doubt, because another attempt could repeat it.
   * @param refusal The words in that error that say what will not happen.
   */
  async rewind(error: ProvisoError, refusal: string): Promise<void> {
    await this.end(error, refusal);
    this.#memory.rewind(this.#context.session);
    this.#releaseAskings?.();
  }

  /**
   * As `rewind`, for work that goes on with no other attempt. What the failed attempt did then stands: its idempotency
   * keys and its cache entries are not handed to later work. Gives its steps.
   */
  async end(error: ProvisoError, refusal: string): Promise<StepRecord[]> {
    const inDoubt = await this.#memory.writeInDoubt();
    if (inDoubt) {
      const message = `${error.message} ${refusal}, because the outcome of ${inDoubt} is unknown.`;
      throw new ProvisoError(error.stopReason, message, { cause: error, retryable: false });
    }
    this.#shown?.withdraw();
    return this.#memory.current;
  }
}
