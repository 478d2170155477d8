import { isDeepStrictEqual } from "node:util";
import { type CallOptions, type ToolResult, toolset } from "proviso";
import { BackEnd } from "./back-end.ts";
import { Desk } from "./desk.ts";
import { type Conversation, jsonOrText, type RecordedCall } from "./folder.ts";
import type { Database, PaymentMethod, Reservation } from "./records.ts";

/** The time at which the policy sets every conversation. */
export const NOW = "2024-05-15T15:00:00";

const OPERATIONS = new Map<string, (this: BackEnd, request: never) => Reservation | PaymentMethod>([
  ["book_reservation", BackEnd.prototype.book],
  ["update_reservation_flights", BackEnd.prototype.changeFlights],
  ["update_reservation_baggages", BackEnd.prototype.changeBags],
  ["update_reservation_passengers", BackEnd.prototype.changePassengers],
  ["cancel_reservation", BackEnd.prototype.cancel],
  ["send_certificate", BackEnd.prototype.sendCertificate],
]);

/** A recorded write, and what the replay has to say of it. */
export interface Finding {
  task: number;
  trial: number;
  /** Its place among the conversation's tool calls, from 0. */
  call: number;
  tool: string;
  arguments: unknown;
  /** The answer key has this tool with exactly these arguments. */
  inAnswerKey: boolean;
  message: string;
}

/** What a replay found. */
export interface Report {
  conversations: number;
  writes: number;
  /** The writes that the recorded back end carried out. */
  executed: number;
  /** Of those, how many a contract stops. */
  blocked: number;
  blockedInAnswerKey: number;
  blockedWrites: Finding[];
  /** Executed writes that fail here for another reason than a contract, such as their schema. */
  otherFailures: Finding[];
  /** Writes on which this back end and the recorded one disagree. Later verdicts may rest on a wrong database. */
  mismatches: Finding[];
}

/** A way to put a write to the desk. */
type Put = (desk: Desk, name: string, args: unknown, options: CallOptions) => Promise<ToolResult>;

const directly: Put = (desk, name, args, options) => toolset(desk).call(name, args, options);

/** Puts each recorded write to the desk, on the database as it stood at that point of its conversation. */
export async function replay(
  database: Database,
  conversations: Conversation[],
  put: Put = directly,
): Promise<Report> {
  let writes = 0;
  let executed = 0;
  const blockedWrites: Finding[] = [];
  const otherFailures: Finding[] = [];
  const mismatches: Finding[] = [];

  for (const { task, trial, user, calls, answerKey } of conversations) {
    let backEnd = new BackEnd(database, NOW);
    for (const [index, call] of calls.entries()) {
      const operation = OPERATIONS.get(call.name);
      if (!operation) continue;
      writes++;
      const { name, arguments: args } = call;
      const inAnswerKey = answerKey.some((action) => isDeepStrictEqual(action, { name, arguments: args }));
      const write = { task, trial, call: index, tool: name, arguments: args, inAnswerKey };

      // Arguments that name no customer or reservation have no owner, and a caller's id must have a value.
      const caller = { id: user ?? (ownerOf(args, backEnd) || "unknown") };
      const verdict = await put(new Desk(backEnd.fork()), name, args, { caller });

      // The recording goes on from what its own back end did, whatever the desk would have said.
      const next = backEnd.fork();
      const outcome = attempt(() => operation.call(next, args as never));
      // The recorded back end refuses arguments of the wrong shape. Here that is the schema's job.
      const bothRefuse = !wasExecuted(call) && verdict.text.startsWith("Invalid arguments");
      const mismatch = !bothRefuse && disagreement(call, outcome, next);
      if (mismatch) mismatches.push({ ...write, message: mismatch });
      if (!wasExecuted(call)) continue;
      executed++;
      backEnd = next;

      if (verdict.ok) continue;
      const isBlocked = verdict.text.startsWith("Precondition failed") && !(outcome instanceof Error);
      (isBlocked ? blockedWrites : otherFailures).push({ ...write, message: verdict.text });
    }
  }

  return {
    conversations: conversations.length,
    writes,
    executed,
    blocked: blockedWrites.length,
    blockedInAnswerKey: blockedWrites.filter(({ inAnswerKey }) => inAnswerKey).length,
    blockedWrites,
    otherFailures,
    mismatches,
  };
}

/** Stands in for the user where a recording names none, so that no write is blocked for want of one. */
function ownerOf(args: unknown, backEnd: BackEnd): unknown {
  const { user_id, reservation_id } = Object(args);
  return user_id ?? backEnd.reservations.get(reservation_id)?.user_id;
}

const wasExecuted = ({ result }: RecordedCall) => result !== undefined && !result.startsWith("Error");

/** Recorded arguments are unchecked, so the back end may throw more than its own refusals. */
function attempt<T>(action: () => T): T | Error {
  try {
    return action();
  } catch (error) {
    return error as Error;
  }
}

/** How this back end's outcome differs from the recorded one, if it does. */
function disagreement(
  call: RecordedCall,
  outcome: Reservation | PaymentMethod | Error,
  backEnd: BackEnd,
): string | undefined {
  const { result } = call;
  if (result === undefined) return undefined;
  if (outcome instanceof Error)
    return wasExecuted(call)
      ? `Carried out in the recording, and refused here: ${outcome.message}`
      : undefined;
  if (!wasExecuted(call)) return `Carried out here, and refused in the recording: ${result}`;

  if ("source" in outcome)
    return result.includes(outcome.id)
      ? undefined
      : `Sent ${outcome.id} here, and in the recording: ${result}`;
  const ours = new Map(Object.entries({ ...outcome, cabin: backEnd.bookedCabin(outcome.reservation_id) }));
  const theirs = new Map(Object.entries(Object(jsonOrText(result))));
  if (!theirs.has("reservation_id")) return "The recorded result is not a reservation.";
  const fields = [...new Set([...ours.keys(), ...theirs.keys()])];
  const differing = fields.filter((field) => !isDeepStrictEqual(ours.get(field), theirs.get(field)));
  return differing.length > 0
    ? `The result differs from the recording in ${differing.join(", ")}.`
    : undefined;
}
