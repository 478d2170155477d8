import type { Usage } from "../base/usage.ts";
import { toText } from "../schema/to-json.ts";
import { hasFailed, isWaiting, type TraceNode } from "./outline.ts";
import type { TraceEvent } from "./trace-events.ts";

/** A node in words. The text is as it was traced: whoever shows it makes it inert. */
interface Caption {
  /** `"step"`, `"model"`, `"tool"`, `"violation"` and so on. */
  kind: string;
  /** A label, or the name of a model or tool. */
  name: string;
  /** A call's arguments, or an event's message. */
  detail: string;
  /** How a span ended, where there is something to say. */
  outcome: string;
  /** `"notice"` is for what went against the model's or the program's wish, and did not fail a span by itself. */
  tone: "plain" | "notice" | "failed";
}

const NOTICES = new Set(["violation", "correction", "guard", "retry", "warning", "compaction"]);

/** What the terminal and the viewer say of a node. */
export function captionOf(node: TraceNode): Caption {
  const { event } = node;
  const isNotice = NOTICES.has(event.type) || (event.type === "approval" && event.state !== "approved");
  const [kind, name, detail = ""] = wordsFor(event);
  const tone =
    hasFailed(node) || event.type === "item_failed"
      ? "failed"
      : isNotice || isWaiting(node)
        ? "notice"
        : "plain";
  const outcome =
    kind === "tool" && isWaiting(node) ? "waiting for approval" : outcomeOf(node.end, node.children);
  return { kind, name, detail, outcome, tone };
}

/** An event in a few words. Empty where there is nothing to add to the event that opened its span. */
export function caption(event: TraceEvent, show = (text: string) => text, showHeading = show): string {
  if (event.type.endsWith("_end")) return show(outcomeOf(event));
  const [kind, name, detail] = wordsFor(event);
  const heading = !name ? kind : event.type === "stage_start" ? `${kind} "${name}"` : `${kind} ${name}`;
  return showHeading(heading) + (detail ? `${event.type.endsWith("_start") ? "" : ":"} ${show(detail)}` : "");
}

function wordsFor(event: TraceEvent): [kind: string, name: string, detail?: string] {
  switch (event.type) {
    case "run_start":
      return ["run", event.id];
    case "stage_start":
      return [event.kind, event.label ?? ""];
    case "model_start":
      return ["model", event.model];
    case "tool_start":
      return ["tool", event.name, toText(event.arguments)];
    case "violation":
      return [
        event.type,
        event.kind +
          (event.method ? ` of ${event.method}` : "") +
          (event.enforced === false ? " (not enforced)" : ""),
        event.message + (event.error ? ` (it threw: ${event.error})` : ""),
      ];
    case "approval":
      return [event.type, event.state, event.message];
    case "guard":
      return [event.type, event.rule, event.message];
    case "compaction":
      return [event.type, event.reason, event.message];
    case "replay":
      return [event.kind, event.name, "from the journal"];
    case "cache":
      return [event.type, event.state];
    case "retry":
      if (event.isFallback) return ["fallback", `choice ${event.attempt}`, `after: ${event.error}`];
      return [event.type, `attempt ${event.attempt}`, `in ${duration(event.waitMs)}, after: ${event.error}`];
    case "item_failed":
      return ["item failed", "", event.error];
    case "correction":
    case "warning":
      return [event.type, "", event.message];
    default:
      return [event.type.replace(/_start$/, ""), "", fieldsOf(event)];
  }
}

function outcomeOf(end: TraceEvent | undefined, children: TraceNode[] = []): string {
  if (!end) return "";
  switch (end.type) {
    case "run_end":
    case "stage_end": {
      if (end.error === undefined) return end.type === "run_end" ? end.stopReason : "";
      // An error passes through every stage around the one that it came from, and is told once.
      const isTold = children.some(
        (child) => child.end?.type === "stage_end" && child.end.error === end.error,
      );
      return isTold ? end.stopReason : `${end.stopReason}: ${end.error}`;
    }
    case "model_end":
      if (end.error !== undefined) return `failed: ${end.error}`;
      return end.reply?.finish === "complete" ? "" : (end.reply?.finish ?? "");
    case "tool_end":
      return end.ok ? end.text : `failed: ${end.text}`;
    default:
      return fieldsOf(end);
  }
}

/** What an event of a type that this version does not know has to say. */
function fieldsOf({ type: _type, span: _span, parent: _parent, time: _time, ...fields }: TraceEvent): string {
  return Object.keys(fields).length > 0 ? toText(fields) : "";
}

/** Milliseconds, for a person. */
export function duration(ms: number): string {
  // A clock that was set back can end a span before its start.
  if (ms < 999.5) return `${Math.max(0, Math.round(ms))}ms`;
  if (ms < 59_950) return `${(ms / 1000).toFixed(1)}s`;
  const seconds = Math.round(ms / 1000);
  if (seconds < 3600) return `${Math.floor(seconds / 60)}m ${seconds % 60}s`;
  const minutes = Math.round(seconds / 60);
  return `${Math.floor(minutes / 60)}h ${minutes % 60}m`;
}

/** Dollars, with enough digits that a cheap request is not free. */
export function dollars(usd: number): string {
  return usd > 0 && usd < 0.0001 ? "<$0.0001" : `$${usd.toFixed(usd < 1 ? 4 : 2)}`;
}

/** Tokens and cost, less what is zero or unknown. */
export function spending({ inputTokens, outputTokens, usd }: Usage): string[] {
  const tokens = inputTokens + outputTokens > 0 ? [`${inputTokens} in`, `${outputTokens} out`] : [];
  return usd ? [...tokens, dollars(usd)] : tokens;
}
