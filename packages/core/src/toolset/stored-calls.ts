import { abortable } from "../base/abort.ts";
import { Halt, messageOf, misconfigured } from "../base/errors.ts";
import { isRecord } from "../base/type-guards.ts";
import { type CallCodec, callCodec, type StoredCall } from "../context/call-codec.ts";
import type { ContextEvent } from "../context/events.ts";
import { Session } from "../context/session.ts";
import { parseJson } from "../schema/json-text.ts";
import { type KnownCaller, whyNotOwner } from "../settings/caller.ts";
import type { JournalStore } from "../settings/journal-store.ts";
import type { Settings } from "../settings/settings.ts";
import { openStore, stored } from "../storage/store.ts";
import { StoreLease } from "../storage/store-lease.ts";
import { TurnOrder } from "../tool-call/turn-order.ts";

const PREFIX = "tools:";
const FORMAT = "tools 1";

/** What a call with a `key` came to. */
interface KeyedOutcome {
  ok: boolean;
  text: string;
  json?: unknown;
}

/** One line of a conversation's calls in the journal's store. */
type Line =
  | { type: "start"; format: string; owner?: string; tenant?: string; salt: string }
  | { type: "call"; call: StoredCall }
  | { type: "intent"; key: string }
  | { type: "outcome"; key: string; outcome: KeyedOutcome };

const CUT_OFF: KeyedOutcome = {
  ok: false,
  text: "This call was cut off earlier, and may have taken effect. It was not run again, so check before calling it again.",
};

/** The calls of one conversation in another framework's loop, while this process has its lease. */
class StoredCalls {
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
    caller: KnownCaller | undefined,
    signal: AbortSignal,
  ): Promise<StoredCalls> {
    const [id, subject] = [PREFIX + name, `Conversation "${name}"`];
    const codec = await callCodec();
    const lease = await StoreLease.take(store, id, { subject, signal });
    try {
      const lines = (await stored(() => store.read(id))).map((text, at) => {
        const line = parseJson(text);
        if (isRecord(line)) return line as Line;
        throw new Halt("journal_error", `The journal's "${id}" is damaged at entry ${at + 1}.`);
      });
      lease.length = lines.length;
      const [
        start = {
          type: "start",
          format: FORMAT,
          owner: caller?.identity,
          tenant: caller?.tenant,
          salt: crypto.randomUUID(),
        },
      ] = lines;
      if (start.type !== "start" || start.format !== FORMAT)
        throw misconfigured(
          `The journal's "${id}" is not in the format "${FORMAT}". Upgrade Proviso, or use another id.`,
        );
      const why = whyNotOwner({ identity: start.owner, tenant: start.tenant }, caller);
      if (why) throw misconfigured(`${subject} ${why}`);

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
  /** Ends the wait for the lease, once no call is left to want it. */
  abandon(): void;
}

function newShare(store: JournalStore, name: string, caller: KnownCaller | undefined): Share {
  const wait = new AbortController();
  return { calls: StoredCalls.open(store, name, caller, wait.signal), users: 0, abandon: () => wait.abort() };
}

/** Runs `use` while this process has the lease of a conversation's calls. */
export async function withStoredCalls<T>(
  name: string,
  { journal, caller }: Settings,
  signal: AbortSignal | undefined,
  use: (calls: StoredCalls) => Promise<T>,
): Promise<T> {
  const inStore = held.get(journal) ?? new Map<string, Share>();
  const key = JSON.stringify([name, caller?.identity, caller?.tenant]);
  const share = inStore.get(key) ?? newShare(openStore(journal), name, caller);
  held.set(journal, inStore.set(key, share));
  share.users++;
  let calls: StoredCalls | undefined;
  try {
    calls = await (signal ? abortable(signal, () => share.calls) : share.calls);
    return await use(calls);
  } finally {
    if (--share.users === 0) {
      inStore.delete(key);
      if (inStore.size === 0) held.delete(journal);
      share.abandon();
      // The lease may yet be taken, after the last call has stopped waiting for it.
      if (calls) await calls.close();
      else
        share.calls.then(
          (late) => late.close(),
          () => {},
        );
    }
  }
}

/** Deletes what the store has under `id`, if that is the calls of a conversation. Gives whether it was. */
export async function removeStoredCalls(store: JournalStore, id: string): Promise<boolean> {
  if (!String(id).startsWith(PREFIX)) return false;
  const [first = "{}"] = await stored(() => store.read(id));
  if (Object(parseJson(first)).kind !== "tools") return false;
  const lease = await StoreLease.take(store, id, { subject: `"${id}"` });
  await stored(() => store.remove(id)).finally(() => lease.release());
  return true;
}
