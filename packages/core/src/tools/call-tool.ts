import { randomUUID } from "node:crypto";
import { type Breach, firstBreach, type OnViolation } from "../contracts/contract.ts";
import { asProvisoError, messageOf, ProvisoError } from "../errors.ts";
import type { ToolCallPart } from "../model/message.ts";
import { milliseconds, nearest } from "../options.ts";
import { abortable, after, childSignal, stopIfAborted } from "../run/abort.ts";
import { ambient } from "../run/ambient.ts";
import type { Frame } from "../run/frame.ts";
import type { Limits } from "../run/limits.ts";
import { listFaults } from "../schema/faults.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { brief, head, toText } from "../schema/to-json.ts";
import { oversize } from "./argument-size.ts";
import type { CurrentCall, PastCall } from "./current-call.ts";
import type { Tool } from "./offer.ts";
import { ToolError } from "./tool-error.ts";

const DEFAULT_TIMEOUT = "5m";

/** What the tool calls of one run share. */
export interface ToolSession {
  id: string;
  history: PastCall[];
  /** An earlier result could not be trusted, so only reads may run. */
  readOnly: boolean;
}

export function newToolSession(): ToolSession {
  return { id: randomUUID(), history: [], readOnly: false };
}

/** What a tool call is made in. */
export interface CallContext {
  tools: ReadonlyMap<string, Tool>;
  session: ToolSession;
  limits: Limits;
  signal?: AbortSignal;
  /** The run that calls awaited inside the tool join, given the tool's own signal. */
  frame?(signal: AbortSignal): Frame;
  /** Told just before a body runs, and may throw to stop it. What it gives is called when the body has ended. */
  beforeBody?(tool: Tool): () => void;
}

/** How a call went. */
export interface Outcome {
  ok: boolean;
  /** For the model. Never empty. */
  text: string;
  value?: unknown;
  breach?: Breach;
  /** What the tool threw. */
  error?: unknown;
  /** The run must end with this. */
  stop?: ProvisoError;
}

const failed = (text: string, more?: Partial<Outcome>): Outcome => ({ ok: false, text, ...more });

/** The one path that every tool call takes. It gives an outcome whatever happens. */
export async function callTool(call: ToolCallPart, context: CallContext): Promise<Outcome> {
  const tool = context.tools.get(call.name);
  if (!tool) {
    const names = nearest(String(call.name), context.tools.keys()).slice(0, 5).join(", ");
    const advice = names ? `The nearest are: ${names}.` : "Answer without tools.";
    return failed(`There is no tool "${brief(String(call.name))}". ${advice}`);
  }
  const outcome = await inTime(tool, call, context);
  context.session.history.push({
    name: call.name,
    baseName: tool.name,
    arguments: call.arguments,
    ok: outcome.ok,
  });
  return { ...outcome, text: capped(outcome.text, context.limits.maxResultChars) };
}

/** Holds the call to its timeout and to the run's signal, whether or not the tool heeds them. */
async function inTime(tool: Tool, call: ToolCallPart, context: CallContext): Promise<Outcome> {
  const { signal, abort, release } = childSignal(context.signal);
  const timeout = tool.options.timeout ?? DEFAULT_TIMEOUT;
  const late = `${call.name} did not finish within ${typeof timeout === "number" ? `${timeout}ms` : timeout}.`;
  const cancel = after(milliseconds(timeout), () => abort(new ProvisoError("aborted", late)));
  const progress = { started: false };
  const inside = { frame: context.frame?.(signal), call: describeCall(call, context.session, signal) };
  try {
    return await abortable(signal, () =>
      ambient.run(inside, () => checkAndRun(tool, call, context, signal, progress)),
    );
  } catch (error) {
    const state = progress.started
      ? "Its outcome is unknown: it may still take effect, so check before calling it again."
      : "It did not run.";
    if (signal.aborted && !context.signal?.aborted) return failed(`${late} ${state}`);
    return failed(`The run stopped during ${call.name}. ${state}`, { stop: asProvisoError(error) });
  } finally {
    cancel();
    release();
  }
}

