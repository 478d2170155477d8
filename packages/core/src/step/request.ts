import { ModelError, messageOf, ProvisoError } from "../errors.ts";
import type { Model, ModelReply, ModelRequest } from "../model/model.ts";
import { abortable, sleep, stopIfAborted } from "../run/abort.ts";
import type { Scope } from "../run/frame.ts";

/** The tries that one request gets. */
export const TRIES = 3;
const FIRST_WAIT_MS = 500;
export const LONGEST_WAIT_MS = 60_000;

/** A wait that doubles with each attempt, and varies so that clients do not come back together. */
export function backoff(firstMs: number, attempt: number): number {
  return Math.round(
    Math.min(firstMs * 2 ** (attempt - 1), Math.max(firstMs, LONGEST_WAIT_MS)) * (1 - Math.random() / 4),
  );
}

/** Asks the model, and tries again after a transient failure. `seen` messages are in the trace already. */
export async function requestReply(
  model: Model,
  request: ModelRequest,
  seen: number,
  scope: Scope,
): Promise<ModelReply> {
  for (let attempt = 1; ; attempt++) {
    stopIfAborted(scope.signal);
    const messages = attempt === 1 ? request.messages.slice(seen) : [];
    const span = scope.span.open({ type: "model_start", model: model.id, messages });
    scope.spend({ requests: 1 });
    try {
      const reply = await abortable(scope.signal, () => model.generate(request));
      const { native: _native, ...shown } = reply;
      scope.spend(reply.usage ?? {});
      span.emit({ type: "model_end", reply: shown });
      return reply;
    } catch (cause) {
      const error = messageOf(cause);
      span.emit({ type: "model_end", error });
      stopIfAborted(scope.signal);
      if (cause instanceof ProvisoError) throw cause;
      const known = cause instanceof ModelError ? cause : undefined;
      const waitMs = known?.retryAfterMs ?? backoff(FIRST_WAIT_MS, attempt);
      if (!known?.transient || attempt === TRIES || waitMs > LONGEST_WAIT_MS) {
        throw new ProvisoError("model_error", `${model.id}: ${error}`, {
          cause,
          retryable: known?.transient ?? true,
        });
      }
      scope.span.emit({ type: "retry", attempt: attempt + 1, waitMs, error });
      await sleep(waitMs, scope.signal);
    }
  }
}
