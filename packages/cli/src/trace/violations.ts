import { descendants, type EventOf, hasFailed, isRecord, isWaiting, type TraceNode } from "@proviso/core";

/** A broken contract, with what broke it and what put it right. */
export interface Violation {
  node: TraceNode;
  event: EventOf<"violation">;
  /** The tool call, or the request whose answer failed a step's check. */
  attempt?: TraceNode;
  /** The later call of that tool which succeeded, or the request whose answer was accepted. */
  correction?: TraceNode;
}

/** The violations of a run, in order. */
export function violationsIn(root: TraceNode): Violation[] {
  return descendants(root)
    .filter((node) => !isAttempt(node))
    .flatMap((node) => violationsAmong(exchangeOf(node), node))
    .sort((a, b) => a.event.time - b.event.time);
}

/** Under `retry`, a step may go on from its transcript, so its attempts are one exchange with the model. */
function isAttempt({ event, parent }: TraceNode): boolean {
  return (
    event.type === "stage_start" && parent?.event.type === "stage_start" && parent.event.kind === "retry"
  );
}

function exchangeOf({ children }: TraceNode): TraceNode[] {
  return children.flatMap((child) => (isAttempt(child) ? exchangeOf(child) : [child]));
}

function violationsAmong(exchange: TraceNode[], stage: TraceNode): Violation[] {
  const found: Violation[] = [];
  const lastRequest = exchange.findLast(({ event }) => event.type === "model_start");
  const accepted = stage.end && !hasFailed(stage) && !isWaiting(stage) ? lastRequest : undefined;
  /** For each tool, the violations that are still to be corrected, by turn. */
  const open = new Map<string, Violation[][]>();

  for (const { request, nodes } of turnsOf(exchange)) {
    // A call's own violations are found from the step around it, which knows the calls that came after.
    for (const node of stage.event.type === "tool_start" ? [] : nodes) {
      const correction = accepted === request ? undefined : accepted;
      if (node.event.type === "violation")
        found.push({
          node,
          event: node.event,
          attempt: request,
          ...(node.event.enforced !== false && { correction }),
        });
    }
    for (const [name, calls] of callsByTool(nodes)) {
      const succeeded = calls.filter((call) => call.end && !hasFailed(call));
      const broken = calls.flatMap((attempt) =>
        attempt.children.flatMap((node) =>
          node.event.type === "violation" ? [{ node, event: node.event, attempt }] : [],
        ),
      );
      found.push(...broken);
      const earlier = open.get(name) ?? [];
      const left = succeeded.length > 0 ? earlier.map((turn) => pair(turn, succeeded)) : earlier;
      open.set(
        name,
        [...left, broken.filter(({ event }) => event.enforced !== false)].filter((turn) => turn.length > 0),
      );
    }
  }
  return found;
}

function turnsOf(exchange: TraceNode[]): { request?: TraceNode; nodes: TraceNode[] }[] {
  const turns: ReturnType<typeof turnsOf> = [{ nodes: [] }];
  for (const node of exchange) {
    if (node.event.type === "model_start") turns.push({ request: node, nodes: [] });
    else turns.at(-1)?.nodes.push(node);
  }
  return turns;
}

function callsByTool(nodes: TraceNode[]): Map<string, TraceNode[]> {
  const calls = new Map<string, TraceNode[]>();
  for (const node of nodes) {
    if (node.event.type === "tool_start")
      calls.set(node.event.name, [...(calls.get(node.event.name) ?? []), node]);
  }
  return calls;
}

/** Gives each call to at most one of a turn's violations, the most alike first, and returns those that got none. */
function pair(violations: Violation[], calls: TraceNode[]): Violation[] {
  const unused = new Set(calls);
  const candidates = violations
    .flatMap((violation) =>
      calls.map((call) => ({ violation, call, score: likeness(violation.attempt, call) })),
    )
    .sort((a, b) => b.score - a.score);
  for (const { violation, call } of candidates) {
    if (!violation.correction && unused.delete(call)) violation.correction = call;
  }
  return violations.filter(({ correction }) => !correction);
}

/** How many arguments two calls have in common. */
function likeness(a: TraceNode | undefined, b: TraceNode): number {
  const [first, second] = [argumentsOf(a), argumentsOf(b)];
  return Object.keys(first).filter((key) => JSON.stringify(first[key]) === JSON.stringify(second[key]))
    .length;
}

/** The arguments of a tool call, by name. Anything else has none. */
export function argumentsOf(node: TraceNode | undefined): Record<string, unknown> {
  return node?.event.type === "tool_start" && isRecord(node.event.arguments) ? node.event.arguments : {};
}
