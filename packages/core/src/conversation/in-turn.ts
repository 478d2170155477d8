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
  /** The conversation's settings, which give its caller, its store and its bound values. */
  settings: Settings;
  /**
   * The messages that a new conversation starts with. An operator's request has none: the conversation must then exist
   * already, and its stored caller is not updated.
   */
  seed?: readonly Message[];
  /** Called with the conversation's state when the request is over. */
  onEnd(state: ConversationState): void;
}

/**
 * For each store and id, the last request in this process's queue. Waiting for a lease is done by polling, which keeps
 * no order, so requests within one process queue here first.
 */
const queues = new Map<unknown, Map<string, Promise<unknown>>>();

/** Waits for earlier requests to the conversation, checks that the caller owns it, and runs `work` under its lease. */
export function inTurnOf<T>(request: ConversationRequest, outer: Context, work: LeasedWork<T>): Promise<T> {
  return asTurnOf(request.id, subjectOf(request.id), outer, (context) => withLease(request, context, work));
}

/** What a request does while it holds the lease. Calling `fail` aborts all of that work. */
type LeasedWork<T> = (
  log: ConversationLog,
  context: Context,
  fail: (error: ProvisoError) => void,
) => Promise<T>;

async function withLease<T>(
  { id, settings, seed, onEnd }: ConversationRequest,
  outer: Context,
  work: LeasedWork<T>,
): Promise<T> {
  const { signal, abort, release } = childSignal(outer.signal);
  const context = { ...outer, settings, signal };
  // The limit covers the wait in this process's queue as well as the wait for the lease.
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
      // Everything is stored already, so a failed checkpoint loses nothing. The next request tries again.
      await log.checkpoint().catch(() => {});
    }
  };
  outer.emit({ type: "conversation_opened" });
  outer.emit({ type: "waiting" });
  try {
    return await inQueue(settings.journal, id, signal, () =>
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
  // Stores the caller whenever it changes, so that a call approved later runs with the caller's latest role.
  if (seed && caller && caller.digest !== log.state.owner?.digest) {
    const value = await pack(plainCopy(caller.value), "The caller");
    const { identity, digest, tenant = log.state.owner?.tenant } = caller;
    log.state = { ...log.state, owner: { identity, digest, tenant, value } };
  }
}

function inQueue<T>(journal: unknown, id: string, signal: AbortSignal, work: () => Promise<T>): Promise<T> {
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
