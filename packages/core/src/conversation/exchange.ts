import { asProvisoError, Halt, type PendingCall, type ProvisoError } from "../base/errors.ts";
import { pack, unpack } from "../base/lossless.ts";
import { type CallCodec, callCodec } from "../context/call-codec.ts";
import { type Context, observed } from "../context/context.ts";
import { JOURNAL, type Operation } from "../context/durable.ts";
import type { Message } from "../model/message.ts";
import { said, textsOf } from "../model/transcript.ts";
import { bringBack, giveAgain } from "../once/give-again.ts";
import type { GuardNotes } from "../once/guard-notes.ts";
import { noteHandedOver } from "../provenance/model-text.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { toJson, toText } from "../schema/to-json.ts";
import type { Question } from "../step/question.ts";
import { noteQuestion } from "../step/said.ts";
import { isDeliberateStop, loadError, saveError } from "../storage/saved-error.ts";
import { STREAM, showWhole } from "../stream/sink.ts";
import { ToolOperation } from "../tool-call/call-tool.ts";
import { CallTry } from "./call-try.ts";
import type { ConversationLog } from "./conversation-log.ts";
import { catchUp, checkDue, type GetTools, isBehind } from "./due-calls.ts";
import { plainHandle } from "./inner-work.ts";
import { ShownText } from "./shown-text.ts";
import { type Asked, pendingAmong, type TurnOutcome } from "./state.ts";
import { Turn } from "./turn.ts";

/** The earlier work of a durable run that a send may be a rewording of. The send does not make its writes again. */
export interface Replaced {
  /** The keys of sends to this conversation. */
  turnKeys: readonly string[];
  /** The writes that the run made outside any conversation. */
  calls: readonly Asked[];
}

/** A request that has the model speak. */
export interface Exchange {
  /** From `requestKey`. A repeat of it is given the first outcome. */
  key?: string;
  /** The message that it adds, for a mock, which has no transcript. Absent if it only lets the model go on. */
  opening?(): Promise<Message>;
  /** A repeat that finds its calls decided goes on from them, as a durable run does that is resumed. */
  followsThrough?: boolean;
  replaces?: Replaced;
  tools: GetTools;
  system?: string;
  /** Runs the step. */
  ask(context: Context, extras: Pick<Question, "history" | "isContinued">): Promise<unknown>;
}

/** Serves a request, in the conversation's turn. */
export async function exchange(
  log: ConversationLog,
  request: Exchange,
  outer: Context,
  fail: (error: ProvisoError) => void,
): Promise<unknown> {
  const { key } = request;
  const codec = await callCodec();
  const first = key === undefined ? undefined : await log.outcomeOf(key);
  if (first) {
    const isOpen = (id: string) =>
      pendingAmong(log.state.calls.filter((call) => !call.isStopped)).some((call) => call.id === id);
    const isDecided = first.pending?.every(({ id }) => !isOpen(id));
    const notes = await notesOf(first.turnKey, log);
    if (!request.followsThrough || !isDecided) return repeat(first, notes, log.id, outer, codec);
    bringBack(notes, outer, codec);
    return exchange(log, { ...request, key: `${key}+`, opening: undefined }, outer, fail);
  }
  // The run around a turn that goes on must know what that turn has done, though another process may have done it.
  if (key !== undefined && log.state.unfinished?.keys.includes(key))
    bringBack(await notesOf(log.state.turnKey, log), outer, codec);

  const turn = new Turn(log, codec, outer, fail, (part, index) =>
    index < outer.settings.limits.maxToolCallsPerTurn ? request.tools().get(part.name) : undefined,
  );
  const shown = new ShownText(STREAM.get(outer), outer.signal);
  const context = STREAM.set(contextOf(turn, outer, shown), STREAM.get(outer) && shown);
  let value: unknown;
  try {
    value = await converse(turn, request, context);
  } catch (thrown) {
    let error = asProvisoError(thrown);
    // The last turn that the step was allowed may have been the one whose call waits.
    if (error.stopReason === "max_turns") error = blockage(turn) ?? error;
    if (context.signal.aborted && shown.hasShown) {
      if (shown.unfinished.trim()) turn.append(said("assistant", shown.unfinished));
      turn.isKept = true;
    }
    // The same request gets further once the kill switch is reset, so its key must have no outcome yet.
    const isStopped = turn.calls.some((call) => call.isStopped) && !turn.hasStep;
    if ((error.stopReason === "needs_approval" && !isStopped) || isDeliberateStop(error))
      await turn.finish({ error: saveError(error), pending: error.pending });
    else await turn.pause(error);
    throw error;
  }
  // An instance of a class comes back as its data.
  await turn.finish({
    value: await pack(value, "The answer").catch(() => pack(toJson(value), "The answer")),
  });
  return value;
}

