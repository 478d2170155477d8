import { abortable } from "../base/abort.ts";
import { asProvisoError, messageOf, misconfigured } from "../base/errors.ts";
import { unpack } from "../base/lossless.ts";
import { type CallCodec, callCodec } from "../context/call-codec.ts";
import { type Context, observed } from "../context/context.ts";
import type { OperationLog } from "../context/durable.ts";
import type { ContextEvent } from "../context/events.ts";
import { Session } from "../context/session.ts";
import { warn } from "../context/warn.ts";
import { giveAgain } from "../once/give-again.ts";
import { needsSettling, statusOfWrite } from "../once/write-status.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { toJson } from "../schema/to-json.ts";
import { type KnownCaller, whyNotOwner } from "../settings/caller.ts";
import type { JournalStore } from "../settings/journal-store.ts";
import type { Settings } from "../settings/settings.ts";
import { openStore } from "../storage/store.ts";
import { StoreLease } from "../storage/store-lease.ts";
import type { ToolOperation } from "../tool-call/call-tool.ts";
import { failed, type Outcome } from "../tool-call/outcome.ts";
import { TurnOrder } from "../tool-call/turn-order.ts";
import {
  HISTORY_FORMAT,
  HISTORY_PREFIX,
  History,
  type HistoryLine,
  historyText,
  writeFactsOf,
} from "./history-lines.ts";

const CUT_OFF =
  "This call was cut off earlier, and may have taken effect. It was not run again, so check before calling it again.";
const OTHER_ARGUMENTS =
  "toolset.call: a key came again with other arguments. That call did not run, and was given the first one's result. Give each call a key of its own.";
const STILL_RUNNING = "This call was made earlier and has not ended. Repeat it later for its result.";

/** The calls of one conversation in another framework's loop, while this process has its lease. */
export class StoredCalls {
  readonly order = new TurnOrder();
  readonly session: Session;
  /** The calls with keys that are under way. */
  readonly #underWay = new Map<string, Promise<Outcome>>();

  private constructor(
    private readonly lease: StoreLease,
    private readonly history: History,
    private readonly codec: CallCodec,
    salt: string,
  ) {
    const note = (line: HistoryLine) => this.#note(line);
    this.session = new (class extends Session {
      override observe(event: ContextEvent): void {
        super.observe(event);
        if (event.type === "call_ended" && !event.isRestored)
          note({ type: "call", call: codec.store(event.call) });
      }
    })(salt);
  }

  static async open(
    store: JournalStore,
    name: string,
    caller: KnownCaller | undefined,
    signal: AbortSignal,
  ): Promise<StoredCalls> {
    const [id, subject] = [HISTORY_PREFIX + name, `Conversation "${name}"`];
    const codec = await callCodec();
    const lease = await StoreLease.take(store, id, { subject, signal });
    try {
      const history = await History.read(store, id, signal);
      lease.length = history.length;
      const { owner, tenant, salt } = history.start ?? {
        owner: caller?.identity,
        tenant: caller?.tenant,
        salt: crypto.randomUUID(),
      };
      const why = whyNotOwner({ identity: owner, tenant }, caller);
      if (why) throw misconfigured(`${subject} ${why}`);

      const calls = new StoredCalls(lease, history, codec, salt);
      if (!history.start) calls.#note({ type: "start", format: HISTORY_FORMAT, owner, tenant, salt });
      // A call in doubt has no line of its own until it is settled, and `maxCalls` must count it meanwhile.
      const inDoubt = history
        .inDoubt()
        .map((call) => ({ ...call, baseName: call.name, caller: owner, ok: false, ran: true }));
      for (const call of [...history.calls.map(codec.load), ...inDoubt])
        calls.session.observe({ type: "call_ended", call, isRestored: true });
      return calls;
    } catch (error) {
      await lease.release();
      throw error;
    }
  }

  /** Makes a call, unless one with its key has been made. Then it gives that one's outcome. */
  async make(key: string | undefined, operation: ToolOperation, context: Context): Promise<Outcome> {
    const isSame = (call: { key: string; name: string; arguments: unknown }) =>
      !this.#underWay.has(call.key) &&
      call.name === operation.name &&
      fingerprint(call.arguments) === fingerprint(operation.arguments);
    // `dedupe` knows only the calls whose bodies have returned.
    const isAnswered = key !== undefined && this.history.keyed.get(key)?.outcome;
    if (operation.tool?.options.dedupe && !isAnswered && this.history.inDoubt().some(isSame))
      return failed(CUT_OFF);
    if (key === undefined) return operation.perform(context);
    const first = this.#underWay.get(key);
    if (first)
      return abortable(context.signal, () => first).catch((error) =>
        failed(STILL_RUNNING, { stop: asProvisoError(error) }),
      );
    const outcome = this.#once(key, operation, context).finally(() => this.#underWay.delete(key));
    this.#underWay.set(key, outcome);
    return outcome;
  }

