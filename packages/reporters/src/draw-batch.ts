import {
  type Branch,
  caption,
  type Drawing,
  dollars,
  duration,
  inertLine,
  itemOf,
  lineOf,
  painter,
  type TraceNode,
} from "@proviso/core";
import type { Batch } from "./batches.ts";

/** The room that a batch has on a terminal. */
interface Room {
  columns: number;
  /** For the lines under its bar. */
  rows: number;
}

const [NARROWEST_BAR, WIDEST_BAR] = [10, 30];
const MOST_RUNNING = 8;
/** The width of `├─ `, by which each level of the tree is set in. */
const INDENT = 3;

/** A batch as a bar, with its failures and the items that are under way. */
export function batchBranch(batch: Batch, drawing: Drawing, room: Room): Branch {
  const { node } = batch;
  const { now } = drawing;
  const paint = painter(drawing);
  const figures = figuresOf(batch, now);
  const width = room.columns - INDENT * depthOf(node);
  const beside = width - `each  ${figures.join(", ")}`.length - 1;
  const isOneLine = beside >= NARROWEST_BAR;
  const bar = barOf(batch, Math.min(WIDEST_BAR, isOneLine ? beside : width - "each ".length - 1));
  const heading = `${paint(batch.failed > 0 ? "notice" : "plain", "each")} ${paint("running", bar)}`;
  const under = isOneLine ? [] : packed(figures, width - INDENT - 1);

  const rows = Math.max(0, room.rows - under.length);
  const failures = batch.failures.map((failure) => failureLine(failure, drawing));
  const warnings = [...batch.warnings.values()].map((warning) => lineOf(warning, drawing));
  const troubleRows = batch.running.size > 0 ? Math.max(Math.ceil(rows / 2), rows - MOST_RUNNING) : rows;
  const failed = fitted(failures, batch.failed, troubleRows, "failed");
  const trouble = [...failed, ...warnings].slice(0, troubleRows);
  const running: string[] = [];
  for (const [item, latest] of batch.running)
    if (running.push(runningLine(item, latest, drawing)) === MOST_RUNNING) break;
  const lines = [
    ...under,
    ...trouble,
    ...fitted(running, batch.running.size, rows - trouble.length, "running"),
  ];
  return {
    text: isOneLine ? `${heading} ${figures.join(", ")}` : heading,
    children: lines.map((text) => ({ text, children: [] })),
  };
}

/** Counts, cost, and the time left or else the time taken. */
export function figuresOf(batch: Batch, now: number | undefined): string[] {
  const { node, done, total, failed } = batch;
  const left = now === undefined ? undefined : batch.timeLeft(now);
  const { end } = node;
  return [
    `${done}/${total}`,
    failed > 0 && `${failed} failed`,
    !!node.usage.usd && dollars(node.usage.usd),
    left !== undefined && `${left < 59_000 ? `${Math.ceil(left / 1000)}s` : duration(left)} left`,
    !!end && `took ${duration(end.time - node.event.time)}`,
    end?.type === "stage_end" && end.stopReason !== "done" && `stopped: ${inertLine(end.stopReason)}`,
  ].filter((figure) => figure !== false);
}

/** The message comes before the input, so that a narrow terminal cuts off what matters less. */
export function failureLine({ item, message }: Batch["failures"][number], drawing: Drawing = {}): string {
  const paint = painter(drawing);
  return `${paint("failed", `${numberOf(item)} failed: ${inertLine(message, 300)}`)} ${paint("faint", inputOf(item))}`;
}

function runningLine(item: TraceNode, latest: TraceNode, drawing: Drawing): string {
  const paint = painter(drawing);
  let open = latest;
  while (open.end && open.parent) open = open.parent;
  const doing = caption(open.event, (text) => inertLine(text, 40));
  const time = duration((drawing.now ?? item.event.time) - item.event.time);
  return `${numberOf(item)} ${doing} ${paint("running", "…")} ${paint("faint", `(${time}) ${inputOf(item)}`)}`;
}

const numberOf = (item: TraceNode) => `#${(itemOf(item)?.index ?? 0) + 1}`;
const inputOf = (item: TraceNode) => inertLine(itemOf(item)?.input ?? "");

function barOf({ done, total }: Batch, width: number): string {
  const cells = Math.max(1, width);
  const full = Math.floor((done / total) * cells);
  return "█".repeat(full) + "░".repeat(cells - full);
}

/** At most `rows` lines for `count` things, the last of which says how many are not shown. */
function fitted(lines: string[], count: number, rows: number, what: string): string[] {
  if (count <= Math.min(lines.length, rows)) return lines;
  if (rows < 1) return [];
  const shown = lines.slice(0, rows - 1);
  return [...shown, `… ${count - shown.length}${shown.length > 0 ? " more" : ""} ${what}`];
}

/** Figures on as few lines as the width allows. */
function packed(figures: string[], width: number): string[] {
  const lines: string[] = [];
  for (const figure of figures) {
    const last = lines.at(-1);
    if (last && `${last}, ${figure}`.length <= width) lines[lines.length - 1] = `${last}, ${figure}`;
    else lines.push(figure);
  }
  return lines;
}

function depthOf({ parent }: TraceNode): number {
  return parent ? depthOf(parent) + 1 : 0;
}
