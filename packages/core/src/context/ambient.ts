import { AsyncLocalStorage } from "node:async_hooks";
import type { ProvisoError, Ungrounded } from "../base/errors.ts";
import type { Lock } from "../locks/lock.ts";
import type { JsonSchema } from "../schema/json-schema.ts";
import type { KnownCaller } from "../settings/caller.ts";
import { processSettings, type Settings } from "../settings/settings.ts";
import type { Context } from "./context.ts";
import { type CurrentCall, OwnCall } from "./current-call.ts";
import type { CallRecord } from "./events.ts";

/** The user's code, such as a tool or a function in a pipe, as it runs. Calls that it awaits join its run. */
export interface RunningCode {
  context: Context;
  isAgentBody?: boolean;
  /** The runs that it has started, and that have not ended. */
  nested: Set<Promise<unknown>>;
  /** The error of the last of them to end, if it failed. */
  lastFailure?: ProvisoError;
  /** What the run must end with, though the code may catch the error: a method that it called broke a `"stop"` contract. */
  stop?: ProvisoError;
  /** The writes that it called and that ran, but whose results broke a contract. */
  rejectedWrites?: string[];
}

/** A call whose contracts are being checked further out, by the tool path or by an override. */
export interface CheckedCall {
  self: unknown;
  args: readonly unknown[];
  /** The declarations whose guards have yet to let it through. Each does so once, so that recursion is checked. */
  passes: Set<object>;
}

/** The call whose contracts are being checked, for predicates such as `called` that go by its arguments' names. */
export interface Subject {
  /** Its arguments by name, and the name of its only parameter, where those are that parameter's properties. */
  named(): Pick<CallRecord, "input" | "parameter">;
  /** The schema of those arguments, with the names of the ones that are bound, and of others that it may lack. */
  shape(): { schema: JsonSchema; bound: readonly string[]; unread?: readonly string[] };
  /** What `grounded` has just found wrong, which a plain `false` cannot say. */
  finding?: { text: string; ungrounded: Ungrounded[] };
}

/** What user code is running inside of. */
export interface Ambient {
  code?: RunningCode;
  call?: OwnCall;
  subject?: Subject;
  checked?: CheckedCall;
  /** The objects whose invariants are being checked. */
  inspected?: readonly unknown[];
  /** The innermost lock that is held. It stays through the runs that the code starts. */
  lock?: Lock;
  /** Set by `withCaller`, in place of the run's. `awaited` has the outcomes of the calls awaited there outside any run. */
  actingAs?: { caller: KnownCaller | undefined; awaited: WeakMap<object, Promise<unknown>> };
  /** No run may start, since a plan is being made. */
  planning?: { wasAsked: boolean };
}

/** One storage serves all, since on Node 20 each one adds to the cost of every promise. */
export const ambient = new AsyncLocalStorage<Ambient>();

/**
 * The code whose run `run`, `resolve` and `toolset.call` join. A timer or a queue that a run set going can outlive it,
 * and what that starts has the run's settings, but a life of its own.
 */
export function codeToJoin(): RunningCode | undefined {
  const code = ambient.getStore()?.code;
  return code?.context.root.hasSucceeded ? undefined : code;
}

/** The settings of the run under way, or else the process's. */
export function currentSettings(): Settings {
  const { code, actingAs } = ambient.getStore() ?? {};
  let settings = code?.context.settings ?? processSettings();
  // What outlives a run is still held to its rules, but is no longer inside its caches or its agent.
  if (code?.context.root.hasSucceeded)
    settings = { ...settings, cache: undefined, cacheAround: undefined, agent: undefined };
  return actingAs ? { ...settings, caller: actingAs.caller } : settings;
}

/** Inside a tool or one of its predicates, the call under way. Undefined when ordinary code called the method. */
export function currentCall(): CurrentCall | undefined {
  const call = ambient.getStore()?.call;
  return call && OwnCall.withSignal(call);
}
