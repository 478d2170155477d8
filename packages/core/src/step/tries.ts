import { abortable, sleep, stopIfAborted } from "../base/abort.ts";
import { backoff, LONGEST_WAIT_MS } from "../base/backoff.ts";
import { Halt, ModelError, messageOf, misconfigured, ProvisoError } from "../base/errors.ts";
import { isPending, type MaybeAsync, thenIfAsync } from "../base/maybe-async.ts";
import type { Context } from "../context/context.ts";
import { callHooks } from "../guards/hooks.ts";
import { exhausted, needsUsage } from "../guards/meters.ts";
import { checkReply } from "../model/check-reply.ts";
import type { ModelReply, ModelRequest } from "../model/model.ts";
import { costOf } from "../model/price.ts";
import { checkAllowed } from "../model/resolve-model.ts";
import type { Span } from "../trace/span.ts";
import { type StepSetup, tariffOf } from "./set-up.ts";
import type { StepView } from "./step-view.ts";

/** The tries that one request gets. */
export const TRIES = 3;
const FIRST_WAIT_MS = 500;

/** Asks the model, and tries again after a transient failure. `news` is the part that the trace has not had. */
export async function withTries(
  setup: StepSetup,
  asked: Omit<ModelRequest, "signal">,
  news: News,
  context: Context,
  view: StepView | undefined,
): Promise<ModelReply> {
  const { model } = setup;
  const { signal, settings } = context;
  checkAllowed(model);
  for (let attempt = 1; ; attempt++) {
    const request: ModelRequest = { ...asked, messages: asked.messages.slice(), signal };
    if (setup.requestLabel) request.label ??= setup.requestLabel;
    if (settings.scrub) request.redact = settings.scrub;
    if (settings.hooks.length > 0) await askHooks(context, request, model.id);
    const span = startRequest(model.id, attempt === 1 ? news : { messages: [] }, context);
    try {
      const onDelta = view?.open(span.id);
      if (onDelta) request.onDelta = await onDelta;
      const given = await abortable(signal, () => span.enter(() => model.generate(request)));
      const reply = charged(checkReply(given, model.id), setup, span, context);
      return isPending(reply) ? await reply : reply;
    } catch (cause) {
      view?.discard();
      await sleep(waitAfter(cause, attempt, model.id, span, context), signal);
    }
  }
}

type News = Pick<ModelRequest, "system" | "messages">;

/** Counts a request and opens its span, or throws if it may not be made. */
function startRequest(model: string, { system, messages }: News, context: Context): Span {
  stopIfAborted(context.signal);
  const overspent = exhausted(context, "request");
  if (overspent) throw overspent;
  const span = context.span.open(
    system ? { type: "model_start", model, system, messages } : { type: "model_start", model, messages },
  );
  context.emit({ type: "usage", usage: { requests: 1 } });
  return span;
}

/** Gives a reply once its tokens and cost are counted, and its span has ended. */
function charged(
  reply: ModelReply,
  { model, tariff }: StepSetup,
  span: Span,
  context: Context,
): MaybeAsync<ModelReply> {
  if (!reply.usage && !model.offline && needsUsage(context))
    throw misconfigured(
      `${model.id} does not report its usage, so a budget of tokens or dollars cannot hold it.`,
    );
  const cost = costOf(reply.usage ?? {}, tariff, (id) => tariffOf(id, context.settings));
  return thenIfAsync(cost, (usd) => {
    const { native: _native, ...shown } = reply;
    context.emit({ type: "usage", usage: { ...reply.usage, usd } });
    span.emit(
      tariff && usd !== null ? { type: "model_end", reply: shown, usd } : { type: "model_end", reply: shown },
    );
    return reply;
  });
}

/** Ends the span of a request that failed. Gives the time to wait for the next try, or throws if there is to be none. */
function waitAfter(cause: unknown, attempt: number, model: string, span: Span, context: Context): number {
  const error = messageOf(cause);
  span.emit({ type: "model_end", error });
  stopIfAborted(context.signal);
  if (cause instanceof ProvisoError) throw cause;
  const known = cause instanceof ModelError ? cause : undefined;
  const waitMs = known?.retryAfterMs ?? backoff(FIRST_WAIT_MS, attempt);
  if (!known?.transient || attempt === TRIES || waitMs > LONGEST_WAIT_MS)
    throw new ProvisoError("model_error", `${model}: ${error}`, {
      cause,
      retryable: known?.transient ?? true,
    });
  context.span.emit({ type: "retry", attempt: attempt + 1, waitMs, error });
  return waitMs;
}

async function askHooks(context: Context, request: ModelRequest, model: string): Promise<void> {
  const { root, span } = context;
  const reason = (
    await callHooks(context, "stop", { usage: { ...root.usage }, messages: request.messages })
  ).find(Boolean);
  if (reason) {
    if (typeof reason !== "string" || reason === "done")
      throw misconfigured('A stop hook must give nothing, or a stop reason other than "done".');
    const message = `A hook stopped the run: ${reason}`;
    span.emit({ type: "guard", rule: "hook", message });
    throw new Halt(reason, message);
  }
  await callHooks(context, "beforeModel", request, model);
}
