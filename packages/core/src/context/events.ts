import type { PendingCall } from "../base/errors.ts";
import type { Usage } from "../base/usage.ts";
import type { Message } from "../model/message.ts";
import type { Settings } from "../settings/settings.ts";
import type { PastCall } from "./current-call.ts";

/** What changes the world: a tool that is not a read, or a task that says so. Journals keep it in this form. */
export interface Writer {
  spec: { name: string };
  origin: string;
  /** The service, which no journal keeps. */
  self?: unknown;
  options: { effect?: "read" | "write"; idempotent?: boolean };
  isAgent?: boolean;
  /** One of `toolMocks` stood in for its body. */
  isMocked?: boolean;
}

/** Whose a call or a prompt is. One run may work for several callers, and ids are often unique only within a tenant. */
export interface Whose {
  /** The caller's `identity` and `tenant`, if there is a caller and it has one. */
  caller?: string | undefined;
  tenant?: string | undefined;
}

export function whoseIn({ caller }: Pick<Settings, "caller">): Whose {
  return caller?.tenant ? { caller: caller.identity, tenant: caller.tenant } : { caller: caller?.identity };
}

/** What later calls need to know of one that has ended. `callCodec` stores one, so that it can be brought back. */
export interface CallRecord extends PastCall, Whose {
  /** Tells it from every other call. It has one once it has been stored. */
  uid?: string;
  /** The name of the tool's only parameter, where `input` is that parameter's properties. */
  parameter?: string;
  /** Fingerprints of the bound arguments that could not be stored with `input`. */
  digests?: Record<string, string>;
  /** The names of the bound arguments that `redact` matches. Only their fingerprints are stored. */
  secrets?: string[];
  /** Its body started. */
  ran?: boolean;
  isRead?: boolean;
  /** It put text from outside before the model. */
  untrusted?: boolean;
  /** The fields of its result that cannot be trusted, where `""` is all of it. Without this, `untrusted` says. */
  untrustedAt?: string[];
  /** Its result could not be trusted, so only reads may follow. */
  degraded?: boolean;
  /** What to answer an identical call with. */
  first?: { key: string; ok: boolean; text: string };
  /** Its idempotency key, if it had need of one. */
  key?: string;
}

/** What the user or the program has said to a model. */
export interface Said extends Whose {
  json: unknown;
  /** Whether it has a word only because a model had written that. */
  isEcho?: ((key: string) => boolean) | undefined;
  /** It is said again in each request, as a system prompt is, so nothing need store it. */
  isRepeated?: boolean;
}

/** What a value can have come from. */
export type Heard = Said | CallRecord | (Whose & { messages: readonly Message[] });

/**
 * What work tells the features around it. Each says what happened, and leaves what follows from that to whoever
 * observes it. Users never see these: they get the trace.
 */
export type ContextEvent =
  /** Usage that `isRecalled` comes from a journal. The durable run counts it, and a run around that one does not. */
  | { type: "usage"; usage: Partial<Usage>; isRecalled?: boolean }
  /** The list changes as the step goes on. `inherited` counts the messages ahead of the step's own prompt. */
  | { type: "step_started"; messages: readonly Message[]; inherited: number; toolDepth: number }
  /** The list that `step_started` gave has been shortened. */
  | { type: "step_compacted"; messages: readonly Message[]; inherited: number; toolDepth: number }
  /** An observer may throw, to keep the write from starting. One that `isRecalled` was made earlier. */
  | { type: "write_requested"; writer: Writer; isRecalled: boolean }
  | { type: "write_started"; writer: Writer }
  /** It never comes for a write whose outcome is unknown. */
  | { type: "write_ended"; writer: Writer }
  /** A call that `isRestored` was made earlier, and comes from a journal, which may have the `text` that it gave. */
  | { type: "call_ended"; call: CallRecord; isRestored?: boolean; text?: string }
  | { type: "call_refused"; by: "guard" | "precondition"; effect: Writer["options"]["effect"] }
  | { type: "approval_needed" }
  | { type: "caller_read" }
  | { type: "said"; said: Said }
  /** Code has been given what a model wrote after reading untrusted text, or such text itself. */
  | { type: "untrusted_passed_on" }
  /** A method that the run's own code called gave a result that cannot be trusted, so only reads may follow. */
  | { type: "degraded" }
  /** What a journal, an earlier attempt's write or an identical call gave is being used again. */
  | { type: "outcome_reused" }
  /** A step or a direct call gives its tools values that the run binds. */
  | { type: "run_bound_used" }
  /** Work goes on from a transcript or a stored outcome that has text from outside in it. */
  | { type: "untrusted_history" }
  /** Work on a stored conversation has begun. */
  | { type: "conversation_opened" }
  /** The calls that a stored conversation is left waiting with. */
  | { type: "calls_pending"; calls: readonly PendingCall[]; toolDepth: number }
  /** It has a `label` if the mock is one of the run's `mocks`. */
  | { type: "mock_used"; of: "call" | "tool"; label?: string | undefined }
  /** Work is about to wait for other work, which may itself be waiting for a tool that this is inside of. */
  | { type: "waiting" };

export type Observer = (event: ContextEvent) => void;
