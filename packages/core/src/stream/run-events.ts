import type { TraceEvent } from "../trace/trace-events.ts";

/** Where a piece of a reply comes from. */
export interface Origin {
  /** Tells one reply from another. It is the span of the request, or of the step if no request was made. */
  span: number;
  /** The step's label. */
  label?: string;
  /** The step is inside a tool, such as a sub-agent. */
  nested?: true;
}

/** What a reply looks like while it is written. These are not kept in the trace. */
export type StreamEvent = Origin &
  (
    | { type: "text"; text: string }
    /** A typed answer so far, as JSON that has not been checked. */
    | { type: "partial"; value: unknown }
    /** The text and partial values of this `span` no longer count: the request failed, or its answer was rejected. */
    | { type: "discard" }
  );

/** What iterating a run gives. Later versions may add types. */
export type RunEvent = TraceEvent | StreamEvent;
