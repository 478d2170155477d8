import { isObservable, lastValueOf } from "../base/observable.ts";
import { isThenable } from "../base/type-guards.ts";
import type { CallRecord } from "../context/events.ts";
import type { SessionState } from "../context/session.ts";
import { startWrite } from "../context/start-write.ts";
import { thrown } from "./result.ts";
import { type Phase, runPhases, type ToolCall } from "./tool-call.ts";

/** The bodies that a session has started. */
export class Bodies implements SessionState {
  readonly #starts = new Map<string, number>();
  /** For each service, a write that was given up on and whose body has not ended. */
  unsettled: Map<unknown, string> | undefined;

  /** How often a tool's body has started. */
  starts(name: string): number {
    return this.#starts.get(name) ?? 0;
  }

  count(name: string): void {
    this.#starts.set(name, this.starts(name) + 1);
  }

  restore({ name, ran }: CallRecord): void {
    if (ran) this.count(name);
  }

  inherit(earlier: Bodies): void {
    for (const [name, count] of earlier.#starts) this.#starts.set(name, count);
  }
}

/** In a durable run, puts on disk that a write is about to start, so that a crash cannot hide it. */
export function journalIntent(call: ToolCall): ReturnType<Phase> {
  if (!call.journal || call.tool.options.effect === "read") return undefined;
  call.timer.stopIfAborted();
  return call.journal.intend(call.idempotencyKey()).then(() => undefined);
}

/** Runs the checks that earlier phases have left for the last moment. */
export function runLastChecks(call: ToolCall): ReturnType<Phase> {
  return runPhases(call.lastChecks, call);
}

/** It waits only if the body is async, so nothing comes between a synchronous one and its contracts. */
export function runBody(call: ToolCall): ReturnType<Phase> {
  const { tool, context, timer } = call;
  const bodies = context.session.state(Bodies);
  const service = tool.self ?? tool.origin;
  const ended = tool.options.effect === "read" ? undefined : startWrite(context, tool);
  const giveUp = () => {
    bodies.unsettled ??= new Map();
    bodies.unsettled.set(service, call.name);
  };
  const end = () => {
    if (ended && call.running) timer.signal.removeEventListener("abort", giveUp);
    call.running = undefined;
    if (!timer.isAborted) {
      call.progress = "ended";
      ended?.();
    } else if (ended) {
      // The model has been told that the outcome is unknown, and so it stays, but other writes may now start.
      bodies.unsettled?.delete(service);
    }
  };
  const succeed = (value: unknown, isImmediate = false) => {
    call.returned = { value, isImmediate };
    return void end();
  };
  const fail = (error: unknown) => {
    end();
    return thrown(tool, error, context.settings);
  };

  bodies.count(tool.spec.name);
  call.progress = "started";
  let value: unknown;
  try {
    value = tool.run(call.args, tool.self);
  } catch (error) {
    return fail(error);
  }
  if (!isThenable(value) && !isObservable(value)) return succeed(value, true);
  const { signal } = timer;
  if (ended && signal.aborted) giveUp();
  else if (ended) signal.addEventListener("abort", giveUp);
  const running = Promise.resolve(value)
    .then((given) => (isObservable(given) ? lastValueOf(given, signal) : given))
    .then(succeed, fail);
  call.running = running;
  return running;
}
