import { areOtherTenants } from "../settings/caller.ts";
import type { CallRecord, ContextEvent, Heard, Whose } from "./events.ts";
import { IdempotencyKeys } from "./idempotency-keys.ts";

/** What a feature keeps for a whole session. */
export interface SessionState {
  /** Told of each call that was made before this process took the session up. */
  restore?(call: CallRecord): void;
  /** Starts from the same feature's state in an earlier session, and leaves that as it is. One that restores must have this. */
  inherit?(earlier: this): void;
}

interface CallersOwn extends Whose {
  history: CallRecord[];
  heard: Heard[];
}

/** What a run, with all the runs inside it, remembers of its tool calls. */
export class Session {
  readonly keys: IdempotencyKeys;
  /** A result could not be trusted, so only reads may follow. */
  isDegraded = false;
  hasReadUntrusted = false;
  /** A mock has given a value, which any later one may be made from. */
  hasUsedMock = false;
  /** The session that it goes on from, which it never changes. What was heard there is not in `heardBy`. */
  earlier: Session | undefined;
  readonly #byCaller = new Map<string | undefined, CallersOwn>();
  #restored: CallRecord[] = [];
  readonly #states = new Map<unknown, SessionState>();

  /** @param id Goes into idempotency keys. */
  constructor(id: string) {
    this.keys = new IdempotencyKeys(id);
  }

  /** One caller's calls that have ended. */
  historyOf(whose: Whose): CallRecord[] {
    return this.#of(whose).history;
  }

  /** All that has been said to a caller's models, and all that its tools have given, in order. */
  heardBy(whose: Whose): Heard[] {
    return this.#of(whose).heard;
  }

  hear(entry: Heard): void {
    this.heardBy(entry).push(entry);
  }

  /** The session's one instance of a feature's state, which is made when it is first asked for. */
  state<State extends object>(Type: new () => State & SessionState): State {
    let state = this.#states.get(Type);
    if (!state) {
      state = new Type();
      if (this.earlier) state.inherit?.(this.earlier.state(Type));
      for (const call of this.#restored) state.restore?.(call);
      this.#states.set(Type, state);
    }
    return state as State;
  }

  /** Goes on from all that another session knows, without going through its calls. It must come before any state is asked for. */
  inherit(earlier: Session): void {
    this.earlier = earlier;
    this.keys.earlier = earlier.keys;
    this.isDegraded ||= earlier.isDegraded;
    this.hasReadUntrusted ||= earlier.hasReadUntrusted;
    for (const own of earlier.#byCaller.values())
      this.#of(own).history = own.history.concat(this.historyOf(own));
  }

  observe(event: ContextEvent): void {
    if (event.type === "call_ended") this.#add(event.call, !!event.isRestored);
    else if (event.type === "untrusted_history") this.hasReadUntrusted = true;
    else if (event.type === "said") this.hear(event.said);
    else if (event.type === "degraded") this.isDegraded = true;
    else if (event.type === "mock_used" && event.of === "call") this.hasUsedMock = true;
  }

  /** Takes a call out of the history, so that making it again gives the same idempotency key. */
  forget(call: CallRecord): void {
    const { id, name } = call;
    const history = this.historyOf(call);
    const index = history.findLastIndex((past) => past.id === id && past.name === name);
    const [past] = index < 0 ? [] : history.splice(index, 1);
    if (past?.ok && past.key) this.keys.release(past.key);
  }

  /** Drops entries for good. A tool's first success stays in the history, so that `called(name)` still holds. */
  protected drop(entries: ReadonlySet<Heard>): void {
    const [first] = this.#byCaller.values();
    this.#restored = this.#restored.filter((call) => !entries.has(call));
    for (const [caller, own] of this.#byCaller) {
      const succeeded = new Set<string>();
      own.heard = own.heard.filter((entry) => !entries.has(entry));
      own.history = own.history.filter((call) => {
        const isFirstSuccess = call.ok && !succeeded.has(call.name);
        if (call.ok) succeeded.add(call.name);
        return isFirstSuccess || !entries.has(call);
      });
      // The runs inside its tools may be for any number of other callers.
      if (own !== first && own.heard.length === 0) this.#byCaller.delete(caller);
    }
  }

  /**
   * What the session knows a caller by. That is its identity, unless another tenant's caller with the same identity came
   * first. A caller that names no tenant is taken for the first, as it is by stored work.
   */
  nameOf({ caller, tenant }: Whose): string | undefined {
    const first = this.#byCaller.get(caller)?.tenant;
    return areOtherTenants(tenant, first) ? `${caller} ${tenant}` : caller;
  }

  /** Takes the next idempotency key for some work of a caller's. With no caller it is made from the work alone. */
  takeKey(whose: Whose, work: unknown[]): string {
    this.#of(whose);
    const name = this.nameOf(whose);
    return this.keys.take(name === undefined ? work : [work, name]);
  }

  #of(whose: Whose): CallersOwn {
    const name = this.nameOf(whose);
    let own = this.#byCaller.get(name);
    if (!own) {
      own = { caller: whose.caller, history: [], heard: [] };
      this.#byCaller.set(name, own);
    }
    own.tenant ??= whose.tenant;
    return own;
  }

  #add(call: CallRecord, isRestored: boolean): void {
    const { ok, key } = call;
    this.hear(call);
    this.historyOf(call).push(call);
    this.hasReadUntrusted ||= !!call.untrusted;
    this.isDegraded ||= !!call.degraded;
    if (key && ok) this.keys.reserve(key);
    else if (key) this.keys.release(key);
    if (!isRestored) return;
    this.#restored.push(call);
    for (const state of this.#states.values()) state.restore?.(call);
  }
}