  /** Stores what a call has added. The call has been made, so its result is given even if it cannot be stored. */
  async saved<Result>(result: Result, signal: AbortSignal | undefined): Promise<Result> {
    try {
      await this.lease.flush(signal);
      return result;
    } catch (error) {
      process.emitWarning(`A tool call was made and not stored. ${messageOf(error)}`, "ProvisoWarning");
      return { ...result, stopReason: "journal_error" };
    }
  }

  close(): Promise<void> {
    return this.lease.release();
  }

  async #once(key: string, operation: ToolOperation, context: Context): Promise<Outcome> {
    const earlier = this.history.keyed.get(key);
    const { outcome: value, intent, settlement, asked } = earlier ?? {};
    const { name } = operation;
    const firstName = asked?.name ?? intent?.name ?? name;
    if (firstName !== name) {
      const message = `toolset.call: the key "${key}" was used for ${firstName}, so ${name} did not run. Give each call a key of its own.`;
      return failed(message, { stop: misconfigured(message) });
    }
    if (asked && asked.arguments !== fingerprint(operation.arguments)) warn(OTHER_ARGUMENTS, undefined);
    if (value) return giveAgain(operation, { value }, context, this.codec);
    if (needsSettling(writeFactsOf(earlier), intent?.isRepeatable)) return failed(CUT_OFF);
    if (settlement?.tookEffect && operation.tool)
      return this.#keep(
        key,
        operation,
        await operation.settled(await unpack(settlement.result), context, intent?.idempotencyKey),
      );

    const wasCutOff = statusOfWrite(writeFactsOf(earlier)) === "in_doubt";
    let hasIntent = false;
    let hasWrittenInside = false;
    let isRefusedForNow = false;
    const log: OperationLog = {
      isDecided: false,
      decisionOn: () => undefined,
      wasCutOff,
      idempotencyKey: intent?.idempotencyKey,
      intend: (idempotencyKey) => {
        const { tool } = operation;
        const call = { name, arguments: toJson(operation.arguments), isRepeatable: tool?.options.idempotent };
        hasIntent = true;
        this.#note({ type: "intent", key, idempotencyKey, ...call });
        return this.lease.flush(context.signal);
      },
    };
    const status = () => {
      // A sub-agent changes nothing but through the writes inside it.
      const isHarmless = !operation.writer || (operation.isReentered && !hasWrittenInside);
      return statusOfWrite({ hasIntent, progress: isHarmless ? "none" : operation.progress(), wasCutOff });
    };
    const watched = observed(context, (event) => {
      if (event.type === "write_started") hasWrittenInside ||= event.writer !== operation.writer;
      else if (event.type === "call_refused")
        isRefusedForNow ||= event.by === "guard" && operation.progress() === "none";
    });
    // A call that is cut off is counted when it is settled.
    const emit = (event: ContextEvent) =>
      (event.type === "call_ended" && context.signal.aborted && status() === "in_doubt") ||
      watched.emit(event);
    const outcome = await operation.perform({ ...watched, emit }, log);

    // A stop, or a guard such as the kill switch, says nothing of what the same call would come to later.
    if (status() === "not_run" && (outcome.stop || isRefusedForNow)) {
      if (hasIntent) this.#note({ type: "not_run", key });
      return outcome;
    }
    return status() === "in_doubt" && (outcome.stop || isRefusedForNow)
      ? outcome
      : this.#keep(key, operation, outcome);
  }

  #keep(key: string, { name, arguments: args }: ToolOperation, outcome: Outcome): Outcome {
    const { ok, text, json } = outcome;
    this.#note({
      type: "outcome",
      key,
      outcome: { ok, text, json },
      asked: { name, arguments: fingerprint(args) },
    });
    return outcome;
  }

  #note(line: HistoryLine): void {
    this.history.add(line);
    this.lease.note(historyText(line));
  }
}

/** The conversations that have calls under way, by store. The calls of one turn share a lease. */
const held = new Map<unknown, Map<string, SharedCalls>>();

interface SharedCalls {
  calls: Promise<StoredCalls>;
  users: number;
  /** Ends the wait for the lease, once no call is left to want it. */
  abandon(): void;
}

function newShare(store: JournalStore, name: string, caller: KnownCaller | undefined): SharedCalls {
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
  const inStore = held.get(journal) ?? new Map<string, SharedCalls>();
  const key = JSON.stringify([name, caller?.key]);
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
