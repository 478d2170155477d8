import { descendants, type EventOf, hasFailed, isWaiting, type TraceNode } from "@proviso/core";
import { argumentsOf } from "./violations.ts";

/** How one tool has fared. */
export interface ToolReport {
  name: string;
  calls: number;
  /** Calls that gave the model an error, those that broke a contract included. */
  errors: number;
  violations: number;
  /** Violations of contracts that are not enforced: what those would have stopped. They are not among `violations`. */
  unenforced?: number;
  /** Of the calls that ended. Null if none did. */
  latencyMs: { median: number; p95: number; max: number } | null;
  /** The most often broken first. Where a message varies from call to call, `…` stands for what varies. */
  contracts: { kind: string; message: string; count: number; enforced?: false }[];
}

interface Tally {
  calls: number;
  errors: number;
  latencies: number[];
  contracts: Map<string, ToolReport["contracts"][number]>;
}

/** Counts tool calls over any number of runs, and keeps none of them. */
export class ToolTally {
  readonly #tools = new Map<string, Tally>();

  add(root: TraceNode): void {
    for (const node of descendants(root)) {
      // A call that waits is counted when its run is resumed.
      if (node.event.type !== "tool_start" || isWaiting(node)) continue;
      const { name, time } = node.event;
      const tally: Tally = this.#tools.get(name) ?? {
        calls: 0,
        errors: 0,
        latencies: [],
        contracts: new Map(),
      };
      this.#tools.set(name, tally);
      tally.calls++;
      if (hasFailed(node)) tally.errors++;
      if (node.end) tally.latencies.push(Math.max(0, node.end.time - time));
      for (const { event } of node.children) if (event.type === "violation") count(tally, event, node);
    }
  }

  /** The tools with the most errors first. */
  report(): ToolReport[] {
    const reports = [...this.#tools].map(([name, { calls, errors, latencies, contracts }]) => {
      const broken = [...contracts.values()].sort((a, b) => b.count - a.count);
      const total = (enforced: false | undefined) =>
        broken.reduce((sum, each) => sum + (each.enforced === enforced ? each.count : 0), 0);
      return {
        name,
        calls,
        errors,
        violations: total(undefined),
        ...(total(false) > 0 && { unenforced: total(false) }),
        latencyMs: spread(latencies),
        contracts: broken,
      };
    });
    return reports.sort((a, b) => b.errors - a.errors || b.calls - a.calls || (a.name < b.name ? -1 : 1));
  }
}

function count(
  { contracts }: Tally,
  { kind, message, enforced }: EventOf<"violation">,
  call: TraceNode,
): void {
  const pattern = patternOf(message, call);
  const key = `${kind} ${enforced} ${pattern}`;
  const contract = contracts.get(key) ?? { kind, message, count: 0, ...(enforced === false && { enforced }) };
  contracts.set(key, contract);
  contract.count++;
  if (contract.message !== message) contract.message = pattern;
}

/** A contract's message less what a message function is likely to have put in: the call's arguments, and numbers. */
function patternOf(message: string, call: TraceNode): string {
  const values = textsIn(argumentsOf(call))
    .filter((value) => value.trim() && message.includes(value))
    .sort((a, b) => b.length - a.length);
  let pattern = message;
  for (const value of values) {
    pattern = pattern.replaceAll(value, (_match, at: number, text: string) =>
      /[\p{L}\p{N}]/u.test(text.charAt(at - 1) + text.charAt(at + value.length)) ? value : "…",
    );
  }
  return pattern.replace(/[\w-]+(?:[.,:][\w-]+)*/g, (word) => (/\d/.test(word) ? "…" : word));
}

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** Percentiles by nearest rank, so each is a time that a call took. */
function spread(latencies: number[]): ToolReport["latencyMs"] {
  if (latencies.length === 0) return null;
  const sorted = latencies.toSorted((a, b) => a - b);
  const at = (share: number) => sorted[Math.ceil(sorted.length * share) - 1] ?? 0;
  return { median: at(0.5), p95: at(0.95), max: at(1) };
}
