import { addUsage, noUsage, type Usage } from "../base/usage.ts";
import type { TracedItem, TraceEvent } from "./trace-events.ts";

/** The event of one type. */
export type EventOf<Type extends TraceEvent["type"]> = Extract<TraceEvent, { type: Type }>;

/** A span with all that happened in it, or a single event such as a violation. */
export interface TraceNode {
  /** The event that opened the span, or the single event. */
  event: TraceEvent;
  /** Absent while the span is open, and for good if the trace was cut off. */
  end?: TraceEvent;
  parent?: TraceNode;
  children: TraceNode[];
  /** Of this node and all under it. */
  usage: Usage;
  /** What a reader knows of it that its events do not say. */
  note?: string;
}

/** The events of one run as a tree, built as they come. Types that it does not know find their place too. */
export class Outline {
  readonly root: TraceNode;
  /** The time of the latest event. */
  latest: number;
  readonly #spans = new Map<number, TraceNode>();

  /** A log that was rotated may lack a run's start, so the root does not wait for that event. */
  constructor(
    readonly id: string,
    time: number,
  ) {
    this.root = {
      event: { type: "run_start", id, span: 0, parent: 0, time },
      children: [],
      usage: noUsage(),
    };
    this.latest = time;
    this.#spans.set(0, this.root);
  }

  /** Gives the node that the event made or closed. */
  add(event: TraceEvent): TraceNode {
    this.latest = Math.max(this.latest, event.time);
    if (event.type === "run_start") return this.root;
    const own = this.#spans.get(event.span);
    if (own && event.type === own.event.type.replace(/_start$/, "_end")) {
      own.end = event;
      if (event.type === "model_end") charge(own, costOf(event));
      // It is made again when the run is resumed, and is counted then.
      if (event.type === "tool_end" && isWaiting(own)) charge(own, { toolCalls: -1 });
      return own;
    }
    const parent = own ?? this.#spans.get(event.parent) ?? this.root;
    const node = { event, parent, children: [], usage: noUsage() };
    parent.children.push(node);
    if (isSpan(node) && !own) this.#spans.set(event.span, node);
    if (event.type === "model_start") charge(node, { requests: 1 });
    if (event.type === "tool_start") charge(node, { toolCalls: 1 });
    return node;
  }
}

/** Whether the node lasts, and is not a single event. */
export function isSpan({ event }: TraceNode): boolean {
  return event.type.endsWith("_start");
}

/** Which item of an `each` the node is, if it is one. Releases up to 0.2 did not say. */
export function itemOf({ event }: TraceNode): TracedItem | undefined {
  return event.type === "stage_start" ? event.item : undefined;
}

const MOST_IN_SHORT_BATCH = 20;

/** Whether an item is one of too many for a person to follow each of them. */
export function isLongBatch(item: TracedItem | undefined): boolean {
  return !!item && item.total > MOST_IN_SHORT_BATCH;
}

/** Whether the node is a run, stage or call that stopped to wait for approval. */
export function isWaiting({ end, children }: TraceNode): boolean {
  if (end?.type === "stage_end" || end?.type === "run_end") return end.stopReason === "needs_approval";
  return (
    end?.type === "tool_end" &&
    children.some(
      (child) => isWaiting(child) || (child.event.type === "approval" && child.event.state === "pending"),
    )
  );
}

/** Whether the node is a run, stage, request or call that ended badly. */
export function hasFailed(node: TraceNode): boolean {
  const { end } = node;
  if (isWaiting(node)) return false;
  if (end?.type === "tool_end") return !end.ok;
  if (end?.type === "model_end") return end.error !== undefined;
  return (end?.type === "stage_end" || end?.type === "run_end") && end.stopReason !== "done";
}

/** The node and all under it, each before its children. */
export function descendants(node: TraceNode): TraceNode[] {
  const found: TraceNode[] = [];
  const waiting = [node];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    found.push(next);
    for (const child of next.children.toReversed()) waiting.push(child);
  }
  return found;
}

/** The figures are a model's own, and need not be numbers. */
function costOf({ reply, usd }: EventOf<"model_end">): Partial<Usage> {
  const tokens: Partial<Usage> = Object.fromEntries(
    Object.entries(reply?.usage ?? {}).filter(([, count]) => Number.isFinite(count)),
  );
  const usedTokens = tokens.inputTokens || tokens.outputTokens;
  return { ...tokens, usd: Number.isFinite(usd) ? usd : usedTokens ? null : 0 };
}

function charge(node: TraceNode, usage: Partial<Usage>): void {
  for (let at: TraceNode | undefined = node; at; at = at.parent) addUsage(at.usage, usage);
}
