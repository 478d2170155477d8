import {
  captionOf,
  descendants,
  duration,
  isLongBatch,
  isSpan,
  itemOf,
  type Outline,
  spending,
  type TraceNode,
} from "@proviso/core";
import { html, type Markup, pretty } from "./markup.ts";
import { type IdOf, transcriptOf } from "./transcript.ts";

/** The rows of a run's waterfall, and what the pane beside it shows for each. */
export function waterfallOf(
  run: Outline,
  idOf: IdOf,
  isOpen: boolean,
): { rows: Markup[]; details: Markup[] } {
  const rows: Markup[] = [];
  const details: Markup[] = [];
  const start = run.root.event.time;
  const percent = (ms: number) => Math.max(0, (ms / Math.max(1, run.latest - start)) * 100).toFixed(2);

  function visit(node: TraceNode, level: number, enclosing?: number): void {
    const id = idOf(node);
    const { kind, name, detail, outcome, tone: ownTone } = captionOf(node);
    const isUnfinished = isSpan(node) && !node.end;
    // Where a process died is a problem to be led to, though nothing says that it failed.
    const tone = isUnfinished ? "notice" : ownTone;
    const item = itemOf(node);
    const number = item && html`<b>#${item.index + 1}</b> `;
    const aside = [node.note, item?.input, detail || outcome].filter(Boolean).join(" · ");
    const took = isSpan(node) ? (node.end?.time ?? run.latest) - node.event.time : 0;
    const hasTranscript = node.children.some(({ event }) => event.type === "model_start");
    // A stage inside a tool has its own exchange, or none.
    const transcript = hasTranscript ? id : node.event.type === "stage_start" ? undefined : enclosing;
    const shape = isSpan(node) ? node.event.type.replace("_start", "") : "moment";
    // The items of a long batch start folded, so that they read as a list. One with a problem in it stays open.
    const isExpanded = isLongBatch(item) ? descendants(node).some(isProblem) : isOpen || level > 1;
    const time = isUnfinished ? "unfinished" : isSpan(node) ? duration(took) : "";

    rows.push(
      html`<div role="treeitem" id="row-${id}" class="row ${tone}" aria-level="${level}"${
        node.children.length > 0 && html` aria-expanded="${String(isExpanded)}"`
      } data-shape="${shape}" data-transcript="${transcript}" style="--level:${level}"><span class="label"><i></i>${number}<span class="kind">${kind}</span> <b>${name.slice(0, 200)}</b> <span>${aside.slice(0, 200)}</span></span><span class="time">${time}</span><span class="lane"><u style="left:${percent(node.event.time - start)}%;width:${percent(took)}%"></u></span></div>`,
    );

    const when = node.parent ? `at ${duration(node.event.time - start)}` : new Date(start).toISOString();
    const figures = [node.note, when, node.end ? `took ${time}` : time, ...spending(node.usage)].filter(
      Boolean,
    );
    details.push(
      html`<section id="facts-${id}" class="facts ${tone}" hidden><h2>${number}<span class="kind">${kind}</span> ${name}</h2><p>${figures.join(" · ")}</p><dl>${factsOf(node).map(([term, text]) => text && html`<dt>${term}</dt><dd><pre>${text}</pre></dd>`)}</dl></section>`,
    );
    if (hasTranscript) details.push(transcriptOf(node, idOf));
    for (const child of node.children) visit(child, level + 1, transcript);
  }

  visit(run.root, 1);
  return { rows, details };
}

function isProblem(node: TraceNode): boolean {
  return captionOf(node).tone !== "plain" || (isSpan(node) && !node.end);
}

function factsOf(node: TraceNode): [term: string, text: string | undefined][] {
  const { event, end, usage } = node;
  if (event.type === "tool_start") {
    const result = end?.type === "tool_end" ? end : undefined;
    return [
      ["Arguments", pretty(event.arguments)],
      ["The model was told", result?.text],
      ["The tool threw", result?.error],
    ];
  }
  const { detail, outcome } = captionOf(node);
  if (event.type === "compaction") {
    const results = event.results.map(({ name, callId }) => `${name} ${callId}`);
    return [
      ["Message", detail],
      ["Results shortened", results.join("\n")],
      ["Summary", event.text],
    ];
  }
  const ending = (end?.type === "run_end" || end?.type === "stage_end") && end.error;
  const item = itemOf(node);
  return [
    [`Item ${(item?.index ?? 0) + 1} of ${item?.total}`, item?.input],
    ["Message", detail],
    ["Outcome", ending ? `${end.stopReason}: ${ending}` : outcome],
    ["Reason", end?.type === "model_end" ? end.reply?.detail : undefined],
    [
      "Prompt cache",
      usage.cacheReadTokens > 0 ? `${usage.cacheReadTokens} input tokens were read from it` : undefined,
    ],
  ];
}
