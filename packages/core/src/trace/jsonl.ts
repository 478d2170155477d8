import { isRecord } from "../base/type-guards.ts";
import { toJson } from "../schema/to-json.ts";
import { newMessages } from "./new-messages.ts";
import type { TraceEvent } from "./trace-events.ts";

/** New event types and new fields leave this as it is. It rises only when the meaning of a line changes. */
const VERSION = 1;

/** By a run's first event, so that every writer of that run gives the same lines. */
const parts = new WeakMap<TraceEvent, string>();

/** Sets one start of a run apart from the others of its id, which may be writing to the same file at the same time. */
function partOf(first: TraceEvent): string {
  const part = parts.get(first) ?? crypto.randomUUID().slice(0, 8);
  parts.set(first, part);
  return part;
}

/** Makes a run's events into the lines of a trace file. Each names its run, so files can be shared, joined and grepped. */
export function lineWriter(run: string): (event: TraceEvent) => string {
  const unwritten = newMessages();
  let part: string | undefined;
  return (event) => {
    part ??= partOf(event);
    const line = {
      v: VERSION,
      run,
      part,
      ...event,
      ...(event.type === "model_start" && unwritten(event.messages, event.span)),
    };
    return `${JSON.stringify(toJson(line))}\n`;
  };
}

/** Whether text that is not JSON could be the start of a line, which a crash kept from being finished. */
export function isCutLine(text: string): boolean {
  // After a power cut, a file may end in zeros where its last write should be.
  const start = text.slice(0, 5).replaceAll("\0", "");
  return '{"v":'.startsWith(start);
}

/** Where the last line starts in text that may be several, with no line end between them. -1 if none does. */
export function lastLineStart(text: string): number {
  return text.lastIndexOf(`{"v":${VERSION},"run":"`);
}

type Test = (value: unknown) => boolean;
const text: Test = (value) => typeof value === "string";
const number: Test = (value) => Number.isFinite(value);
const optional = (test: Test) => (value: unknown) => value === undefined || test(value);
const listOf = (test: Test) => (value: unknown) => Array.isArray(value) && value.every(test);
const shaped = (fields: Record<string, Test>) => (value: unknown) =>
  isRecord(value) && faultIn(value, fields) === undefined;

const error = optional(text);
const content = listOf(shaped({ type: text, text: optional(text) }));
const COMMON = {
  v: (value: unknown) => value === VERSION,
  run: text,
  part: optional(text),
  type: text,
  span: number,
  parent: number,
  time: (value: unknown) => number(value) && !Number.isNaN(new Date(value as number).getTime()),
};

/** The fields that readers rely on. Other fields and types pass unchecked, as a later version may write them. */
const FIELDS = new Map<string, Record<string, Test>>([
  ["run_end", { stopReason: text, error }],
  [
    "stage_start",
    {
      kind: text,
      label: optional(text),
      item: optional(shaped({ index: number, total: number, input: text })),
    },
  ],
  ["item_failed", { error: text }],
  ["stage_end", { stopReason: text, error }],
  ["model_start", { model: text, system: optional(text), messages: listOf(shaped({ role: text, content })) }],
  // A user's own model can give a null count or a call with no id, and the run goes on. So must its reader.
  ["model_end", { reply: optional(shaped({ content, finish: text })), error }],
  ["tool_start", { name: text }],
  ["tool_end", { ok: (value) => typeof value === "boolean", text, error }],
  ["violation", { kind: text, message: text, error, method: optional(text) }],
  ["correction", { message: text }],
  ["approval", { state: text, message: text }],
  ["guard", { rule: text, message: text }],
  ["replay", { kind: text, name: text }],
  ["compaction", { reason: text, message: text, results: listOf(shaped({})), text: optional(text) }],
  ["cache", { state: text }],
  ["retry", { attempt: number, waitMs: number, error: text }],
  ["warning", { message: text }],
]);

function faultIn(record: Record<string, unknown>, fields: Record<string, Test> = {}): string | undefined {
  return Object.entries(fields).find(([name, test]) => !test(record[name]))?.[0];
}

/** The event that a parsed line holds, or why it holds none. */
export function fromLine(
  line: unknown,
): { run: string; part?: string; event: TraceEvent } | { problem: string } {
  if (!isRecord(line) || !("v" in line)) return { problem: "it is not an event of a Proviso trace" };
  const { v, run, part, ...event } = line;
  if (typeof v === "number" && v > VERSION)
    return { problem: `it is in version ${v} of the trace format, which needs a later Proviso` };
  const field = faultIn(line, COMMON) ?? faultIn(line, FIELDS.get(line.type as string));
  if (field) return { problem: `its "${field}" is missing or of the wrong type` };
  return { run: run as string, part: part as string | undefined, event: event as TraceEvent };
}
