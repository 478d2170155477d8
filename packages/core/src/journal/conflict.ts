import { Halt } from "../base/errors.ts";
import type { Operation } from "../context/durable.ts";
import type { Arrival } from "./arrival.ts";
import { describeDifferences, differences } from "./differences.ts";
import type { Conflict } from "./entries.ts";
import type { PastOperation } from "./past.ts";
import type { Script } from "./script.ts";
import type { RunWrite } from "./writes.ts";

const LISTED_WRITES = 10;

/**
 * Describes the conflict of a program that did not ask for the recorded operation `missed`.
 * @param arrivals What the job of `missed` asks for instead.
 */
export function conflictAt(
  missed: PastOperation,
  script: Script,
  arrivals: readonly Arrival[],
  waitedMs = 0,
): Conflict {
  const { begin } = missed;
  for (const arrival of arrivals) {
    const parts = differences(begin, arrival);
    const isMoved = parts?.includes("prompt") && missed.end && !script.mayAccept(begin.op, "prompt");
    if (parts?.length && !isMoved)
      return {
        op: begin.op,
        what: describeDifferences(parts, arrival),
        ...(parts.every((part) => script.mayAccept(begin.op, part)) && { parts }),
      };
  }
  const [instead] = arrivals;
  const late = waitedMs ? `, though other work waited ${waitedMs / 1000} seconds for that` : "";
  const first = instead ? `, but ${askedFor(instead.operation)}` : late;
  return { op: begin.op, what: `it did not come to the ${nameOf(begin)}${first}` };
}

export function askedFor(operation: Operation<unknown>): string {
  const { step } = operation;
  if (step?.place === "correction") return `no longer accepts the answer of the step ${step.title()}`;
  return `came to the ${step ? `step ${step.title()}` : nameOf(operation)}`;
}

function nameOf({ kind, name }: { kind: string; name: string }): string {
  return `${kind === "model" ? "request to" : kind} ${name}`;
}

/** The error that a conflict ends a run with. Its message lists the ways to go on. */
export function conflictError(id: string, { what, parts }: Conflict, writes: readonly RunWrite[]): Halt {
  const run = JSON.stringify(id);
  const ways = [
    "run the earlier program",
    parts && `call runs().accept(${run}) if what it has done still holds`,
    `call runs().rewind(${run}) to do the work again from the change, with no write repeated`,
  ].filter(Boolean);
  return new Halt(
    "configuration",
    `Run "${id}" no longer does what its journal says: ${what}. ${writesInWords(writes)} ` +
      `To go on, ${ways.join(", or ")}. Put slow code, and a value that differs each time, such as the date, in a task.`,
  );
}

/** Lists a run's writes for an error message. Their arguments are left out, because messages are often logged. */
export function writesInWords(writes: readonly RunWrite[]): string {
  if (writes.length === 0) return "It has made no write.";
  const names = writes
    .slice(0, LISTED_WRITES)
    .map(({ id, name, outcome }) => `${name} (${id}${outcome === "made" ? "" : `, outcome ${outcome}`})`);
  const more = writes.length > LISTED_WRITES ? `, and ${writes.length - LISTED_WRITES} more` : "";
  return `It has made these writes, which a new id would make again: ${names.join(", ")}${more}.`;
}
