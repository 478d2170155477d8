import type { Hook, TraceEvent } from "@proviso/core";
import {
  caption,
  checkOptions,
  drawNode,
  inertLine,
  isSpan,
  isTerminal,
  lineOf,
  Outline,
  type TraceNode,
  takesColour,
} from "@proviso/core";
import { type Output, Screen } from "./screen.ts";

/** Where to show runs. */
export interface LiveTraceOptions {
  /** Default: `process.stderr`. */
  stream?: Output;
}

type Display = (event: TraceEvent) => void;

/** Of a run too tall for the terminal, what is running is shown, with this many of the latest lines at each level. */
const RECENT = 4;

/** A hook that shows runs as they go: a tree that is kept up to date on a terminal, and plain lines anywhere else. */
export function liveTrace(options: LiveTraceOptions = {}): Hook {
  checkOptions("liveTrace", options, {
    stream: ["a stream such as process.stdout", (value) => typeof Object(value).write === "function"],
  });
  const { stream = process.stderr } = options;
  const displays = new WeakMap<object, Display>();
  return {
    onEvent(event, run) {
      const display =
        displays.get(run) ?? (isTerminal(stream) ? asTree : asLines)(new Outline(run.id, event.time), stream);
      displays.set(run, display);
      display(event);
    },
  };
}

function asTree(outline: Outline, stream: Output): Display {
  const colour = takesColour(stream);
  const screen = Screen.of(stream);
  let height = 0;
  const view = (rows: number) =>
    drawNode(outline.root, { colour, now: Date.now(), recent: height > rows ? RECENT : undefined });
  screen.show(view);
  return (event) => {
    if (outline.add(event).end !== event) height++;
    if (event.type === "run_end") screen.finish(view, drawNode(outline.root, { colour }));
  };
}

/** Runs and stages interleave in a log, so each line says where it is from. */
function asLines(outline: Outline, stream: Output): Display {
  const run = inertLine(outline.id.replace(/^([\da-f]{8})-[\da-f-]{27}$/, "$1"), 60);
  return (event) => {
    const node = outline.add(event);
    const text = isSpan(node) && !node.end ? `${caption(event, inertLine)} …` : lineOf(node);
    stream.write(`[${[run, ...labelsAround(node)].join(" ")}] ${text}\n`);
  };
}

function labelsAround({ parent }: TraceNode): string[] {
  if (!parent) return [];
  const { event } = parent;
  const label = event.type === "stage_start" ? event.label : event.type === "tool_start" && event.name;
  return label ? [...labelsAround(parent), inertLine(label, 60)] : labelsAround(parent);
}
