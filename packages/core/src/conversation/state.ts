import type { Concern, PendingCall } from "../base/errors.ts";
import { modelsPartOf } from "../base/public-calls.ts";
import { noUsage, type Usage } from "../base/usage.ts";
import type { StoredCall } from "../context/call-codec.ts";
import type { Writer } from "../context/events.ts";
import type { Message, ToolCallPart } from "../model/message.ts";
import type { GuardNotes } from "../once/guard-notes.ts";
import { needsSettling } from "../once/write-status.ts";
import type { StoredSaid } from "../provenance/model-text.ts";
import type { DecisionKind } from "../storage/decisions.ts";
import type { SavedError } from "../storage/saved-error.ts";

/** A call as a person is asked to approve it. */
export type AskedCall = Omit<PendingCall, "id">;

/** A call of a conversation whose outcome the model has yet to be given. */
export interface OpenCall {
  /** The conversation's own id for the call. The model's id will not do, since a model may use one id twice. */
  id: string;
  part: ToolCallPart;
  /**
   * - `waiting`: the call waits for approval.
   * - `held`: the model made the call after those in `after`, which are waiting, so it stays in line behind them.
   * - `due`: the next request acts on the call.
   * - `started`: the body is running, or was when its process died.
   * - `in_doubt`: the body was cut off, and a person must say whether it took effect.
   */
  status: "waiting" | "held" | "due" | "started" | "in_doubt";
  after?: string[];
  /** What a person is asked to approve: this call with its arguments repaired, or a call inside it. */
  asked?: AskedCall;
  concern?: Concern;
  /** The fingerprints of each `asked` that has been approved. */
  approved?: string[];
  /** The call is approved and due, but the kill switch kept it from running. It is listed as waiting until it runs. */
  isStopped?: boolean;
  denial?: { reason?: string };
  /** Set when a person has settled the call as having taken effect. `result` is serialised by `pack`. */
  settlement?: { result: string };
  /** A person has said that an earlier try had no effect. The next try gets a new id, in case it is cut off too. */
  wasSettled?: boolean;
  /** Fingerprints of the bound arguments that the call was made with. */
  bound?: Record<string, string>;
  idempotencyKey?: string;
  isIdempotent?: boolean;
  /** An earlier try started the call's body, and its outcome is unknown. */
  wasCutOff?: boolean;
  /** The names of the writes that have started inside the call. */
  wrote?: string[];
  /** The outcomes of the work inside the call, up to the point where the call paused. */
  inner?: InnerOutcome[];
  /**
   * The call's placeholder result is in the transcript's last message. No model has seen it, so the real one can
   * replace it.
   */
  isLatest?: boolean;
  /** The transcript already tells the model that the call's outcome is unknown. */
  isDoubtTold?: boolean;
}

/** The outcome of a request, a tool call or a task inside a tool. */
export interface InnerOutcome extends Omit<GuardNotes, "calls"> {
  key: string;
  /** The key of the operation that directly encloses this one. */
  within: string;
  saved: unknown;
  /** The error with which a tool's outcome ended its step. */
  error?: SavedError;
  isWrite?: boolean;
}

/** All that a request needs of a conversation before it calls a tool. It does not grow with the conversation's age. */
export interface ConversationState {
  /**
   * A random value that keeps idempotency keys and cached archives apart from those of a deleted conversation with this
   * id.
   */
  salt: string;
  /** The caller that the conversation belongs to. `value` is serialised by `pack`. */
  owner: { identity: string; digest: string; tenant?: string; value: string } | null;
  messages: readonly Message[];
  calls: readonly OpenCall[];
  /** How many calls have been given an id. */
  callCount: number;
  /**
   * The last turn, if it is in the transcript but has no outcome yet. A request with one of its `keys` continues it.
   */
  unfinished: { keys: string[]; error?: SavedError } | null;
  /** The key of the last `send`, if it had one. */
  turnKey: string | null;
  hasReadUntrusted: boolean;
  usage: Usage;
}

/** How a request ended: with a packed value, or with an error. */
export interface TurnOutcome {
  value?: string;
  error?: SavedError;
  pending?: readonly PendingCall[];
  /** As in `GuardNotes`. */
  mocks?: string[] | undefined;
}

/** A person's approval, denial or settlement of a call. */
export interface DecisionFact {
  type: "decision";
  call: PendingCall;
  decision: DecisionKind;
  by?: string;
  reason?: string;
  time: number;
}

/** Something that a conversation never forgets. Facts pile up with its age, so they are read only when needed. */
export type Fact = (
  | GuardFact
  | DecisionFact
  /** A tool or a task has started a write. This is stored only in a turn that has a key. */
  | { type: "write"; writer: Writer }
  | ({ type: "outcome"; key: string } & TurnOutcome)
) & {
  /** The key of the `send` that led to this fact. A repeat of that send reports these facts to the enclosing run. */
  turnKey?: string;
};

/** The facts that guards need. `guard-memory.ts` notes and restores them. */
export type GuardFact = { type: "call"; call: StoredCall } | { type: "said"; said: StoredSaid };

/**
 * @param callCount The highest call number of a removed conversation with the same id. Numbering goes on from there.
 */
export function newState(callCount: number): ConversationState {
  return {
    salt: crypto.randomUUID(),
    owner: null,
    messages: [],
    calls: [],
    callCount,
    unfinished: null,
    turnKey: null,
    hasReadUntrusted: false,
    usage: noUsage(),
  };
}

/** The state as a new holder of the lease must see it: any call still marked `started` was cut off by a crash. */
export function recovered(state: ConversationState): ConversationState {
  if (!state.calls.some(({ status }) => status === "started")) return state;
  const calls = state.calls.map((call): OpenCall => {
    return call.status === "started" ? { ...call, ...afterCutOff(call) } : call;
  });
  return { ...state, calls };
}

/** The status of a call whose body was cut off: `due` to run again if it is idempotent, and otherwise `in_doubt`. */
export function afterCutOff({
  isIdempotent,
}: Pick<OpenCall, "isIdempotent">): Pick<OpenCall, "status" | "wasCutOff"> {
  return needsSettling({ hasIntent: true }, isIdempotent)
    ? { status: "in_doubt" }
    : { status: "due", wasCutOff: true };
}

/** Whether a request should act on a call now. */
export function isDue({ status, after = [] }: OpenCall, calls: readonly OpenCall[]): boolean {
  return status === "due" || (status === "held" && !calls.some(({ id }) => after.includes(id)));
}

/** What a person is asked to approve. Bound values are left out: they may be secret, and may be loaded afresh meanwhile. */
export function askedOf(name: string, args: unknown): AskedCall {
  return { name, arguments: modelsPartOf(args) };
}

/** The calls that wait for a person. */
export function pendingAmong(calls: readonly OpenCall[]): PendingCall[] {
  return calls.flatMap(({ id, status, isStopped, asked, concern, part }): PendingCall[] => {
    if ((status === "waiting" || isStopped) && asked) return [{ id, ...asked, ...concern, callId: part.id }];
    return status === "in_doubt" ? [{ id, name: part.name, arguments: part.arguments, inDoubt: true }] : [];
  });
}

/** A conversation's status, assuming that no request is running. */
export function standingOf(state: ConversationState): string {
  const { calls, unfinished } = recovered(state);
  if (calls.some(({ status }) => status === "in_doubt")) return "in_doubt";
  if (calls.some(({ status, isStopped }) => status === "waiting" || isStopped)) return "needs_approval";
  if (calls.length > 0) return "ready";
  return unfinished ? (unfinished.error?.stopReason ?? "interrupted") : "idle";
}
