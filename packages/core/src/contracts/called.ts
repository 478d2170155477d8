import { misconfigured } from "../base/errors.ts";
import { checkOptions, is, nearest } from "../base/options.ts";
import { isPlainData } from "../base/plain-data.ts";
import { isRecord, isThenable } from "../base/type-guards.ts";
import { ambient } from "../context/ambient.ts";
import { comparedPaths } from "../context/call-codec.ts";
import type { Context } from "../context/context.ts";
import type { PastCall } from "../context/current-call.ts";
import type { CallRecord } from "../context/events.ts";
import { whoseIn } from "../context/events.ts";
import { warn } from "../context/warn.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { type Contract, defaultMessages } from "./contract.ts";
import { argumentAt, subjectArguments } from "./named-arguments.ts";

/** Which earlier call counts. */
// biome-ignore lint/suspicious/noExplicitAny: a name cannot tell the other tool's return type.
export interface CalledOptions<Result = any> {
  /** The arguments that it must share with this call: their names, or from this call's name to that one's. */
  same?: readonly string[] | Readonly<Record<string, string>>;
  /** A test of what it returned. */
  result?: (result: Result) => boolean;
}

const prerequisites = new WeakMap<object, string>();

/**
 * A precondition that the model has already called a tool, with success, in this run or stored conversation. With
 * options, the latest call that has the same arguments decides. Ordinary code has no run, and is not held to it.
 * @example
 * \@require(called("verify", { same: ["customer"], result: (verdict) => verdict.verified }), "Verify them first.")
 */
// biome-ignore lint/suspicious/noExplicitAny: a name cannot tell the other tool's return type.
export function called<Result = any>(name: string, options: CalledOptions<Result> = {}): () => boolean {
  checkOptions("called", options, {
    same: [
      "a list of names, or a record of them",
      (value) => is.names[1](isRecord(value) ? Object.values(value) : value),
    ],
    result: is.function,
  });
  const { same = [], result } = options;
  const pairs = Array.isArray(same) ? same.map((each) => [each, each] as const) : Object.entries(same);
  for (const [, path] of pairs) comparedPaths.add(path);
  const isNamed = (past: PastCall) => past.name === name || past.baseName === name;

  function predicate(): boolean {
    const history: readonly CallRecord[] | undefined = ambient.getStore()?.call?.history;
    if (!history) return true;
    if (pairs.length === 0 && !result) return history.some((past) => past.ok && isNamed(past));
    const own = subjectArguments(
      `called("${name}")`,
      pairs.map(([path]) => path),
    );
    const latest = history.findLast(
      // One that was refused has found nothing out. One that ran and failed leaves an earlier answer in doubt.
      (past) =>
        isNamed(past) &&
        (past.ok || past.ran) &&
        pairs.every(([, path], at) => hasArgument(past, path, own[at])),
    );
    if (!latest?.ok || !latest.input) return false;
    const answer: unknown = result ? result(latest.result as Result) : true;
    // A promise is truthy, whatever it comes to.
    if (isThenable(answer)) throw misconfigured(`called("${name}"): its result test must not be async.`);
    // In `verdict.verified || "Not verified."`, text is a refusal, as it is in a contract with no message.
    return typeof answer !== "string" && !!answer;
  }
  const shared = pairs.length > 0 ? ` with the same ${pairs.map(([path]) => path).join(" and ")}` : "";
  defaultMessages.set(
    predicate,
    `Call ${name}${shared} first${result ? ", and go on only if its result allows it" : ""}.`,
  );
  prerequisites.set(predicate, name);
  return predicate;
}

function hasArgument(past: CallRecord, path: string, value: unknown): boolean {
  // A call that is known by its name alone may have been for these arguments, so it decides, and fails.
  if (!past.input) return true;
  const digest = past.digests && Object.hasOwn(past.digests, path) ? past.digests[path] : undefined;
  const theirs = argumentAt(past, path);
  // A part of a bound value that was not stored is unknown, and not absent.
  if (digest === undefined && Object.hasOwn(past.digests ?? {}, path.split(".")[0] as string)) return false;
  if (digest === undefined && Object.is(theirs, value)) return true;
  // Two instances that show nothing of themselves cannot be told apart.
  if (!isPlainData(value) && fingerprint(value) === fingerprint({})) return false;
  return (digest ?? fingerprint(theirs)) === fingerprint(value);
}

interface ToolWithPreconditions {
  name: string;
  spec: { name: string };
  preconditions: readonly Contract[];
}

/** A warning for each `called` among some tools that names none of them, nor any tool that has been called. */
export function unknownPrerequisites(
  tools: Iterable<ToolWithPreconditions>,
  history: readonly PastCall[] = [],
): { tool: string; warning: string }[] {
  const all = [...tools];
  const names = new Set(all.flatMap(({ name, spec }) => [name, spec.name]));
  return all.flatMap(({ spec, preconditions }) =>
    preconditions.flatMap(({ predicate }) => {
      const needed = prerequisites.get(predicate);
      if (needed === undefined || names.has(needed)) return [];
      if (history.some(({ name, baseName }) => name === needed || baseName === needed)) return [];
      const warning = `${spec.name} requires called("${needed}"), but no tool beside it has that name, and none has been called. The nearest is ${nearest(needed, names)[0]}.`;
      return { tool: spec.name, warning };
    }),
  );
}

/** Warns of each {@link unknownPrerequisites}, or only of those of one tool. */
export function warnOfPrerequisites(
  tools: ReadonlyMap<string, ToolWithPreconditions>,
  context: Context,
  only?: string,
): void {
  const history = context.session.historyOf(whoseIn(context.settings));
  for (const { tool, warning } of unknownPrerequisites(tools.values(), history))
    if (only === undefined || tool === only) warn(warning, context);
}
