import { Halt, messageOf, ProvisoError } from "../base/errors.ts";
import { isPending, type MaybeAsync, thenIfAsync } from "../base/maybe-async.ts";
import { ToolError, withHint } from "../base/tool-error.ts";
import { isRecord } from "../base/type-guards.ts";
import type { OnViolation } from "../contracts/contract.ts";
import { invalidResult } from "../contracts/in-run.ts";
import { liftAttachments } from "../model/attachment.ts";
import type { FilePart } from "../model/message.ts";
import { delimited } from "../model/untrusted.ts";
import { scrubJson } from "../redaction/redact.ts";
import { toVisibleJson } from "../schema/app-serialiser.ts";
import { listFaults } from "../schema/faults.ts";
import { plainCopy } from "../schema/plain-copy.ts";
import type { Checked } from "../schema/shape.ts";
import { head } from "../schema/to-json.ts";
import { untrustedFields } from "../schema/untrusted-fields.ts";
import type { Settings } from "../settings/settings.ts";
import type { Tool } from "../tools/offer.ts";
import { errorText } from "./error-text.ts";
import { failed, type Outcome } from "./outcome.ts";
import type { ToolCall } from "./tool-call.ts";

const STOPS = ["configuration", "invalid_tool_output", "tool_error"];

/** The outcome of a body that threw. */
export async function thrown(tool: Tool, error: unknown, settings: Settings): Promise<Outcome> {
  const text = error instanceof ToolError ? withHint(error) : await worded(tool, error, settings);
  const stop = stopFor(tool, error);
  return failed(text, { error, ...(stop && { stop }) });
}

/** What the run ends with, if an error of the tool's ends it. */
export function stopFor(tool: Tool, error: unknown): ProvisoError | undefined {
  // What a step inside the tool was told to stop at is not for this step's model to correct.
  if (error instanceof Halt || (error instanceof ProvisoError && STOPS.includes(error.stopReason)))
    return error;
  const isDeliberate = error instanceof ToolError;
  if (!(isDeliberate ? error.fatal : tool.options.onError === "stop")) return undefined;
  return new ProvisoError("tool_error", `${tool.origin} failed: ${messageOf(error)}`, {
    cause: error,
    retryable: !isDeliberate,
  });
}

async function worded(
  { options, spec: { name } }: Tool,
  error: unknown,
  settings: Settings,
): Promise<string> {
  const wording = typeof options.onError === "function" ? options.onError : settings.onError;
  try {
    const text = error instanceof Halt ? undefined : await wording?.(error, { name });
    return typeof text === "string" && text.trim() ? text : errorText(error);
  } catch {
    // The function may have been meant to hide the message.
    return `${name} failed.`;
  }
}

/** The outcome of a body whose result the model may not see. */
export function withheld(
  tool: Tool,
  why: string,
  policy: OnViolation | undefined,
  more?: Partial<Outcome>,
): Outcome {
  const { name } = tool.spec;
  const state =
    tool.options.effect === "read" ? "" : `\nThe action did run, so do not call ${name} again to redo it.`;
  const stop = policy === "stop" ? invalidResult(tool.origin, why) : undefined;
  return failed(`The result of ${name} is withheld. ${why}${state}`, {
    ...more,
    stop,
    degraded: policy === "read-only",
  });
}

/** The outcome of a body that returned: its result held to its type, and encoded. */
export function encodeResult(call: ToolCall): MaybeAsync<Outcome> {
  const { tool } = call;
  const unreadable = (error: unknown) =>
    withheld(tool, `It could not be read: ${messageOf(error)}`, tool.options.onInvalidResult, { error });
  try {
    const outcome = heldToType(call);
    return isPending(outcome) ? outcome.catch(unreadable) : outcome;
  } catch (error) {
    return unreadable(error);
  }
}

function heldToType(call: ToolCall): MaybeAsync<Outcome> {
  const { tool } = call;
  const value = call.returned?.value;
  if (!tool.output || (value === undefined && tool.outputOptional))
    return encoded(call, toVisibleJson(value));
  const { declared } = tool.output;
  return thenIfAsync(tool.output.encode(value), (shown) => {
    if (!shown.faults)
      return thenIfAsync(declared?.encode(value), (whole) => encoded(call, shown.value, whole));
    // What came is left out: it is the very data that is being withheld.
    const faults = listFaults(shown.faults.map(({ path, expected }) => ({ path, expected })));
    return withheld(tool, `It does not match its declared type:\n${faults}`, tool.options.onInvalidResult);
  });
}

/** @param whole The result as its declared type has it, where `show` has narrowed what is `shown`. */
function encoded({ tool, returned, context, record }: ToolCall, shown: unknown, whole?: Checked): Outcome {
  const value = returned?.value;
  const { scrub } = context.settings;
  const hasWhole = whole && !whole.faults;
  // What `show` adds, such as a getter, the declared type may lack, and what it hides may not fit that type.
  const result = plainCopy(value, hasWhole ? merged(whole.value, shown) : shown);
  const shownFields = untrustedIn(shown, tool);
  const fields = hasWhole
    ? [...new Set([...shownFields, ...untrustedIn(whole.value, tool, tool.output?.declared)])]
    : shownFields;
  const json = scrub ? scrubJson(shown, scrub) : shown;
  const files: FilePart[] = [];
  const marked = liftAttachments(value, files, json);
  let text = typeof value === "string" ? String(marked) : (JSON.stringify(marked) ?? "");
  // Providers refuse blank text.
  if (!text.trim()) text = value === undefined ? "(no result)" : JSON.stringify(text);
  if (fields.length > 0 && !tool.options.untrusted) record.untrustedAt ??= fields;
  const outcome: Outcome = { ok: true, value, json, result, text };
  if (shownFields.length > 0) outcome.untrusted = true;
  if (files.length > 0) outcome.files = files;
  return outcome;
}

/** The fields of a tool's result that are marked as someone else's text. */
export function untrustedIn(json: unknown, { output, marks }: Tool, shape = output): string[] {
  const fields = shape?.untrustedIn(json) ?? [];
  return marks ? [...fields, ...untrustedFields(json, marks)] : fields;
}

/** Two views of one value, as one. */
function merged(a: unknown, b: unknown): unknown {
  if (Array.isArray(a) && Array.isArray(b)) return a.map((item, at) => merged(item, b[at]));
  if (!isRecord(a) || !isRecord(b)) return a ?? b ?? a;
  return Object.fromEntries(Object.keys({ ...a, ...b }).map((key) => [key, merged(a[key], b[key])]));
}

/** An outcome's text as the model gets it: scrubbed, then cut, so that no cut can hide a secret, then delimited. */
export function forModel({ text, untrusted }: Outcome, { scrub, limits }: Settings): string {
  const scrubbed = scrub ? scrub(text) : text;
  const fit = (whole: string) => capped(whole, limits.maxResultChars);
  return untrusted ? delimited(scrubbed, fit) : fit(scrubbed);
}

function capped(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const mark = `\n[cut: the whole result has ${text.length} characters]`;
  return head(text, limit - mark.length) + mark;
}
