// What other packages need to read and show a trace. None of it is public.

export { inert } from "../base/inert.ts";
export { addUsage, noUsage } from "../base/usage.ts";
export { toText } from "../schema/to-json.ts";
export { caption, captionOf, dollars, duration, spending } from "./caption.ts";
export { columns } from "./columns.ts";
export { type Drawing, drawNode, isTerminal, lineOf, painter, takesColour } from "./draw.ts";
export { inertLine } from "./inert-line.ts";
export { fromLine, isCutLine, lastLineStart, lineWriter } from "./jsonl.ts";
export {
  descendants,
  type EventOf,
  hasFailed,
  isLongBatch,
  isSpan,
  isWaiting,
  itemOf,
  Outline,
  type TraceNode,
} from "./outline.ts";
export { aroundSpan } from "./span.ts";
export type { Branch } from "./tree.ts";
