import type { CallCodec, StoredCall } from "../context/call-codec.ts";
import type { Context } from "../context/context.ts";
import type { CallRecord, ContextEvent, Writer } from "../context/events.ts";
import type { Settings } from "../settings/settings.ts";

/** What guards need to remember of some work. The notes are stored with its outcome, and `bringBack` restores them. */
export interface GuardNotes {
  calls?: StoredCall[];
  /** The writes that started, so that a `retry` or a `fallback` around the work does not make them again. */
  writes?: Writer[];
  /** The outcome may have been made from untrusted text. */
  hasReadUntrusted?: true;
  isDegraded?: true;
  /** The labels of the run's `mocks` that stood in for parts of the work. */
  mocks?: string[] | undefined;
}

/** Takes the {@link GuardNotes} of work as it runs. */
export class NoteTaker {
  readonly calls: CallRecord[] = [];
  readonly #writes = new Map<string, Writer>();
  #flags: Pick<GuardNotes, "hasReadUntrusted" | "isDegraded" | "mocks"> = {};

  constructor(private readonly context: Context) {}

  observe(event: ContextEvent): void {
    if (event.type === "call_ended") this.calls.push(withUid(event.call, this.context));
    else if (event.type === "write_started")
      this.#writes.set(event.writer.spec.name, storedWriter(event.writer, this.context.settings));
    else if (event.type === "untrusted_history" || event.type === "untrusted_passed_on")
      this.#flags = { ...this.#flags, hasReadUntrusted: true };
    else if (event.type === "degraded") this.#flags = { ...this.#flags, isDegraded: true };
    else if (event.type === "mock_used" && event.label !== undefined)
      this.#flags = { ...this.#flags, mocks: [...new Set(this.#flags.mocks).add(event.label)] };
  }

  /** The notes without the calls and the writes, for a store that keeps those in lines of their own. */
  get flags(): GuardNotes {
    return this.#flags;
  }

  get writes(): Writer[] {
    return [...this.#writes.values()];
  }

  storedCalls(codec: CallCodec): Pick<GuardNotes, "calls"> {
    return this.calls.length > 0 ? { calls: this.calls.map(codec.store) } : {};
  }
}

/**
 * Gives a call its `uid` before it is stored, and notes that this run has seen it. A run can reach the same stored work
 * twice, as under `retry`, and `maxCalls` must count each call once.
 */
export function withUid(call: CallRecord, { root }: Context): CallRecord {
  call.uid ??= crypto.randomUUID().slice(-12);
  root.storedCalls ??= new Set();
  root.storedCalls.add(call.uid);
  return call;
}

/** The parts of a `Writer` that can be stored as JSON. */
export function storedWriter({ spec: { name }, origin, options }: Writer, { toolMocks }: Settings): Writer {
  const { effect, idempotent } = options;
  return {
    spec: { name },
    origin,
    options: { effect, idempotent },
    ...(toolMocks?.has(name) && { isMocked: true }),
  };
}
