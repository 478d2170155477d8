import type { TraceEvent } from "proviso";

const CACHE = {
  hit: "answered from the disk cache, with no model request",
  miss: "not cached, so the model is asked",
  stored: "stored in the disk cache",
};

/** The lines of the demo for one event of a trace. */
export function narrate(event: TraceEvent): string[] {
  switch (event.type) {
    case "cache":
      return [`  triage   ${CACHE[event.state]}`];
    case "tool_start":
      return [`  call     ${event.name}(${JSON.stringify(event.arguments)})`];
    case "tool_end":
      return [`  ${event.ok ? "result " : "REFUSED"}  ${event.text.replaceAll("\n", " ")}`];
    default:
      return [];
  }
}
