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
import { catchUp, checkDue, type GetTools, hasCallsToCatchUp } from "./due-calls.ts";
import { plainHandle } from "./inner-work.ts";
import { ShownText } from "./shown-text.ts";
import { type AskedCall, pendingAmong, type TurnOutcome } from "./state.ts";
import { Turn } from "./turn.ts";

/**
 * Earlier work of a durable run that a send may replace after a `rewind` or an `accept`. The send must not repeat its
 * writes.
 */
export interface Replaced {
  /** The keys of sends to this conversation. */
  turnKeys: readonly string[];
  /** The writes that the run has recorded, in any conversation or in none. */
  calls: readonly AskedCall[];
}

/** A request to a stored conversation that asks the model for a reply. */
export interface Exchange {
  /** Made by `requestKey`. A later request with the same key is given this request's outcome. */
  key?: string;
  /**
   * Builds the user's message, which a mocked step does not add to the transcript itself. Absent if the request has no
   * new prompt and only lets the model continue.
   */
  opening?(): Promise<Message>;
  /**
   * If the first request stopped for approval and its calls have since been decided, a repeat continues the turn
   * instead of giving the same stop again. A resumed durable run needs this.
   */
  followsThrough?: boolean;
  replaces?: Replaced;
  tools: GetTools;
  system?: string;
  /** Runs the step. */
  ask(context: Context, extras: Pick<Question, "history" | "isContinued">): Promise<unknown>;
}

/**
 * Serves a request while holding the conversation's lease: gives a repeat its stored outcome, or else runs the turn.
 */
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
    const notes = { ...(await notesOf(first.turnKey, log)), mocks: first.mocks };
    if (!request.followsThrough || !isDecided) return repeat(first, notes, log.id, outer, codec);
    bringBack(notes, outer, codec);
    return exchange(log, { ...request, key: `${key}+`, opening: undefined }, outer, fail);
  }
  // This request continues an unfinished turn, perhaps from another process. The enclosing run must learn what it did.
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
    // If a call in the step's last allowed reply is waiting for a person, that is the real reason for stopping.
    if (error.stopReason === "max_turns") error = pendingCallError(turn) ?? error;
    if (context.signal.aborted && shown.hasShown) {
      if (shown.unfinished.trim()) turn.append(said("assistant", shown.unfinished));
      turn.isKept = true;
    }
    // A stop caused by the kill switch is not stored as the outcome, so that the same request can go on after a reset.
    const isStopped = turn.calls.some((call) => call.isStopped) && !turn.hasStep;
    if ((error.stopReason === "needs_approval" && !isStopped) || isDeliberateStop(error))
      await turn.finish({ error: saveError(error), pending: error.pending });
    else await turn.pause(error);
    throw error;
  }
  // An answer that cannot be packed, such as an instance of a class, is stored as plain data.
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
  const hasNews = hasCallsToCatchUp(turn);
  if (isContinued || hasNews) turn.continueAs(isContinued ? key : undefined);
  // Drops a half-written reply, to be written again. Providers refuse a transcript that ends with an assistant message.
  if (isContinued && unfinished && !hasNews)
    turn.replace(turn.messages.slice(0, turn.messages.findLastIndex(({ role }) => role === "user") + 1));
  if (isContinued) checkDue(turn, tools, context.settings);
  // Due calls run before the step starts, so `grounded` is given the transcript here, as it was when they were first
  // made.
  if (hasNews) noteQuestion({ prompt: [], history: turn.messages, isContinued: true }, { system }, context);
  await catchUp(turn, tools, context);

  if (isContinued) {
    const stop = killSwitchError(turn) ?? pendingCallError(turn);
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
    const stop = pendingCallError(turn);
    if (stop) throw stop;
    return shown.during(() => operation.perform(context));
  }
  return observed(JOURNAL.set({ ...outer, session: memory.session }, plainHandle(perform)), (event) => {
    turn.observe(event);
    if (event.type === "step_started" && event.toolDepth === outer.toolDepth) turn.follow(event.messages);
  });
}

/** The error to stop with if a call in the model's latest reply is waiting for approval or is in doubt. */
function pendingCallError({ calls, log: { id } }: Turn): Halt | undefined {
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

/** The error to stop with if the kill switch has kept an approved call from running. */
function killSwitchError({ calls, log: { id } }: Turn): Halt | undefined {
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
