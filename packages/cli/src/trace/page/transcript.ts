import type { Message, TraceNode } from "@proviso/core";
import { html, type Markup, pretty } from "./markup.ts";

/** The number by which the page knows a node. */
export type IdOf = (node: TraceNode) => number;

/** What a step's model was told and what it said. Each entry names its rows: the request's, then the tool call's. */
export function transcriptOf(step: TraceNode, idOf: IdOf): Markup {
  const calls = new Map<string, TraceNode>();
  // The calls that a reply asked for follow it in the trace, so its entries are drawn only once they are known.
  const entries: (() => Markup)[] = [];
  const drawn: Markup[] = [];
  const draw = () => drawn.push(html`${entries.splice(0).map((entry) => entry())}`);

  const replayed = step.children.filter(({ event }) => event.type === "replay" && event.kind === "model");
  if (replayed.length > 0) {
    const text = `Turns taken from the journal, and shown in an earlier part of the run: ${replayed.length}`;
    drawn.push(entryOf("history", { type: "text", text }, replayed.map(idOf).join(" ")));
  }
  for (const node of step.children) {
    const { event, end } = node;
    if (event.type === "tool_start") calls.set(event.callId, node);
    if (event.type !== "model_start") continue;
    draw();
    const show = (role: string, part: Part) => {
      const call = calls.get(
        part.type === "tool_call" ? part.id : part.type === "tool_result" ? part.callId : "",
      );
      return entryOf(role, part, [node, ...(call ? [call] : [])].map(idOf).join(" "));
    };
    if (event.system) drawn.push(show("system", { type: "text", text: event.system }));
    if ("earlier" in event)
      drawn.push(
        show("history", { type: "text", text: `Messages shown in earlier steps: ${event.earlier}` }),
      );
    for (const message of event.messages) {
      const role = message.role === "user" && message.summary ? "summary" : message.role;
      drawn.push(html`${message.content.map((part) => show(role, part))}`);
    }
    // Some providers use the same call ids in every turn.
    calls.clear();
    const reply = end?.type === "model_end" ? end.reply : undefined;
    for (const part of reply?.content ?? []) entries.push(() => show("assistant", part));
  }
  draw();
  return html`<section id="transcript-${idOf(step)}" class="transcript" hidden><h3>Transcript</h3>${drawn}</section>`;
}

type Part = Message["content"][number];

function entryOf(role: string, part: Part, rows: string): Markup {
  const entry = (kind: string, heading: string, text: string) =>
    html`<div class="entry ${kind}" data-rows="${rows}"><b>${heading}</b><pre>${text}</pre></div>`;
  const speaker = role === "assistant" ? "model" : role;
  const side = role === "assistant" ? "said" : "told";
  switch (part.type) {
    case "text":
      return entry(side, speaker, part.text);
    case "tool_call":
      return entry(side, `${speaker} calls ${part.name}`, pretty(part.arguments));
    case "tool_result": {
      const text = [part.text, ...(Array.isArray(part.files) ? part.files.map(fileLine) : [])].join("\n");
      return part.isError ? entry("told failed", "tool error", text) : entry(side, "tool result", text);
    }
    case "file":
      return entry(side, speaker, fileLine(part));
    default:
      return entry(side, speaker, pretty(part));
  }
}

/** A file's bytes stay out of the page. */
function fileLine(file: Extract<Part, { type: "file" }>): string {
  return `[${[file.name, file.mediaType].filter(Boolean).join(", ")}]`;
}
