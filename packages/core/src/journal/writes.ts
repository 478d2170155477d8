import type { PendingCall } from "../base/errors.ts";
import type { Context } from "../context/context.ts";
import type { Operation } from "../context/durable.ts";
import type { Replaced } from "../conversation/exchange.ts";
import { TURN_NAME } from "../conversation/repeated-sends.ts";
import { statusOfWrite } from "../once/write-status.ts";
import { areRelated, keyOf, laneOf } from "./arrival.ts";
import { type EntryOf, pendingCall } from "./entries.ts";
import { type Past, type PastOperation, writeFactsOf } from "./past.ts";

/** A call of a tool that is not a read, or a task that is a write, whose body has started. */
export interface RunWrite extends PendingCall {
  outcome: "made" | "failed" | "unknown";
}

/** The operations whose bodies may have changed the world, those that a run has rewound past included. */
export function writersIn({ all }: Past): PastOperation[] {
  const outer = new Set([...all.values()].map(({ begin }) => begin.within));
  return [...all.values()].filter((operation) => {
    const { begin, intent } = operation;
    // A sub-agent's call is not itself a write. The operations inside it are listed instead.
    if (!intent || (intent.isRepeatable && outer.has(begin.op))) return false;
    return statusOfWrite(writeFactsOf(operation)) !== "not_run";
  });
}

export function writesOf(past: Past): RunWrite[] {
  return writersIn(past).map((operation) => {
    const { begin, intent, end, settlement } = operation;
    const hasFailed =
      !settlement && (end?.error || (begin.kind === "tool" && Object(end?.value).ok === false));
    const outcome = hasFailed
      ? "failed"
      : statusOfWrite(writeFactsOf(operation)) === "done"
        ? "made"
        : "unknown";
    return { ...pendingCall(begin.op, begin.name, intent?.arguments), outcome };
  });
}

/**
 * The writes in the work that `runs().rewind` undid. The run does that work again, and must not repeat these writes.
 */
export class RewoundWrites {
  readonly #unclaimed: Set<PastOperation>;
  readonly #keysInUse = new Set<string | undefined>();
  /** The names of the writes that started inside each operation. */
  readonly #madeIn = new Map<number, string[]>();

  constructor(past: Past) {
    const isRewound = (op: number | undefined): boolean =>
      op !== undefined && (past.rewound.has(op) || isRewound(past.all.get(op)?.begin.within));
    const claimed = new Set([...past.all].map(([op, { end }]) => !isRewound(op) && end?.sameAs));
    this.#unclaimed = new Set(
      writersIn(past).filter(({ begin: { op } }) => isRewound(op) && !claimed.has(op)),
    );
    if (this.#unclaimed.size === 0) return;
    for (const entry of past.entries)
      if (entry.type === "effect")
        this.#madeIn.set(entry.op, [...(this.#madeIn.get(entry.op) ?? []), entry.actor.spec.name]);
    for (const [op, { intent }] of past.all) if (!isRewound(op)) this.#keysInUse.add(intent?.idempotencyKey);
  }

  /**
   * Gives the recorded outcome of a rewound write that is identical to `operation`. Each outcome is given only once.
   */
  claim(operation: Operation<unknown>, context: Context): EntryOf<"end"> | undefined {
    for (const write of operation.writer ? this.#like(operation) : []) {
      const { end } = write;
      if (end?.value === undefined || end.error || !isSame(write, operation, context)) continue;
      this.#unclaimed.delete(write);
      return end;
    }
    return undefined;
  }

  /**
   * Gives the idempotency key of a rewound conversation turn that is identical to `operation`. Each key is given only
   * once. With the old key, the stored conversation recognises the send and does not repeat its writes.
   */
  claimKey(operation: Operation<unknown>, context: Context): string | undefined {
    for (const write of this.#like(operation)) {
      const key = write.intent?.idempotencyKey;
      if (this.#keysInUse.has(key) || !isSame(write, operation, context)) continue;
      this.#keysInUse.add(key);
      return key;
    }
    return undefined;
  }

  /** The rewound writes of the current job that no identical write has claimed. */
  inJobOf(context: Context): PastOperation[] {
    const lane = laneOf(context);
    return [...this.#unclaimed].filter(
      ({ begin, intent }) =>
        areRelated(begin.lane, lane) && !(isTurn(begin) && this.#keysInUse.has(intent?.idempotencyKey)),
    );
  }

  /**
   * Whether `operation` might repeat a rewound write: the same tool with other arguments, or a tool that a rewound
   * conversation turn ran. Only a person can tell.
   */
  mayRepeat(operation: Operation<unknown>, context: Context): boolean {
    const name = operation.writer?.spec.name;
    if (name === undefined) return false;
    return this.#like(operation).length > 0 || this.#toolsInJobOf(context).includes(name);
  }

  /** The names of the tools that made the writes of `inJobOf`, inside conversation turns too. */
  #toolsInJobOf(context: Context): string[] {
    return this.inJobOf(context).flatMap(({ begin }) =>
      isTurn(begin) ? (this.#madeIn.get(begin.op) ?? []) : begin.kind === "tool" ? begin.name : [],
    );
  }

  #like({ kind, name }: Operation<unknown>): PastOperation[] {
    return [...this.#unclaimed].filter(({ begin }) => begin.kind === kind && begin.name === name);
  }
}

/** Lists the turns and tool calls among `writes`, which a send that replaces them must not repeat. */
export function replacedAmong(writes: readonly PastOperation[], ownKey: string): Replaced {
  const keys = writes.flatMap(({ begin, intent }) => (isTurn(begin) && intent?.idempotencyKey) || []);
  // A turn's own calls are listed too, since the send may now go to a conversation that knows nothing of them.
  const calls = writes.flatMap(({ begin, intent, end }) => {
    if (begin.kind === "tool") return { name: begin.name, arguments: intent?.arguments };
    const isOtherTurn = isTurn(begin) && intent?.idempotencyKey !== ownKey;
    return (isOtherTurn && end?.calls?.filter(({ ran, isRead }) => ran && !isRead)) || [];
  });
  return { turnKeys: keys.filter((key) => key !== ownKey), calls };
}

/** Whether an operation is a turn of a stored conversation. */
function isTurn({ kind, name }: EntryOf<"begin">): boolean {
  return kind === "task" && name === TURN_NAME;
}

function isSame({ begin, end }: PastOperation, operation: Operation<unknown>, context: Context): boolean {
  // Two jobs can make writes that look identical but close over different data, so the lane must match too.
  if ((begin.lane ?? "") !== laneOf(context)) return false;
  return keyOf(begin, operation.identity(end?.calls?.at(-1)?.id), context) === begin.key;
}
