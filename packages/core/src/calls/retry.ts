import { sleep } from "../base/abort.ts";
import { backoff, LONGEST_WAIT_MS } from "../base/backoff.ts";
import { ModelError, type ProvisoError, type StopReason } from "../base/errors.ts";
import { checkOptions, type Duration, is, milliseconds } from "../base/options.ts";
import { JOURNAL } from "../context/durable.ts";
import { Attempts } from "../retry/attempts.ts";
import { type Call, defineCall, type Work } from "../run/call.ts";
import { compilerOf } from "../run/compile.ts";
import { planAround, wrapperStage } from "../stages/stage.ts";

/** When and how often to try again. */
export interface RetryOptions {
  /** The first one counts. Default: 3. */
  attempts?: number;
  /** The stop reasons to retry, or a test of the error. Default: the errors that are `retryable`. */
  on?: readonly StopReason[] | ((error: ProvisoError) => boolean);
  /** The first wait, which doubles each time. Default: 250 ms. */
  backoff?: Duration;
}

/**
 * Tries work again when it fails. A tool that has run is not run again unless it is a read or idempotent: the failed
 * step goes on from its transcript, and the steps that led to the effect keep their values.
 */
export function retry<T, Input = unknown>(call: Work<T, Input>, options: RetryOptions = {}): Call<T, Input> {
  const compile = compilerOf("retry", call);
  checkOptions("retry", options, {
    attempts: is.count,
    on: [
      "a list of stop reasons, or a function",
      (value) => is.names[1](value) || typeof value === "function",
    ],
    backoff: [is.duration[0], (value) => milliseconds(value) >= 0],
  });
  const { attempts = 3, on = (error) => error.retryable, backoff: firstWait = 250 } = options;
  const isWanted = typeof on === "function" ? on : (error: ProvisoError) => on.includes(error.stopReason);

  return defineCall(async (settings, problems) => {
    const inner = await compile(settings, problems);
    const plan = planAround({ kind: "retry", policy: { attempts } }, [inner], () => attempts);
    return wrapperStage(plan, inner, async (input, context) => {
      const tries = new Attempts({ ...context, settings });
      for (let attempt = 1; ; attempt++) {
        const { value, error } = await tries.make(inner, input);
        if (!error) return value;
        const asked = (error.cause instanceof ModelError && error.cause.retryAfterMs) || 0;
        if (attempt === attempts || asked > LONGEST_WAIT_MS || !(await isWanted(error))) throw error;
        await tries.rewind(error, "It was not retried");
        // The program's own code has thrown, perhaps at a value that it was given.
        if (error.stopReason === "error") tries.distrustHits();
        const waitMs = JOURNAL.get(context)?.isReplaying()
          ? 0
          : Math.max(asked, backoff(milliseconds(firstWait), attempt));
        context.span.emit({ type: "retry", attempt: attempt + 1, waitMs, error: error.message });
        await sleep(waitMs, context.signal);
      }
    });
  });
}
