import { BOUND_TO } from "../context/durable.ts";
import { type Arrival, isWrapper } from "./arrival.ts";
import type { EntryOf } from "./entries.ts";

/** Stands for all of a step's parts, in an entry that has no basis. */
const ANY_PART = "step";

const NAMES: Record<string, string> = {
  prompt: "prompt",
  data: "context or input",
  history: "history",
  system: "system prompt",
  schema: "schema",
  caller: "caller",
  [ANY_PART]: "prompt, context, input, history, system prompt, bound arguments or tools",
};

/**
 * What an operation that the program has come to has changed of one in the journal. None, if it has only another model
 * or other tools, which leave a reply valid. Undefined if the two are different pieces of work.
 */
export function differences(begin: EntryOf<"begin">, arrival: Arrival): string[] | undefined {
  const { kind, name, step } = arrival.operation;
  if (kind !== begin.kind || arrival.within !== begin.within || arrival.lane !== (begin.lane ?? ""))
    return undefined;
  const [before, now] = [begin.basis, arrival.basis()];
  if (!step || !now) return name === begin.name && !isWrapper(begin) ? [`${kind} ${name}`] : undefined;
  if (!before) {
    if (arrival.wasKeyed(begin)) return [];
    // A correction that the journal's step did not need would be given the next step's reply.
    return step.place === "correction" ? undefined : [ANY_PART];
  }
  if (before.turn !== now.turn) return undefined;
  // A tool that only one of them has is an added or a removed one. If it was called, that call is compared too.
  return Object.keys({ ...before, ...now }).filter(
    (part) => before[part] !== now[part] && !(part.startsWith(BOUND_TO) && !(before[part] && now[part])),
  );
}

/** The differences, for a person. */
export function describeDifferences(
  parts: readonly string[],
  { operation: { kind, name, step } }: Arrival,
): string {
  if (!step)
    return kind === "task"
      ? `the input or key of the task ${name} has changed`
      : `the tool ${name} has gone, or has other bound arguments`;
  const names = parts.map((part) => NAMES[part] ?? `bound arguments of ${part.slice(BOUND_TO.length)}`);
  return `the step ${step.title()} has changed in its ${names.join(", and its ")}`;
}
