import { messageOf, misconfigured } from "../base/errors.ts";
import { type CallCodec, callCodec, type StoredCall } from "../context/call-codec.ts";
import type { ContextEvent } from "../context/events.ts";
import { Session } from "../context/session.ts";
import type { JournalStore } from "../settings/journal-store.ts";
import type { Settings } from "../settings/settings.ts";
import { openStore, stored } from "../storage/store.ts";
import { StoreLease } from "../storage/store-lease.ts";
import { TurnOrder } from "../tool-call/turn-order.ts";

const PREFIX = "tools:";
const FORMAT = "tools 1";
/** As long as a tool may take by default. */
const WAIT_MS = 300_000;

/** What a call with a `key` came to. */
interface KeyedOutcome {
  ok: boolean;
  text: string;
  json?: unknown;
}

/** One line of a conversation's calls in the journal's store. */
type Line =
  | { type: "start"; format: string; owner?: string; salt: string }
  | { type: "call"; call: StoredCall }
  | { type: "intent"; key: string }
  | { type: "outcome"; key: string; outcome: KeyedOutcome };

const CUT_OFF: KeyedOutcome = {
  ok: false,
  text: "This call was cut off earlier, and may have taken effect. It was not run again, so check before calling it again.",
};

/** The calls of one conversation in another framework's loop, while this process has its lease. */
export class StoredCalls {
  readonly order = new TurnOrder();
  readonly session: Session;
  readonly #keyed = new Map<string, KeyedOutcome | Promise<KeyedOutcome>>();

  private constructor(
    private readonly lease: StoreLease,
    salt: string,
    store: CallCodec["store"],
  ) {
    const note = (line: Line) => this.#note(line);
    this.session = new (class extends Session {
      override observe(event: ContextEvent): void {
        super.observe(event);
        if (event.type === "call_ended" && !event.isRestored) note({ type: "call", call: store(event.call) });
      }
    })(salt);
  }

  static async open(
    store: JournalStore,
    name: string,
    owner?: string,
    signal?: AbortSignal,
  ): Promise<StoredCalls> {
    const [id, subject] = [PREFIX + name, `Conversation "${name}"`];
    const codec = await callCodec();
    const terms = { subject, waitMs: WAIT_MS, signal: signal ?? new AbortController().signal };
    const lease = await StoreLease.take(store, id, terms);
    try {
      const lines: Line[] = (await stored(() => store.read(id))).map((line) => JSON.parse(line));
      lease.length = lines.length;
      const [start = { type: "start", format: FORMAT, owner, salt: crypto.randomUUID() }] = lines;
      if (start.type !== "start" || start.format !== FORMAT)
        throw misconfigured(
          `The journal's "${id}" is not in the format "${FORMAT}". Upgrade Proviso, or use another id.`,
        );
      if (start.owner !== owner)
        throw misconfigured(`${subject} belongs to another caller. Pass its own caller, or use another id.`);

      const calls = new StoredCalls(lease, start.salt, codec.store);
      if (lines.length === 0) calls.#note(start);
      for (const line of lines) {
        if (line.type === "call")
          calls.session.observe({ type: "call_ended", call: codec.load(line.call), isRestored: true });
        else if (line.type !== "start")
          calls.#keyed.set(line.key, line.type === "intent" ? CUT_OFF : line.outcome);
      }
      return calls;
    } catch (error) {
      await lease.release();
      throw error;
    }
  }

  /** Makes a call and stores what guards need of it. A repeat of a `key` is given the first outcome. */
  async make<Result extends KeyedOutcome>(
    call: () => Promise<Result>,
    key?: string,
  ): Promise<Result | KeyedOutcome> {
    if (key === undefined) return this.#saved(await call());
    const outcome = this.#keyed.get(key) ?? this.#once(call, key);
    this.#keyed.set(key, outcome);
    return outcome;
  }

  close(): Promise<void> {
    return this.lease.release();
  }

  async #once<Result extends KeyedOutcome>(call: () => Promise<Result>, key: string): Promise<Result> {
    this.#note({ type: "intent", key });
    await this.lease.flush();
    const result = await call();
    const { ok, text, json } = result;
    this.#note({ type: "outcome", key, outcome: { ok, text, json } });
    return this.#saved(result);
  }

  /** The call has been made, so its result is given even if it cannot be stored. */
  async #saved<Result extends KeyedOutcome>(result: Result): Promise<Result> {
    try {
      await this.lease.flush();
      return result;
    } catch (error) {
      process.emitWarning(`A tool call was made and not stored. ${messageOf(error)}`, "ProvisoWarning");
      return { ...result, stopReason: "journal_error" };
    }
  }

  #note(line: Line): void {
    this.lease.note(JSON.stringify({ kind: "tools", ...line }));
  }
}

/** The conversations that have calls under way, by store. The calls of one turn share a lease. */
const held = new Map<unknown, Map<string, Share>>();

interface Share {
  calls: Promise<StoredCalls>;
  users: number;
}

/** Runs `use` while this process has the lease of a conversation's calls. */
export async function withStoredCalls<T>(
  name: string,
  { journal, caller }: Settings,
  signal: AbortSignal | undefined,
  use: (calls: StoredCalls) => Promise<T>,
): Promise<T> {
  const inStore = held.get(journal) ?? new Map<string, Share>();
  const key = JSON.stringify([name, caller?.identity]);
  const share = inStore.get(key) ?? {
    calls: StoredCalls.open(openStore(journal), name, caller?.identity, signal),
    users: 0,
  };
  held.set(journal, inStore.set(key, share));
  share.users++;
  let calls: StoredCalls | undefined;
  try {
    calls = await share.calls;
    return await use(calls);
  } finally {
    if (--share.users === 0) {
      inStore.delete(key);
      if (inStore.size === 0) held.delete(journal);
      await calls?.close();
    }
  }
}

/** Deletes what the store has under `id`, if that is the calls of a conversation. Gives whether it was. */
export async function removeStoredCalls(store: JournalStore, id: string): Promise<boolean> {
  if (!String(id).startsWith(PREFIX)) return false;
  const [first = "{}"] = await stored(() => store.read(id));
  if (JSON.parse(first).kind !== "tools") return false;
  const terms = { subject: `"${id}"`, waitMs: WAIT_MS, signal: new AbortController().signal };
  const lease = await StoreLease.take(store, id, terms);
  await stored(() => store.remove(id)).finally(() => lease.release());
  return true;
}
