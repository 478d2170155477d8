import type { PendingCall, StopReason } from "../base/errors.ts";
import type { Usage } from "../base/usage.ts";
import type { RunWrite } from "../journal/writes.ts";
import type { Message } from "../model/message.ts";
import type { CallDecision } from "../storage/decisions.ts";

/** Where a durable run or a stored conversation stands. */
export interface RunSummary {
  id: string;
  /** Absent for a run. `"tools"` is the history of a toolset's `conversation`, which `list` leaves out. */
  kind?: "conversation" | "tools";
  /**
   * The reason for which it last stopped, or `"running"`, or `"interrupted"` if its process died, or `"ready"` if it
   * has had every answer that it waited for. A conversation is `"idle"` between turns.
   */
  status: StopReason | "running" | "interrupted" | "ready" | "idle";
  updatedAt: Date;
}

/** All that a journal says of a run. */
export interface RunDetails extends RunSummary {
  /** The calls that wait to be approved, or with `in_doubt`, to be settled. */
  pending: PendingCall[];
  usage: Usage;
  value?: unknown;
  error?: string;
  /** Its requests, tool calls and tasks, in the order in which they began. */
  operations: { kind: string; name: string; isFinished: boolean; hasFailed: boolean }[];
  /** What people have said of its calls, oldest first, if they have said anything. */
  decisions?: {
    call: PendingCall;
    decision: "approved" | "denied" | "took_effect" | "no_effect";
    by?: string;
    reason?: string;
    decidedAt: Date;
  }[];
  /** A conversation's caller and transcript. */
  caller?: unknown;
  history?: readonly Message[];
  /** The writes whose bodies have started, if any have, in sub-agents too. */
  writes?: RunWrite[];
  /** What a changed program's resume stopped at. `canAccept` says whether {@link Runs.accept} applies. */
  conflict?: { what: string; canAccept: boolean };
  /** How people have had it go on from conflicts, oldest first. */
  rulings?: { ruling: "accepted" | "rewound"; by?: string; decidedAt: Date }[];
}

/** What a store has under one id, as `runs()` sees it. Nothing here runs a tool or a model. */
export interface StoredRecord {
  /** The record's entry in `runs().list`, or `undefined` if this kind is not listed. */
  summary(isHeld: boolean): Promise<RunSummary | undefined>;
  show(): Promise<RunDetails>;
  /** Stores a person's decision on a call, and gives the call as the person saw it. Repeating it changes nothing. */
  decide(callId: string | undefined, decision: CallDecision): Promise<PendingCall>;
  /** Stores a person's choice of how to go on from a conflict. Only a run can have one. */
  resolveConflict?(how: "accept" | "rewind", by: string | undefined): Promise<void>;
  /**
   * Waits for the record's lease, deletes the record, and gives whether it did.
   * @param idleSince If given, the record is deleted only if it has no work left and has not changed since this time.
   */
  remove(idleSince?: number): Promise<boolean>;
}
