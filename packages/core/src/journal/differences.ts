import { BOUND_TO } from "../context/durable.ts";
import { type Arrival, isWrapper } from "./arrival.ts";
import type { EntryOf } from "./entries.ts";
import { ANY_PART, ANY_PART_NAME } from "./release-0.1-entries.ts";

const NAMES: Record<string, string> = {
  prompt: "prompt",
  data: "context or input",
  history: "history",
  system: "system prompt",
  schema: "schema",
  caller: "caller",
  [ANY_PART]: ANY_PART_NAME,
};

/**
 * Names the parts, such as `prompt`, in which an arrival differs from a recorded operation. The list is empty if only
 * the model or the tools differ, since the recorded reply is then still valid. Gives `undefined` if the two are
 * different pieces of work altogether.
 */
export function differences(begin: EntryOf<"begin">, arrival: Arrival): string[] | undefined {
  const { kind, name, step } = arrival.operation;
  if (kind !== begin.kind || arrival.within !== begin.within || arrival.lane !== (begin.lane ?? ""))
    return undefined;
  const [before, now] = [begin.basis, arrival.basis()];
  if (!step || !now) return name === begin.name && !isWrapper(begin) ? [`${kind} ${name}`] : undefined;
  if (!before) return arrival.differencesWithoutBasis?.(begin);
  if (before.turn !== now.turn) return undefined;
  // Bound arguments that only one side has belong to a tool that was added or removed, which is no difference here. If
  // the tool was called, that call is compared as an operation of its own.
  return Object.keys({ ...before, ...now }).filter(
    (part) => before[part] !== now[part] && !(part.startsWith(BOUND_TO) && !(before[part] && now[part])),
  );
}

/** Words the result of `differences` for an error message. */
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
