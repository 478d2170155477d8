import { caption, captionOf, duration, spending } from "./caption.ts";
import { inertLine } from "./inert-line.ts";
import { isLongBatch, isSpan, itemOf, type TraceNode } from "./outline.ts";
import { type Branch, drawTree } from "./tree.ts";

/** How to draw a run. */
export interface Drawing {
  colour?: boolean;
  /** The time, for a run that is still going. Without it, an open span is one whose trace was cut off. */
  now?: number;
  /** Shows only what is running, and this many of the latest nodes beside it. */
  recent?: number;
  /** Gives each item of an `each` its number and input. Those of a long batch have them in any case. */
  namesItems?: boolean;
  /** Gives what to draw in place of a node and all under it, or nothing to draw it as usual. */
  replace?(node: TraceNode): Branch | undefined;
}

const COLOURS = { plain: 1, notice: 33, failed: 31, faint: 2, running: 36 };

/** Whether a stream is a terminal that can move its cursor. */
export function isTerminal(stream: { isTTY?: boolean }): boolean {
  return stream.isTTY === true && process.env.TERM !== "dumb";
}

/** Whether to colour what is written to a stream. */
export function takesColour(stream: { isTTY?: boolean }): boolean {
  return isTerminal(stream) && !process.env.NO_COLOR;
}

/** Gives the function that colours text, or leaves it as it is if the drawing has no colour. */
export function painter({ colour }: Drawing): (as: keyof typeof COLOURS, text: string) => string {
  return (as, text) => (colour ? `\u001b[${COLOURS[as]}m${text}\u001b[0m` : text);
}

/** A node and those under it, a line each. */
export function drawNode(node: TraceNode, drawing: Drawing = {}): string {
  return drawTree(branchOf(node, drawing));
}

function branchOf(node: TraceNode, drawing: Drawing): Branch {
  const replacement = drawing.replace?.(node);
  if (replacement) return replacement;
  const { recent } = drawing;
  const { children } = node;
  const text = lineOf(node, drawing);
  if (recent === undefined) return { text, children: children.map((child) => branchOf(child, drawing)) };
  if (node.end) return { text, children: [] };
  const shown = children
    .filter((child, index) => index >= children.length - recent || (isSpan(child) && !child.end))
    .map((child) => branchOf(child, drawing));
  const hidden = children.length - shown.length;
  return { text, children: hidden > 0 ? [{ text: `… ${hidden} more`, children: [] }, ...shown] : shown };
}

/** One node: what it is, how it ended, and what it took. */
export function lineOf(node: TraceNode, drawing: Drawing = {}): string {
  const { now, namesItems } = drawing;
  const paint = painter(drawing);
  const { event, end, usage } = node;
  const { outcome, tone } = captionOf(node);
  const line = caption(event, inertLine, (heading) => paint(tone, inertLine(heading)));
  if (!isSpan(node)) return line;

  const until = end?.time ?? now;
  const figures = [...(until === undefined ? [] : [duration(until - event.time)]), ...spending(usage)];
  const ending = `→ ${inertLine(outcome)}`;
  const item = itemOf(node);
  const isNamed = item && (namesItems || isLongBatch(item));
  return [
    isNamed && `#${item.index + 1}`,
    line,
    isNamed && item.input && paint("faint", inertLine(item.input)),
    node.note && `(${node.note})`,
    !end && paint("running", now === undefined ? "→ unfinished" : "…"),
    outcome && (tone === "failed" ? paint(tone, ending) : ending),
    figures.length > 0 && paint("faint", `(${figures.join(", ")})`),
  ]
    .filter(Boolean)
    .join(" ");
}
