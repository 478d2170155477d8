// The stored history of a toolset's `conversation`, in the format "tools 1".
import { Halt, misconfigured, type PendingCall } from "../base/errors.ts";
import { isRecord } from "../base/type-guards.ts";
import type { StoredCall } from "../context/call-codec.ts";
import { needsSettling, type WriteFacts } from "../once/write-status.ts";
import { parseJson } from "../schema/json-text.ts";
import type { JournalStore } from "../settings/journal-store.ts";
import type { PastDecision } from "../storage/decisions.ts";
import { stored } from "../storage/store.ts";

export const HISTORY_PREFIX = "tools:";
export const HISTORY_FORMAT = "tools 1";

/** What a call with a `key` came to. */
export interface KeyedOutcome {
  ok: boolean;
  text: string;
  json?: unknown;
}

export type HistoryLine = (
  | { type: "start"; format: string; owner?: string; tenant?: string; salt: string }
  | { type: "call"; call: StoredCall }
  /** The body of a call with a key is about to start. Release 0.2.0 stored only the key. */
  | {
      type: "intent";
      key: string;
      name?: string;
      arguments?: unknown;
      idempotencyKey?: string;
      isRepeatable?: boolean;
    }
  /** It did not start after all. */
  | { type: "not_run"; key: string }
  | { type: "settlement"; key: string; tookEffect: boolean; result?: string; by?: string }
  /** `asked` is the tool's name and a fingerprint of the arguments. Release 0.2.0 did not store it. */
  | { type: "outcome"; key: string; outcome: KeyedOutcome; asked?: { name: string; arguments: string } }
) & { time?: number };

type LineOf<Type> = Extract<HistoryLine, { type: Type }>;

/** All that a history says of the call with one key. */
export interface KeyedCall {
  intent?: LineOf<"intent">;
  settlement?: LineOf<"settlement">;
  outcome?: KeyedOutcome;
  asked?: LineOf<"outcome">["asked"];
  timesSettled: number;
}

export function isHistoryLine(line: unknown): line is HistoryLine {
  return isRecord(line) && line.kind === "tools";
}

export function historyText(line: HistoryLine): string {
  return JSON.stringify({ kind: "tools", ...line, time: Date.now() });
}

/** A history, as its lines so far have it. */
export class History {
  start: LineOf<"start"> | undefined;
  readonly calls: StoredCall[] = [];
  readonly keyed = new Map<string, KeyedCall>();
  readonly decisions: PastDecision[] = [];
  length = 0;
  time = 0;

  static async read(store: JournalStore, id: string, signal?: AbortSignal): Promise<History> {
    const history = new History();
    for (const [at, text] of (await stored(() => store.read(id), signal)).entries()) {
      const line = parseJson(text);
      if (!isRecord(line))
        throw new Halt("journal_error", `The journal's "${id}" is damaged at entry ${at + 1}.`);
      if (at === 0 && (line.type !== "start" || line.format !== HISTORY_FORMAT))
        throw misconfigured(
          `The journal's "${id}" is not in the format "${HISTORY_FORMAT}". Upgrade Proviso, or use another id.`,
        );
      history.add(line as HistoryLine);
    }
    return history;
  }

  add(line: HistoryLine): void {
    this.length++;
    this.time = line.time ?? this.time;
    if (line.type === "start") this.start = line;
    else if (line.type === "call") this.calls.push(line.call);
    else this.#addKeyed(line);
  }

  /** The calls that were cut off, and that are not run again until a person has settled them. */
  inDoubt(): (PendingCall & { key: string })[] {
    return [...this.keyed].flatMap(([key, call]) =>
      !call.outcome && needsSettling(writeFactsOf(call), call.intent?.isRepeatable)
        ? { ...shown(key, call), key }
        : [],
    );
  }

  #addKeyed(line: LineOf<"intent" | "not_run" | "settlement" | "outcome">): void {
    const call = this.keyed.get(line.key) ?? { timesSettled: 0 };
    this.keyed.set(line.key, call);
    if (line.type === "outcome") Object.assign(call, { outcome: line.outcome, asked: line.asked });
    else if (line.type === "settlement") {
      const { tookEffect, by, time = 0 } = line;
      const decision = tookEffect ? "took_effect" : "no_effect";
      this.decisions.push({ call: shown(line.key, call), decision, by, decidedAt: new Date(time) });
      call.settlement = line;
      call.timesSettled++;
    } else {
      call.intent = line.type === "intent" ? line : undefined;
      // A person's word was about the try before this one.
      call.settlement = undefined;
    }
  }
}

export function writeFactsOf({ intent, settlement }: Partial<KeyedCall> = {}): WriteFacts {
  return { hasIntent: !!intent, settlement };
}

/** A call is shown by its key. One that is cut off again has another id, so that it cannot be settled by a late answer. */
function shown(key: string, { intent, timesSettled }: KeyedCall): PendingCall {
  const id = timesSettled > 0 ? `${key}-${timesSettled + 1}` : key;
  return { id, name: intent?.name ?? "a tool", arguments: intent?.arguments, inDoubt: true };
}
