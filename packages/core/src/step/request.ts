import type { ProvisoError } from "../base/errors.ts";
import type { Context } from "../context/context.ts";
import { durably, type Operation, type StepOrigin } from "../context/durable.ts";
import { callHooks } from "../guards/hooks.ts";
import type { AssistantMessage, Message } from "../model/message.ts";
import type { ModelReply } from "../model/model.ts";
import { type Scrub, scrubMessage } from "../redaction/redact.ts";
import { repliesOf, type StepRecord } from "../retry/memory.ts";
import { type Compaction, compacted, noteDescent, type Transcript } from "./compaction.ts";
import type { ContextWindow, FittedReply, Requests } from "./context-window.ts";
import type { StepIdentity } from "./identity.ts";
import type { StepSetup } from "./set-up.ts";
import type { StepView } from "./step-view.ts";
import { withTries } from "./tries.ts";

/** A step under way. */
export interface StepRun {
  setup: StepSetup;
  identity: StepIdentity;
  record: StepRecord;
  window: ContextWindow;
  context: Context;
}

export type Reply = FittedReply & {
  /** It is from a journal of release 0.1, whose answers are judged as they were then. */
  isLegacy?: boolean;
  /** What the transcript gets in its place, if it is from a journal and `redact` now matches something in it. */
  scrubbed?: AssistantMessage;
};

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
  if (request.isFresh && context.settings.hooks.length > 0) await afterModel(reply, setup, context);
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

  /** The step acts on the reply as it was written, since an approval is for a call's very arguments. */
  scrubbed(reply: Reply, scrub: Scrub): Reply {
    const { content, native, compactions } = reply;
    const message: AssistantMessage = { role: "assistant", content, native };
    const scrubbed = scrubMessage(message, scrub);
    const scrubSummary = ({ cuts, summary }: Compaction) => ({
      cuts,
      summary: summary && { ...summary, text: scrub(summary.text) },
    });
    return {
      ...reply,
      compactions: compactions?.map(scrubSummary),
      ...(scrubbed !== message && { scrubbed }),
    };
  }

  /** The other messages follow from these and from the journal, and are partly in Proviso's words. */
  #turn() {
    const { record } = this.run;
    const replies = repliesOf(record);
    const last = replies.at(-1);
    return [replies.length, last && (record.unscrubbed?.get(last) ?? last.content)];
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
      // A summary is labelled as a conversation's is, so that it takes no reply from the step's script.
      const asked = { label: "compact", messages, tools: [] };
      const reply = await withTries(setup, asked, { messages }, context, undefined);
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
  const { compactions: _, ...own } = reply;
  await callHooks(context, "afterModel", own, model.id);
}
