import { abortable, sleep, stopIfAborted } from "../base/abort.ts";
import { backoff, LONGEST_WAIT_MS } from "../base/backoff.ts";
import { Halt, ModelError, messageOf, misconfigured, ProvisoError } from "../base/errors.ts";
import type { Context } from "../context/context.ts";
import { durably } from "../context/durable.ts";
import { exhausted, needsUsage } from "../guards/budget.ts";
import { callHooks } from "../guards/hooks.ts";
import { checkReply } from "../model/check-reply.ts";
import type { Message } from "../model/message.ts";
import type { ModelReply, ModelRequest } from "../model/model.ts";
import { costOf } from "../model/price.ts";
import { checkAllowed } from "../model/resolve-model.ts";
import { type StepSetup, tariffOf } from "./set-up.ts";
import type { StepView } from "./step-view.ts";

/** The tries that one request gets. */
export const TRIES = 3;
const FIRST_WAIT_MS = 500;

/** A step under way. */
export interface StepRun {
  setup: StepSetup;
  /** In a durable run, a fingerprint of what the program decided of the step. */
  journalKey: string;
  messages: Message[];
  /** How many of them are a conversation's history. */
  inherited?: number;
  context: Context;
}

/** A reply, and whether it is from a journal of release 0.1, whose answers are judged as they were then. */
export type Reply = ModelReply & { isLegacy?: boolean };

/** Journaled with each reply. It must rise whenever a release accepts other answers than the one before. */
const READING = 2;

/** Gets the next whole reply, from the journal or the model. `seen` messages are in the trace already. */
export async function nextReply(
  step: StepRun,
  seen: number,
  view: StepView | undefined,
  failureIn: (reply: ModelReply) => ProvisoError | undefined,
): Promise<Reply> {
  const { setup, journalKey, messages, inherited, context } = step;
  let isFresh = false;
  let failure: ProvisoError | undefined;
  const reply = await durably<Reply>(
    {
      kind: "model",
      name: setup.model.id,
      identity() {
        // The other messages follow from these and from the journal, and are partly in Proviso's words.
        const replies = messages.slice(inherited).filter(({ role }) => role === "assistant");
        return [journalKey, replies.length, replies.at(-1)?.content];
      },
      perform(context) {
        isFresh = true;
        return withTries(step, seen, context, view);
      },
      // As the operation's own failure, it is tried afresh if the run dies of it, perhaps with more tokens.
      stopIn: (value) => (failure = failureIn(value)),
      save: (value) => ({ ...value, reading: READING }),
      load(saved, stop) {
        failure = stop;
        const { reading, ...reply } = saved as ModelReply & { reading?: number };
        return { ...reply, isLegacy: reading === undefined };
      },
    },
    context,
  );
  if (!isFresh) await view?.open(context.span.id);
  view?.close(reply);
  if (isFresh && context.settings.hooks.length > 0)
    await callHooks(context, "afterModel", reply, setup.model.id);
  if (reply.finish === "refused") view?.reject();
  failure ??= failureIn(reply);
  if (failure) throw failure;
  return reply;
}

/** Asks the model, and tries again after a transient failure. */
async function withTries(
  { setup, messages }: StepRun,
  seen: number,
  context: Context,
  view: StepView | undefined,
): Promise<ModelReply> {
  const { model, fixed, tariff } = setup;
  const { signal, settings } = context;
  checkAllowed(model);
  for (let attempt = 1; ; attempt++) {
    const request: ModelRequest = { ...fixed, messages: messages.slice(), signal };
    if (settings.scrub) request.redact = settings.scrub;
    if (settings.hooks.length > 0) await askHooks(context, request, model.id);
    stopIfAborted(signal);
    const overspent = exhausted(context, "request");
    if (overspent) throw overspent;

    const system = attempt === 1 && seen === 0 && fixed.system;
    const fresh = attempt === 1 ? messages.slice(seen) : [];
    const span = context.span.open({
      type: "model_start",
      model: model.id,
      ...(system && { system }),
      messages: fresh,
    });
    context.emit({ type: "usage", usage: { requests: 1 } });
    try {
      const onDelta = view && (await view.open(span.id));
      if (onDelta) request.onDelta = onDelta;
      const reply = checkReply(
        await abortable(signal, () => span.enter(() => model.generate(request))),
        model.id,
      );
      if (!reply.usage && !model.offline && needsUsage(context))
        throw misconfigured(
          `${model.id} does not report its usage, so a budget of tokens or dollars cannot hold it.`,
        );
      const { native: _native, ...shown } = reply;
      const usd = await costOf(reply.usage ?? {}, tariff, (id) => tariffOf(id, settings));
      context.emit({ type: "usage", usage: { ...reply.usage, usd } });
      span.emit({ type: "model_end", reply: shown, ...(tariff && usd !== null && { usd }) });
      return reply;
    } catch (cause) {
      const error = messageOf(cause);
      view?.discard();
      span.emit({ type: "model_end", error });
      stopIfAborted(signal);
      if (cause instanceof ProvisoError) throw cause;
      const known = cause instanceof ModelError ? cause : undefined;
      const waitMs = known?.retryAfterMs ?? backoff(FIRST_WAIT_MS, attempt);
      if (!known?.transient || attempt === TRIES || waitMs > LONGEST_WAIT_MS)
        throw new ProvisoError("model_error", `${model.id}: ${error}`, {
          cause,
          retryable: known?.transient ?? true,
        });
      context.span.emit({ type: "retry", attempt: attempt + 1, waitMs, error });
      await sleep(waitMs, signal);
    }
  }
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
