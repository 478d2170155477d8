import type { Hook, TraceEvent } from "@proviso/core";
import {
  caption,
  checkOptions,
  type Drawing,
  drawNode,
  inertLine,
  isSpan,
  isTerminal,
  lineOf,
  Outline,
  type TraceNode,
  takesColour,
} from "@proviso/core";
import { BatchLog } from "./batch-log.ts";
import { Batches } from "./batches.ts";
import { batchBranch } from "./draw-batch.ts";
import { type Output, Screen } from "./screen.ts";

/** Where to show runs. */
export interface LiveTraceOptions {
  /** Default: `process.stderr`. */
  stream?: Output;
}

type Display = (event: TraceEvent) => void;

/** Of a run too tall for the terminal, what is running is shown, with this many of the latest lines at each level. */
const RECENT = 4;

/**
 * A hook that shows runs as they go: a tree that is kept up to date on a terminal, and plain lines anywhere else. An
 * `each` of over 20 items is shown as a bar, with its counts, failures, cost and time left.
 * @example run(each(settled(answer)), { input: tickets, hooks: [liveTrace()] })
 */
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
  const batches = new Batches();
  /** The lines of the whole tree, less those under the bars of long batches. */
  let height = 0;
  const draw = (drawing: Drawing, rows: number) =>
    drawNode(outline.root, {
      ...drawing,
      replace(node) {
        const batch = batches.at(node);
        return batch && batchBranch(batch, drawing, { columns: stream.columns || 80, rows });
      },
    });
  const view = (rows: number) => {
    const drawing = { colour, now: Date.now(), recent: height > rows ? RECENT : undefined };
    if (batches.count === 0) return draw(drawing, 0);
    // Batches share the rows that the rest of the tree leaves, so that no bar is pushed off the screen.
    const spare = rows - draw(drawing, 0).split("\n").length;
    return draw(drawing, Math.floor(spare / batches.count));
  };
  screen.show(view);
  return (event) => {
    const node = outline.add(event);
    if (!batches.note(event, node) && node.end !== event) height++;
    if (event.type === "run_end") screen.finish(view, draw({ colour }, Number.POSITIVE_INFINITY));
  };
}

/** Runs and stages interleave in a log, so each line says where it is from. */
function asLines(outline: Outline, stream: Output): Display {
  const run = inertLine(outline.id.replace(/^([\da-f]{8})-[\da-f-]{27}$/, "$1"), 60);
  const batches = new Batches();
  const logs = new Map<TraceNode, BatchLog>();
  const write = (node: TraceNode, text: string) =>
    stream.write(`[${[run, ...labelsAround(node)].join(" ")}] ${text}\n`);
  return (event) => {
    const node = outline.add(event);
    const batch = batches.note(event, node);
    if (batch) {
      const log = logs.get(batch.node) ?? new BatchLog(batch);
      logs.set(batch.node, log);
      for (const line of log.news(event.time)) write(batch.node, line);
    } else if (isSpan(node) && !node.end) write(node, `${caption(event, inertLine)} …`);
    else write(node, logs.get(node)?.last() ?? lineOf(node));
  };
}

function labelsAround({ parent }: TraceNode): string[] {
  if (!parent) return [];
  const { event } = parent;
  const label = event.type === "stage_start" ? event.label : event.type === "tool_start" && event.name;
  return label ? [...labelsAround(parent), inertLine(label, 60)] : labelsAround(parent);
}
