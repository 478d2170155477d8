import { drawNode } from "./draw.ts";
import { lineWriter } from "./jsonl.ts";
import { Outline } from "./outline.ts";
import type { TraceEvent } from "./trace-events.ts";

/** All that a run did, in order. */
export class Trace {
  constructor(readonly events: readonly TraceEvent[]) {}

  /** The run as a tree, with times, tokens and cost, for a person to read. It is safe to print. */
  tree(): string {
    const outline = new Outline(this.#id, this.events[0]?.time ?? 0);
    for (const event of this.events) outline.add(event);
    return drawNode(outline.root);
  }

  /** The run as `traceFile` writes it and `proviso trace` reads it: a line of JSON for each event. */
  toJSONL(): string {
    return this.events.map(lineWriter(this.#id)).join("");
  }

  get #id(): string {
    const [first] = this.events;
    return first?.type === "run_start" ? first.id : "";
  }
}
