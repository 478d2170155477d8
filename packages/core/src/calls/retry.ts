import { asProvisoError, ModelError, ProvisoError, type StopReason } from "../errors.ts";
import { checkOptions, type Duration, is, milliseconds } from "../options.ts";
import { childSignal, sleep, stopIfAborted } from "../run/abort.ts";
import type { Scope } from "../run/frame.ts";
import { Ledger } from "../run/ledger.ts";
import { runStage, times } from "../run/stage.ts";
import { backoff, LONGEST_WAIT_MS } from "../step/request.ts";
import { type Call, compilerOf, defineCall, type Work } from "./call.ts";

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

    async function execute(input: unknown, scope: Scope): Promise<unknown> {
      const ledger = new Ledger(scope.ledger);
      const used = scope.cacheKeys?.used ?? new Set<string>();
      for (let attempt = 1; ; attempt++) {
        const { signal, abort, release } = childSignal(scope.signal);
        // What a cache around this retry gave a failed attempt may be why it failed.
        const spoilt = new Set([...(scope.cacheKeys?.spoilt ?? []), ...(attempt > 1 ? used : [])]);
        const cacheKeys = settings.cache && { used, spoilt };
        // What a failed attempt awaited is forgotten, so that the next can await it afresh.
        const remembered = new Map<object, Promise<unknown>>();
        const awaited = [remembered, ...scope.awaited];
        let error: ProvisoError;
        try {
          const value = await runStage(inner, input, { ...scope, signal, ledger, awaited, cacheKeys });
          for (const [each, outcome] of remembered) scope.awaited[0]?.set(each, outcome);
          return value;
        } catch (thrown) {
          error = asProvisoError(thrown);
          abort(undefined);
        } finally {
          release();
        }

        stopIfAborted(scope.signal);
        const asked = (error.cause instanceof ModelError && error.cause.retryAfterMs) || 0;
        if (attempt === attempts || asked > LONGEST_WAIT_MS || !isWanted(error)) throw error;
        const inDoubt = await ledger.rewind(scope.session.history);
        if (inDoubt) {
          const message = `${error.message} It was not retried, because the outcome of ${inDoubt} is unknown.`;
          throw new ProvisoError(error.stopReason, message, { cause: error, retryable: false });
        }
        const waitMs = Math.max(asked, backoff(milliseconds(firstWait), attempt));
        scope.span.emit({ type: "retry", attempt: attempt + 1, waitMs, error: error.message });
        await sleep(waitMs, scope.signal);
      }
    }

    const plan = {
      kind: "retry",
      policy: { attempts },
      maxModelRequests: times(attempts, inner.plan),
      stages: [inner.plan],
    };
    return { plan, execute, reject: inner.reject };
  });
}
