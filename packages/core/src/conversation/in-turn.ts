import { abortable, after, childSignal } from "../base/abort.ts";
import { Halt, type ProvisoError } from "../base/errors.ts";
import { pack } from "../base/lossless.ts";
import type { Context } from "../context/context.ts";
import { asTurnOf } from "../context/open-conversations.ts";
import type { Message } from "../model/message.ts";
import { plainCopy } from "../schema/plain-copy.ts";
import { type KnownCaller, whyNotOwner } from "../settings/caller.ts";
import type { Settings } from "../settings/settings.ts";
import { openStore } from "../storage/store.ts";
import { busy, TURN_WAIT_MS } from "../storage/store-lease.ts";
import { ConversationLog, subjectOf } from "./conversation-log.ts";
import { type ConversationState, pendingAmong } from "./state.ts";

/** What one request asks of a stored conversation. */
export interface ConversationRequest {
  id: string;
  /** Those of the conversation: its caller, its journal and what it binds. */
  settings: Settings;
  /** What a new conversation starts from. Without it, the request is an operator's: it must exist, and keeps its caller. */
  seed?: readonly Message[];
  /** Told where the conversation stands when the request is over. */
  onEnd(state: ConversationState): void;
}

/** For each journal, the last request in line for each id. Other processes poll, but this one can keep its order. */
const queues = new Map<unknown, Map<string, Promise<unknown>>>();

/** Does a request's work in the conversation's turn, if its caller is the conversation's. */
export function inTurnOf<T>(request: ConversationRequest, outer: Context, work: Work<T>): Promise<T> {
  return asTurnOf(request.id, subjectOf(request.id), outer, (context) => withLease(request, context, work));
}

/** `fail` ends all of the request's work. */
type Work<T> = (log: ConversationLog, context: Context, fail: (error: ProvisoError) => void) => Promise<T>;

async function withLease<T>(
  { id, settings, seed, onEnd }: ConversationRequest,
  outer: Context,
  work: Work<T>,
): Promise<T> {
  const { signal, abort, release } = childSignal(outer.signal);
  const context = { ...outer, settings, signal };
  // The wait in this process's line counts too.
  const stopClock = after(TURN_WAIT_MS, () => abort(busy(subjectOf(id))));
  const serve = async (log: ConversationLog) => {
    stopClock();
    await admit(log, settings.caller, seed);
    try {
      return await work(log, context, abort);
    } finally {
      onEnd(log.state);
      if (log.state.hasReadUntrusted) outer.emit({ type: "untrusted_history" });
      outer.emit({ type: "calls_pending", calls: pendingAmong(log.state.calls), toolDepth: outer.toolDepth });
      // All is stored by now, so the next request can do this as well.
      await log.checkpoint().catch(() => {});
    }
  };
  outer.emit({ type: "conversation_opened" });
  outer.emit({ type: "waiting" });
  try {
    return await inLine(settings.journal, id, signal, () =>
      ConversationLog.holding(openStore(settings.journal), id, { signal, onLoss: abort }, serve),
    );
  } finally {
    stopClock();
    release();
  }
}

export function noConversation(id: string): ProvisoError {
  return new Halt("not_found", `The journal has no conversation "${id}".`);
}

/** Throws unless this is the conversation's caller. */
export function checkOwner(id: string, { owner }: ConversationState, caller: KnownCaller | undefined): void {
  const why = whyNotOwner(owner, caller);
  if (why) throw new Halt("configuration", `Conversation "${id}" ${why}`);
}

async function admit(
  log: ConversationLog,
  caller: KnownCaller | undefined,
  seed: readonly Message[] | undefined,
) {
  if (!log.isNew) checkOwner(log.id, log.state, caller);
  else if (seed) log.state = { ...log.state, messages: seed };
  else throw noConversation(log.id);
  // A call that is approved later runs with the caller's latest role, not with the first.
  if (seed && caller && caller.digest !== log.state.owner?.digest) {
    const value = await pack(plainCopy(caller.value), "The caller");
    const { identity, digest, tenant = log.state.owner?.tenant } = caller;
    log.state = { ...log.state, owner: { identity, digest, tenant, value } };
  }
}

function inLine<T>(journal: unknown, id: string, signal: AbortSignal, work: () => Promise<T>): Promise<T> {
  const queue = queues.get(journal) ?? new Map<string, Promise<unknown>>();
  queues.set(journal, queue);
  const before = queue.get(id);
  const turn = abortable(signal, () => before).then(work);
  const last = Promise.allSettled([before, turn]).then(() => {
    if (queue.get(id) === last) queue.delete(id);
    if (queue.size === 0) queues.delete(journal);
  });
  queue.set(id, last);
  return turn;
}
