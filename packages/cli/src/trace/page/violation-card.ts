import { captionOf, type TraceNode } from "@proviso/core";
import type { Violation } from "../violations.ts";
import { html, type Markup, pretty } from "./markup.ts";
import type { IdOf } from "./transcript.ts";

/** What broke a contract, the contract's message and what corrected it, side by side. Each leads to its row. */
export function violationCard({ node, event, attempt, correction }: Violation, idOf: IdOf): Markup {
  const cell = (kind: string, heading: string, target: TraceNode, text: string) =>
    html`<a class="${kind}" href="#row-${idOf(target)}"><b>${heading}</b><pre>${text.length > 600 ? `${text.slice(0, 600)}…` : text}</pre></a>`;
  const { name, detail } = captionOf(node);
  return html`<div class="violation">${
    attempt ? cell("failed", `Tried ${nameOf(attempt)}`, attempt, contentOf(attempt)) : html`<div></div>`
  }${cell("notice", `Broke ${name}`, node, detail)}${
    correction
      ? cell("mended", `Then ${nameOf(correction)} passed`, correction, contentOf(correction))
      : html`<div><b>${event.enforced === false ? "Let through" : "Not corrected"}</b></div>`
  }</div>`;
}

function nameOf({ event }: TraceNode): string {
  return event.type === "tool_start" ? event.name : "an answer";
}

function contentOf({ event, end }: TraceNode): string {
  if (event.type === "tool_start") return pretty(event.arguments);
  const parts = (end?.type === "model_end" && end.reply?.content) || [];
  return parts.map((part) => (part.type === "tool_call" ? pretty(part.arguments) : part.text)).join("\n");
}