async function converse(
  turn: Turn,
  { key, opening, replaces, tools, system, ask }: Exchange,
  context: Context,
): Promise<unknown> {
  const { unfinished } = turn.log.state;
  const isContinued = !opening || (key !== undefined && !!unfinished?.keys.includes(key));
  const hasNews = isBehind(turn);
  if (isContinued || hasNews) turn.continueAs(isContinued ? key : undefined);
  // A reply that was stopped halfway is written afresh. Providers refuse a transcript that ends in their own.
  if (isContinued && unfinished && !hasNews)
    turn.replace(turn.messages.slice(0, turn.messages.findLastIndex(({ role }) => role === "user") + 1));
  if (isContinued) checkDue(turn, tools, context.settings);
  // Calls that are due are checked before the step starts, and `grounded` must know all that it did when they were made.
  if (hasNews) noteQuestion({ prompt: [], history: turn.messages, isContinued: true }, { system }, context);
  await catchUp(turn, tools, context);

  if (isContinued) {
    const stop = stoppage(turn) ?? blockage(turn);
    if (stop) throw stop;
    const hasGoneOn = turn.messages.at(-1)?.role !== "user" || !(unfinished || hasNews);
    if (hasGoneOn) return lastReply(turn, context);
  } else turn.beginAs(key);
  const { turnKeys = [], calls = [] } = replaces ?? {};
  const facts = turnKeys.length > 0 ? await turn.log.factsOf(turnKeys) : [];
  const made = facts.flatMap((fact) =>
    fact.type === "call" && fact.call.ran && !fact.call.isRead ? fact.call : [],
  );
  for (const call of [...made, ...calls]) turn.madeBefore.add(fingerprint([call.name, call.arguments]));

  const value = await ask(context, { history: turn.messages, isContinued });
  if (!turn.hasStep) turn.append(...(isContinued ? [] : [await opening()]), said("assistant", toText(value)));
  return value;
}

/** The context of a turn's work: the conversation's own session, and its store in place of a run's journal. */
function contextOf(turn: Turn, outer: Context, shown: ShownText): Context {
  const { memory } = turn;
  async function perform<T>(operation: Operation<T>, context: Context): Promise<T> {
    const isOwn = context.toolDepth === outer.toolDepth;
    if (operation.kind === "tool" || operation.kind === "task") await memory.restore();
    if (isOwn && operation instanceof ToolOperation)
      return new CallTry(turn, operation).run(context) as Promise<T>;
    if (!isOwn || operation.kind !== "model") return operation.perform(context);
    const stop = blockage(turn);
    if (stop) throw stop;
    return shown.during(() => operation.perform(context));
  }
  return observed(JOURNAL.set({ ...outer, session: memory.session }, plainHandle(perform)), (event) => {
    turn.observe(event);
    if (event.type === "step_started" && event.toolDepth === outer.toolDepth) turn.follow(event.messages);
  });
}

/** Why the model cannot go on, if it cannot: a call that it has just made waits for a person. */
function blockage({ calls, log: { id } }: Turn): Halt | undefined {
  const latest = pendingAmong(calls.filter(({ isLatest }) => isLatest));
  const inDoubt = latest.filter((call) => call.inDoubt);
  const details = { pending: pendingAmong(calls) };
  const named = (some: PendingCall[]) => some.map((call) => `${call.name} (${call.id})`).join(", ");
  if (inDoubt.length > 0) {
    const message = `Conversation "${id}" was cut off during ${named(inDoubt)}, which may or may not have taken effect. Find out, and settle it.`;
    return new Halt("in_doubt", message, details);
  }
  if (latest.length === 0) return undefined;
  return new Halt(
    "needs_approval",
    `Conversation "${id}" waits for approval of ${named(latest)}. Approve or deny it.`,
    details,
  );
}

/** The error of a request that is to go on from a call which the kill switch has kept from running, if there is one. */
function stoppage({ calls, log: { id } }: Turn): Halt | undefined {
  const stopped = calls.find(({ isStopped }) => isStopped);
  const message = `Conversation "${id}" waits with ${stopped?.part.name} (${stopped?.id}), which is approved, because an operator has stopped all changes. Resume it once the kill switch is reset.`;
  return stopped && new Halt("needs_approval", message, { pending: pendingAmong(calls) });
}

/** What guards must know of the work that followed from a send. */
async function notesOf(turnKey: string | null | undefined, log: ConversationLog): Promise<GuardNotes> {
  const facts = turnKey ? await log.factsOf([turnKey]) : [];
  return {
    calls: facts.flatMap((fact) => (fact.type === "call" ? fact.call : [])),
    writes: facts.flatMap((fact) => (fact.type === "write" ? fact.writer : [])),
    hasReadUntrusted: log.state.hasReadUntrusted || undefined,
  };
}

/** Gives a repeated request the outcome of the first. */
async function repeat(
  { value: packed, error: saved, pending }: TurnOutcome,
  notes: GuardNotes,
  id: string,
  context: Context,
  codec: CallCodec,
): Promise<unknown> {
  const error = saved && Object.assign(loadError(saved), pending && { pending });
  const work = { kind: "task", name: id, conversation: id, load: unpack } as const;
  const value = await giveAgain(work, { ...notes, value: packed, error }, context, codec);
  if (typeof value === "string") showWhole(value, context);
  return value;
}

function lastReply({ messages, log }: Turn, context: Context): string {
  const { content = [] } = messages.findLast(({ role }) => role === "assistant") ?? {};
  const text = textsOf(content).join("");
  if (log.state.hasReadUntrusted) context.emit({ type: "untrusted_history" });
  noteHandedOver(context, text, log.id);
  return text;
}
