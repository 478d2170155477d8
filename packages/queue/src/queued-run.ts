import {
  checkOptions,
  is,
  misconfigured,
  type PendingCall,
  type RunEvent,
  runs,
  type StopReason,
} from "@proviso/core";
import type { Dispatcher } from "./dispatch.ts";
import type { Hub } from "./hub.ts";
import { fromOutcome, type QueuedResult } from "./outcome.ts";
import { progressReader } from "./progress.ts";
import type { RunRecord } from "./records.ts";

/** A run in the queue. It holds no state, so any process can have one for the same id. */
export interface QueuedRun<T = unknown> {
  readonly id: string;
  /** Waits until the run is done, has failed, or needs a person. `signal` ends the wait, and leaves the run going. */
  result(options?: { signal?: AbortSignal }): Promise<QueuedResult<T>>;
  /** Its events from the first, until it stops. Leaving the loop leaves the run going. */
  events(options?: { signal?: AbortSignal }): AsyncIterable<RunEvent>;
  status(): Promise<"queued" | "running" | StopReason>;
  /** Ends the run for good, wherever it is. False if it was done already. */
  cancel(): Promise<boolean>;
  /** Lets a waiting call run. `call` may be left out if only one waits. With every call answered, the run goes on. */
  approve(call?: string, options?: { by?: string }): Promise<PendingCall>;
  /** Refuses a waiting call. The model is told `reason`. */
  deny(call?: string, options?: { reason?: string; by?: string }): Promise<PendingCall>;
  /** Says whether a call in doubt took effect. If it did, the run goes on with `result`. If not, the call is run. */
  settle(
    call: string | undefined,
    outcome: { tookEffect: boolean; result?: unknown; by?: string },
  ): Promise<PendingCall>;
  /** Queues a stopped run again, to go on from its journal: after a failure, or with only some calls answered. */
  resume(): Promise<void>;
}

export function queuedRun<T>(id: string, hub: Hub, dispatcher: Dispatcher): QueuedRun<T> {
  const { records, notices, connection } = hub;
  const journaled = runs(hub.journal);

  async function uncancelled(): Promise<RunRecord> {
    const record = await records.read(id);
    if (record.isCancelled)
      throw misconfigured(`Run "${id}" was cancelled. Submit its input under a new id.`);
    return record;
  }

  /** The run is not woken before the last answer, or it would hold its journal against the rest. */
  async function answer(awaited: StopReason, decide: () => Promise<PendingCall>): Promise<PendingCall> {
    await uncancelled();
    const call = await decide();
    // Read after the decision, so that any later ticket is sure to see it.
    const record = await records.read(id);
    if ((await journaled.show(id)).status !== awaited) await dispatcher.wake(record);
    return call;
  }

  /** The result, if the run is stopped and has no reason to go on. */
  async function look(isQuiet: boolean): Promise<QueuedResult<T> | undefined> {
    const record = await records.read(id);
    const { outcome } = record;
    if (!outcome) return isQuiet ? void (await dispatcher.attend(record)) : undefined;
    if (outcome.stopReason !== "needs_approval" && outcome.stopReason !== "in_doubt")
      return fromOutcome(outcome);
    // Calls may have been answered since, even by a client that died before it could wake the run.
    const { status, pending } = await journaled.show(id);
    // The calls that a stored conversation waits with are not in the run's journal.
    if (status === outcome.stopReason) return fromOutcome(outcome, pending.length > 0 ? pending : undefined);
    if (status === "ready") return void (await dispatcher.wake(record));
    return (await records.read(id)).ticket === record.ticket ? fromOutcome(outcome) : undefined;
  }

  return {
    id,
    async result(options = {}) {
      checkOptions("result", options, { signal: is.signal });
      const watch = notices.watch([records.channel("stopped", id)], options.signal);
      try {
        while (true) {
          const result = await look((await watch.next()).value.isQuiet);
          if (result) return result;
        }
      } finally {
        await watch.return(undefined as never);
      }
    },
    async *events(options = {}) {
      checkOptions("events", options, { signal: is.signal });
      const unread = progressReader(connection, id);
      const channels = [records.channel("stopped", id), records.channel("progress", id)];
      for await (const { isQuiet } of notices.watch(channels, options.signal)) {
        // A worker sends its last events before it records the stop, so looking in this order misses none.
        const hasStopped = await look(isQuiet);
        yield* unread();
        if (hasStopped) return;
      }
    },
    async status() {
      const { outcome, isRunning } = await records.read(id);
      return outcome?.stopReason ?? (isRunning ? "running" : "queued");
    },
    cancel: async () => (await records.cancel(id)).outcome?.stopReason !== "done",
    approve: (call, options) => answer("needs_approval", () => journaled.approve(id, call, options)),
    deny: (call, options) => answer("needs_approval", () => journaled.deny(id, call, options)),
    settle: (call, outcome) => answer("in_doubt", () => journaled.settle(id, call, outcome)),
    async resume() {
      const record = await uncancelled();
      await (record.outcome ? dispatcher.wake(record) : dispatcher.enqueue(record));
    },
  };
}
