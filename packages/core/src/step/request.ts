import { abortable, sleep, stopIfAborted } from "../base/abort.ts";
import { backoff, LONGEST_WAIT_MS } from "../base/backoff.ts";
import { Halt, ModelError, messageOf, misconfigured, ProvisoError } from "../base/errors.ts";
import type { Context } from "../context/context.ts";
import { durably, type Operation, type StepOrigin } from "../context/durable.ts";
import { exhausted, needsUsage } from "../guards/budget.ts";
import { callHooks } from "../guards/hooks.ts";
import { checkReply } from "../model/check-reply.ts";
import type { Message } from "../model/message.ts";
import type { ModelReply, ModelRequest } from "../model/model.ts";
import { costOf } from "../model/price.ts";
import { checkAllowed } from "../model/resolve-model.ts";
import { repliesOf, type StepRecord } from "../retry/memory.ts";
import { type Compaction, compacted, noteDescent, type Transcript } from "./compaction.ts";
import type { ContextWindow, FittedReply, Requests } from "./context-window.ts";
import type { StepIdentity } from "./identity.ts";
import { type StepSetup, tariffOf } from "./set-up.ts";
import type { StepView } from "./step-view.ts";

/** The tries that one request gets. */
export const TRIES = 3;
const FIRST_WAIT_MS = 500;

/** A step under way. */
export interface StepRun {
  setup: StepSetup;
  identity: StepIdentity;
  record: StepRecord;
  window: ContextWindow;
  context: Context;
}

/** A reply, and whether it is from a journal of release 0.1, whose answers are judged as they were then. */
export type Reply = FittedReply & { isLegacy?: boolean };

/** Journaled with each reply. It must rise whenever a release accepts other answers than the one before. */
const READING = 2;

/** Gets the next whole reply, from the journal or the model. `seen` messages are in the trace already. */
export async function nextReply(
  step: StepRun,
  seen: number,
  view: StepView | undefined,
  failureIn: (reply: ModelReply) => ProvisoError | undefined,
): Promise<Reply> {
  const { setup, record, context } = step;
  const request = new ReplyOperation(step, seen, view, failureIn);
  const reply = await durably(request, context);
  if (reply.compactions) applyCompactions(reply.compactions, record, context);
  if (!request.isFresh) await view?.open(context.span.id);
  view?.close(reply);
  if (request.isFresh) await afterModel(reply, setup, context);
  if (reply.finish === "refused") view?.reject();
  const failure = request.failure ?? failureIn(reply);
  if (failure) throw failure;
  return reply;
}

/** The request for a step's next reply, in the form that a journal can keep. */
class ReplyOperation implements Operation<Reply> {
  readonly kind = "model";
  readonly name: string;
  /** The model was asked, and the reply is not the journal's. */
  isFresh = false;
  failure: ProvisoError | undefined;

  constructor(
    private readonly run: StepRun,
    private readonly seen: number,
    private readonly view: StepView | undefined,
    private readonly failureIn: (reply: ModelReply) => ProvisoError | undefined,
  ) {
    this.name = run.setup.model.id;
  }

  identity() {
    return [this.run.identity.key, ...this.#turn()];
  }

  get step(): StepOrigin {
    const { identity, record } = this.run;
    return identity.origin(this.#turn(), placeIn(record), (key) => [key, ...this.#turn()]);
  }

  perform(context: Context): Promise<Reply> {
    const { run, seen, view } = this;
    this.isFresh = true;
    return run.window.fit(run.record, requestsOf(run, seen, context, view), context);
  }

  /** As the operation's own failure, it is tried afresh if the run dies of it, perhaps with more tokens. */
  stopIn(reply: Reply) {
    this.failure = this.failureIn(reply);
    return this.failure;
  }

  save(reply: Reply) {
    return { ...reply, reading: READING };
  }

  load(saved: unknown, stop: ProvisoError | undefined): Reply {
    this.failure = stop;
    const { reading, ...reply } = saved as FittedReply & { reading?: number };
    return { ...reply, isLegacy: reading === undefined };
  }

  /** The other messages follow from these and from the journal, and are partly in Proviso's words. */
  #turn() {
    const replies = repliesOf(this.run.record);
    return [replies.length, replies.at(-1)?.content];
  }
}

function placeIn({ messages, inherited }: StepRecord): StepOrigin["place"] {
  const last = messages.at(-1) as Message;
  if (messages.length === inherited + 1) return "first";
  return last.role === "user" && last.content[0]?.type === "text" ? "correction" : "later";
}

/** Shortens the step's own list of messages, since others hold it too. */
function applyCompactions(compactions: readonly Compaction[], record: StepRecord, context: Context): void {
  const { messages } = record;
  const shorter = compactions.reduce<Transcript>(compacted, record);
  const kept = new Set(shorter.messages);
  record.summarised = repliesOf(record).filter((reply) => !kept.has(reply));
  noteDescent(messages, shorter.messages);
  messages.length = 0;
  for (const message of shorter.messages) messages.push(message);
  record.inherited = shorter.inherited;
  context.emit({
    type: "step_compacted",
    messages,
    inherited: record.inherited,
    toolDepth: context.toolDepth,
  });
}

function requestsOf(
  { setup, record }: StepRun,
  seen: number,
  context: Context,
  view: StepView | undefined,
): Requests {
  let unseen = record.messages.length - seen;
  let system = seen === 0 ? setup.fixed.system : undefined;
  return {
    reply(messages) {
      const news = { system, messages: messages.slice(Math.max(0, messages.length - unseen)) };
      [system, unseen] = [undefined, 0];
      return withTries(setup, { ...setup.fixed, messages }, news, context, view);
    },
    async aside(message) {
      const messages = [message];
      const reply = await withTries(setup, { messages, tools: [] }, { messages }, context, undefined);
      await afterModel(reply, setup, context);
      return reply;
    },
    discard(reply) {
      view?.discard();
      return afterModel(reply, setup, context);
    },
  };
}

async function afterModel(reply: FittedReply, { model }: StepSetup, context: Context): Promise<void> {
  if (context.settings.hooks.length === 0) return;
  const { compactions: _, ...own } = reply;
  await callHooks(context, "afterModel", own, model.id);
}

/** Asks the model, and tries again after a transient failure. `news` is the part that the trace has not had. */
async function withTries(
  { model, tariff }: StepSetup,
  asked: Omit<ModelRequest, "signal">,
  news: Pick<ModelRequest, "system" | "messages">,
  context: Context,
  view: StepView | undefined,
): Promise<ModelReply> {
  const { signal, settings } = context;
  checkAllowed(model);
  for (let attempt = 1; ; attempt++) {
    const request: ModelRequest = { ...asked, messages: asked.messages.slice(), signal };
    if (settings.scrub) request.redact = settings.scrub;
    if (settings.hooks.length > 0) await askHooks(context, request, model.id);
    stopIfAborted(signal);
    const overspent = exhausted(context, "request");
    if (overspent) throw overspent;

    const system = attempt === 1 && news.system;
    const fresh = attempt === 1 ? news.messages : [];
    const span = context.span.open(
      system
        ? { type: "model_start", model: model.id, system, messages: fresh }
        : { type: "model_start", model: model.id, messages: fresh },
    );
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
      span.emit(
        tariff && usd !== null
          ? { type: "model_end", reply: shown, usd }
          : { type: "model_end", reply: shown },
      );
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