function describeCall(call: ToolCallPart, session: ToolSession, signal: AbortSignal): CurrentCall {
  let key: string | undefined;
  return {
    id: call.id,
    signal,
    history: session.history,
    get idempotencyKey() {
      if (key) return key;
      // Counting successes gives a deliberate second write its own key, and a repeated attempt the same one.
      const sent = fingerprint(call.arguments);
      const done = session.history.filter((past) => past.ok && past.name === call.name);
      key = fingerprint([
        session.id,
        call.name,
        sent,
        done.filter((past) => fingerprint(past.arguments) === sent).length,
      ]);
      return key;
    },
  };
}

async function checkAndRun(
  tool: Tool,
  call: ToolCallPart,
  context: CallContext,
  signal: AbortSignal,
  progress: { started: boolean },
): Promise<Outcome> {
  const tooBig = oversize(call.arguments, context.limits);
  if (tooBig) return failed(tooBig);
  const input = await tool.parse(call.arguments);
  if (input.faults) {
    return failed(
      `Invalid arguments for ${call.name}:\n${listFaults(input.faults)}\nFix them and call it again.`,
    );
  }

  const args = tool.toArguments(input.value);
  const breach = await firstBreach(tool.preconditions, tool.self, args);
  if (breach)
    return failed(`Precondition failed, so ${call.name} did not run: ${breach.message}`, { breach });
  if (context.session.readOnly && tool.options.effect !== "read") {
    return failed(
      `${call.name} did not run: an earlier result could not be trusted, so only reads are allowed now.`,
    );
  }

  stopIfAborted(signal);
  const ended = context.beforeBody?.(tool);
  progress.started = true;
  let value: unknown;
  try {
    value = await tool.run(args);
  } catch (error) {
    return thrown(tool, error);
  } finally {
    // After an abort the model has been told that the outcome is unknown, and so it stays.
    if (!signal.aborted) ended?.();
  }
  return checkResult(tool, value, args, context.session);
}

function thrown(tool: Tool, error: unknown): Outcome {
  const isDeliberate = error instanceof ToolError;
  const text = isDeliberate && error.hint ? `${messageOf(error)}\n${error.hint}` : messageOf(error);
  // A programmer's mistake in a step that the tool ran is nothing that the model can correct.
  if (error instanceof ProvisoError && error.stopReason === "configuration")
    return failed(text, { error, stop: error });
  if (!(isDeliberate ? error.fatal : tool.options.onError === "stop")) return failed(text, { error });
  const message = `${tool.origin} failed: ${messageOf(error)}`;
  return failed(text, {
    error,
    stop: new ProvisoError("tool_error", message, { cause: error, retryable: !isDeliberate }),
  });
}

async function checkResult(
  tool: Tool,
  value: unknown,
  args: unknown[],
  session: ToolSession,
): Promise<Outcome> {
  const withhold = (why: string, policy: OnViolation | undefined, more?: Partial<Outcome>): Outcome => {
    const { name } = tool.spec;
    const state =
      tool.options.effect === "read" ? "" : `\nThe action did run, so do not call ${name} again to redo it.`;
    if (policy === "read-only") session.readOnly = true;
    const stop =
      policy === "stop"
        ? new ProvisoError("invalid_tool_output", `${tool.origin}: ${why}`, { retryable: false })
        : undefined;
    return failed(`The result of ${name} is withheld. ${why}${state}`, { ...more, stop });
  };

  let text: string;
  try {
    const isChecked = tool.output && !(value === undefined && tool.outputOptional);
    const shown = (isChecked && (await tool.output?.encode(value))) || { value };
    if (shown.faults) {
      // What came is left out: it is the very data that is being withheld.
      const faults = listFaults(shown.faults.map(({ path, expected }) => ({ path, expected })));
      return withhold(`It does not match its declared type:\n${faults}`, tool.options.onInvalidResult);
    }
    text = toText(shown.value);
  } catch (error) {
    return withhold(`It could not be read: ${messageOf(error)}`, tool.options.onInvalidResult, { error });
  }

  const breach = await firstBreach(tool.postconditions, tool.self, [value, ...args]);
  if (breach)
    return withhold(`Postcondition failed: ${breach.message}`, breach.contract.onViolation, { breach });
  // Providers refuse blank text.
  return {
    ok: true,
    value,
    text: value === undefined ? "(no result)" : text.trim() ? text : JSON.stringify(text),
  };
}

function capped(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const mark = `\n[cut: the whole result has ${text.length} characters]`;
  return head(text, limit - mark.length) + mark;
}
