import { isLongBatch, isWaiting, itemOf, type TraceEvent, type TraceNode } from "@proviso/core";

/** How many failures and different warnings of one batch are spelt out. The trace has them all. */
export const MOST_TOLD = 20;

/** How far a long `each` has come. It is kept up to date by each event, so that no frame reads all the items. */
export class Batch {
  /** The items that have ended, the failed ones included. */
  done = 0;
  failed = 0;
  /** The first items to fail. */
  readonly failures: { item: TraceNode; message: string }[] = [];
  /** By their messages, since every item is likely to give the same one. */
  readonly warnings = new Map<string, TraceNode>();
  /** Each item that is under way, with the latest stage or tool call to start in it. */
  readonly running = new Map<TraceNode, TraceNode>();
  /** The items that were done before any had asked a model, as those of a resumed run are. */
  #doneAtOnce: number | undefined;

  constructor(
    readonly node: TraceNode,
    readonly total: number,
  ) {}

  /** Takes in an event of one of its items, and the node that the event made or closed. */
  note(event: TraceEvent, node: TraceNode, item: TraceNode): void {
    if (node === item && node.end) this.#end(item);
    else if (!item.end && (event.type === "stage_start" || event.type === "tool_start"))
      this.running.set(item, node);
    else if (event.type === "warning" && this.warnings.size < MOST_TOLD)
      this.warnings.set(event.message, node);
  }

  /** Milliseconds, at the pace so far. Unknown until as many items have ended as run at once. */
  timeLeft(now: number): number | undefined {
    const measured = this.done - (this.#doneAtOnce ?? 0);
    if (this.node.end || this.done === this.total || measured < Math.max(1, this.running.size))
      return undefined;
    return ((now - this.node.event.time) / measured) * (this.total - this.done);
  }

  #end(item: TraceNode): void {
    this.running.delete(item);
    const { end, children } = item;
    if (end?.type !== "stage_end" || end.stopReason === "aborted" || isWaiting(item)) return;
    if (item.usage.requests > 0) this.#doneAtOnce ??= this.done;
    this.done++;
    const last = children.at(-1)?.event;
    const message = end.error ?? (last?.type === "item_failed" ? last.error : undefined);
    if (message === undefined) return;
    if (++this.failed <= MOST_TOLD) this.failures.push({ item, message });
  }
}

/** The long batches of one run. One that is inside another is folded away with the item that it is in. */
export class Batches {
  readonly #byNode = new Map<TraceNode, Batch>();

  get count(): number {
    return this.#byNode.size;
  }

  /** The batch that a node is, if it is one. */
  at(node: TraceNode): Batch | undefined {
    return this.#byNode.get(node);
  }

  /** Tells the batch that a node is inside of, if there is one, and gives that batch. */
  note(event: TraceEvent, node: TraceNode): Batch | undefined {
    let item: TraceNode | undefined;
    for (let at: TraceNode | undefined = node; at; at = at.parent) if (isLongBatch(itemOf(at))) item = at;
    if (!item?.parent) return undefined;
    const batch = this.#byNode.get(item.parent) ?? new Batch(item.parent, itemOf(item)?.total ?? 0);
    this.#byNode.set(item.parent, batch);
    batch.note(event, node, item);
    return batch;
  }
}
