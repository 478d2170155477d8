// A call that a function awaits or returns is not given the function's input. A step that the function makes can close
// over that input, but one that was made earlier cannot: in `each((ticket) => ticket.isBug ? bug : billing)` no model
// ever sees a ticket. This file notices that.
import { attached } from "../base/attached.ts";
import { misconfigured, type ProvisoError } from "../base/errors.ts";
import { type Context, ContextKey } from "../context/context.ts";
import { warn } from "../context/warn.ts";
import { brief } from "../schema/to-json.ts";

/** What is needed of a stage's plan. */
interface StageName {
  kind: string;
  label?: string;
  prompt?: string;
}

/** A function that was given an input, as it runs. */
interface Watch {
  /** How many calls had been made when it started. */
  callsBefore: number;
  toolDepth: number;
  /** The call that it awaited last: the step in it that was made earlier and given no input, and the call's value. */
  last: { unfed?: StageName; result?: { value: unknown } };
}

const WATCH = new ContextKey<Watch>("function with an input");

const RIGHT_WAY =
  "To choose between steps, write route(choose, { a, b }). To give one the input yourself, write resolve(call, { input }).";

let callsMade = 0;

/** For each call, and for the plan of each stage, how many calls had been made before it. */
const serials = attached<object, number>();

export function noteMade(call: object): void {
  serials.set(call, callsMade++);
}

/** Gives a plan the age of its call. A wrapper that hands on the plan of the call inside it leaves that as it is. */
export function noteCompiled(call: object, plan: StageName): void {
  serials.set(plan, serials.get(plan) ?? serials.get(call) ?? callsMade);
}

/** Runs a function of the user's, and warns if its value is that of a step which never saw its input. */
export function watchingInput<T>(
  { work, input }: { work: (...args: never[]) => unknown; input: unknown },
  context: Context,
  run: (context: Context) => Promise<T>,
): Promise<T> {
  if (input === undefined || work.length === 0) return run(context);
  const watch: Watch = { callsBefore: callsMade, toolDepth: context.toolDepth, last: {} };
  return run(WATCH.set(context, watch)).then((value) => {
    const { unfed, result } = watch.last;
    if (!unfed || !result || !Object.is(result.value, value)) return value;
    const message =
      `A function gave the value of ${nameOf(unfed, context)}, which was made earlier and is not shown the function's input. ` +
      `${RIGHT_WAY} If it needs no input, return resolve(call).`;
    context.span.emit({ type: "warning", message });
    warn(message, undefined);
    return value;
  });
}

/** Told that code awaits a call. Returning one from a function awaits it too. */
export function noteAwaited(outcome: Promise<unknown>, context: Context): void {
  const watch = watchOver(context);
  if (!watch) return;
  const last: Watch["last"] = {};
  watch.last = last;
  outcome.then(
    (value) => Object.assign(last, { result: { value } }),
    () => {},
  );
}

/** Told that a stage starts with no input. */
export function noteUnfed(plan: StageName, context: Context): void {
  const watch = watchOver(context);
  if (!watch || !["step", "branch", "loop"].includes(plan.kind)) return;
  if ((serials.get(plan) ?? callsMade) < watch.callsBefore) watch.last.unfed = plan;
}

/** The error for a prompt function that could not do without an input, if that is because a function dropped it. */
export function droppedInputError(context: Context, cause?: unknown): ProvisoError | undefined {
  const unfed = watchOver(context)?.last.unfed;
  if (!unfed) return undefined;
  return misconfigured(
    `The prompt of ${nameOf(unfed, context)} needs an input, but a call that a function returns or awaits is not given the function's. ${RIGHT_WAY}`,
    cause,
  );
}

/** What a step's tools and checks await is no doing of the function around the step. */
function watchOver(context: Context): Watch | undefined {
  const watch = WATCH.get(context);
  return watch?.toolDepth === context.toolDepth ? watch : undefined;
}

function nameOf({ kind, label, prompt }: StageName, { settings: { scrub } }: Context): string {
  const name = label ?? prompt;
  return name === undefined ? `a ${kind}` : `${kind} "${brief(scrub?.(name) ?? name)}"`;
}
