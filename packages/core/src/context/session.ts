import type { PastCall } from "./current-call.ts";
import type { CallRecord, ContextEvent } from "./events.ts";
import { IdempotencyKeys } from "./idempotency-keys.ts";

/** What a feature keeps for a whole session. */
export interface SessionState {
  /** Told of each call that was made before this process took the session up. */
  restore?(call: CallRecord): void;
}

/** What a run, with all the runs inside it, remembers of its tool calls. */
export class Session {
  readonly history: PastCall[] = [];
  readonly keys: IdempotencyKeys;
  /** A result could not be trusted, so only reads may follow. */
  isDegraded = false;
  hasReadUntrusted = false;
  /** A mock has given a value, which any later one may be made from. */
  hasUsedMock = false;
  readonly #keyOf = new Map<PastCall, string>();
  readonly #restored: CallRecord[] = [];
  readonly #states = new Map<unknown, SessionState>();

  /** @param id Goes into idempotency keys. */
  constructor(id: string) {
    this.keys = new IdempotencyKeys(id);
  }

  /** The session's one instance of a feature's state, which is made when it is first asked for. */
  state<State extends object>(Type: new () => State & SessionState): State {
    let state = this.#states.get(Type);
    if (!state) {
      state = new Type();
      for (const call of this.#restored) state.restore?.(call);
      this.#states.set(Type, state);
    }
    return state as State;
  }

  observe(event: ContextEvent): void {
    if (event.type === "call_ended") this.#add(event.call, !!event.isRestored);
    else if (event.type === "untrusted_history") this.hasReadUntrusted = true;
    else if (event.type === "mock_used" && event.of === "call") this.hasUsedMock = true;
  }

  /** Takes a call out of the history, so that making it again gives the same idempotency key. */
  forget({ id, name }: { id: string; name: string }): void {
    const index = this.history.findLastIndex((past) => past.id === id && past.name === name);
    const [past] = index < 0 ? [] : this.history.splice(index, 1);
    if (past) this.keys.release(this.#keyOf.get(past) ?? "");
  }

  #add(call: CallRecord, isRestored: boolean): void {
    const { id, name, baseName, arguments: args, ok, key } = call;
    const past = { id, name, baseName, arguments: args, ok };
    this.history.push(past);
    this.hasReadUntrusted ||= !!call.untrusted;
    this.isDegraded ||= !!call.degraded;
    if (key && ok) {
      this.keys.reserve(key);
      this.#keyOf.set(past, key);
    } else if (key) this.keys.release(key);
    if (!isRestored) return;
    this.#restored.push(call);
    for (const state of this.#states.values()) state.restore?.(call);
  }
}
