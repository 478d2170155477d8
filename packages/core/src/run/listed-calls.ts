import { attached } from "../base/attached.ts";
import type { CallRecord } from "../context/events.ts";
import { type Scrub, scrubJson } from "../redaction/redact.ts";
import { toText } from "../schema/to-json.ts";
import type { Trace } from "../trace/trace.ts";

/** One tool call of a run. */
export interface ListedCall {
  /** The model's id for the call. */
  id: string;
  name: string;
  /** As the model sent them. */
  arguments: unknown;
  /** False if it was refused, failed, or had its result withheld. */
  ok: boolean;
  /** What the model was told: the result, or what went wrong. */
  text: string;
}

/** A call that a store gave back, and that the trace therefore lacks. */
export interface RestoredCall {
  call: CallRecord;
  text: string | undefined;
  /** How many events the trace had by then. */
  at: number;
}

interface Restored {
  calls: readonly RestoredCall[] | (() => readonly RestoredCall[]);
  scrub: Scrub | undefined;
}

const restoredOf = attached<Trace, Restored>();
const listOf = attached<Trace, ListedCall[]>();

/** All results share one getter, so that a run whose calls nobody reads makes nothing for them. */
const CALLS: PropertyDescriptor & ThisType<{ trace: Trace }> = {
  enumerable: true,
  configurable: true,
  get() {
    if (!listOf.get(this.trace)) listOf.set(this.trace, listCalls(this.trace));
    return listOf.get(this.trace);
  },
};

/** Gives a result its `calls`, which are worked out from its trace when they are first read. */
export function withCalls<Result extends { trace: Trace }>(result: Result, restored: Restored | undefined) {
  if (restored) restoredOf.set(result.trace, restored);
  return Object.defineProperty(result, "calls", CALLS) as Result & { readonly calls: readonly ListedCall[] };
}

function listCalls(trace: Trace): ListedCall[] {
  const { calls = [], scrub } = restoredOf.get(trace) ?? {};
  const restored = typeof calls === "function" ? calls() : calls;
  const placed = restored.map((each) => ({ at: each.at, call: listed(each, scrub) }));
  const bySpan = new Map<number, ListedCall>();
  for (const [at, event] of trace.events.entries()) {
    if (event.type === "tool_start") {
      const call = { id: event.callId, name: event.name, arguments: event.arguments, ok: false, text: "" };
      bySpan.set(event.span, call);
      placed.push({ at, call });
    } else if (event.type === "tool_end") {
      Object.assign(bySpan.get(event.span) ?? {}, { ok: event.ok, text: event.text });
    }
  }
  return placed.sort((a, b) => a.at - b.at).map(({ call }) => call);
}

/** A call that is restored as part of a task or a finished run has no stored `text`, so its result is used instead. */
function listed({ call, text }: RestoredCall, scrub: Scrub | undefined): ListedCall {
  const scrubbed = (json: unknown) => (scrub ? scrubJson(json, scrub) : json);
  const { id, name, ok } = call;
  return { id, name, arguments: scrubbed(call.arguments), ok, text: toText(scrubbed(text ?? call.result)) };
}
