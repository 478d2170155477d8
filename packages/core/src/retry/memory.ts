import { ProvisoError } from "../base/errors.ts";
import { type Context, ContextKey, observed } from "../context/context.ts";
import type { CallRecord, Writer } from "../context/events.ts";
import { JOBS, type Job } from "../context/jobs.ts";
import type { Session } from "../context/session.ts";
import type { Message } from "../model/message.ts";
import { KeptRecords } from "./kept-records.ts";
import { SpareKeys } from "./spare-keys.ts";

/** What one step has done, kept so that another attempt need not do it again. */
export interface StepRecord {
  /** The step's fingerprint, without its model. */
  key: string;
  /** The `key` of the step's caller, if it has one. */
  caller?: string;
  jobs: readonly Job[];
  messages: Message[];
  /** How many of `messages` came from a conversation's history. */
  inherited: number;
  /** The step's replies that compaction has replaced with a summary. */
  summarised: Message[];
  /**
   * For each reply that `redact` changed, what the model really wrote. A journal's keys are made from the original
   * text.
   */
  unscrubbed?: Map<Message, Message["content"]>;
  /** The step's tool calls, including calls made inside its tools. */
  calls: CallRecord[];
  /** The tools that the step ran and that are not safe to run again. */
  effects: Set<Writer>;
  /** The names of the `effects` that started and were not seen to end. */
  inDoubt: string[];
  /**
   * A write started after this step gave its value, and may depend on it. So later attempts must get the same value.
   */
  relied: boolean;
  result?: { value: unknown };
  /** For a failure that `settled` has caught, the steps that led to it. */
  inside?: StepRecord[] | undefined;
  /**
   * The record stands for a durable run or a turn of a stored conversation. Their own stores keep writes from
   * repeating, and stop at a write in doubt.
   */
  hasOwnStore?: boolean;
  /** Settles when the step has stopped, and its transcript is whole. */
  stopped?: Promise<unknown>;
}

export function newRecord(key: string): StepRecord {
  return {
    key,
    jobs: [],
    messages: [],
    inherited: 0,
    summarised: [],
    calls: [],
    effects: new Set(),
    inDoubt: [],
    relied: false,
  };
}

/** All that the model has said in a step, whether or not its transcript still has it. */
export function repliesOf({ messages, inherited, summarised }: StepRecord): Message[] {
  return [...summarised, ...messages.slice(inherited).filter(({ role }) => role === "assistant")];
}

/** Gives `scrubbed`. If `redact` changed the reply, the original content is kept in `record.unscrubbed`. */
export function inPlaceOf(reply: Pick<Message, "content">, scrubbed: Message, record: StepRecord): Message {
  if (scrubbed !== reply) record.unscrubbed = (record.unscrubbed ?? new Map()).set(scrubbed, reply.content);
  return scrubbed;
}

/**
 * The memory of the innermost `retry` or `fallback`. It is unset inside a tool or a task, which is kept or repeated
 * whole.
 */
export const RETRY_MEMORY = new ContextKey<RetryMemory>("retry memory");

/** The memory of one `retry` or `fallback`. */
export class RetryMemory {
  /** The steps of the attempt under way. */
  readonly #current = new Set<StepRecord>();
  /** The steps of `#current` that are not marked `relied` yet. */
  readonly #unrelied = new Set<StepRecord>();
  readonly #kept = new KeptRecords<StepRecord>();
  readonly #chain: RetryMemory[];
  /** Shared by all nested memories, and owned by the outermost `retry` or `fallback`. */
  readonly spareKeys: SpareKeys;
  readonly #listeners: (() => void)[] = [];

  constructor(outer: RetryMemory | undefined) {
    this.#chain = outer ? [this, ...outer.#chain] : [this];
    this.spareKeys = outer?.spareKeys ?? new SpareKeys();
  }

  /** The record of the same step in an earlier attempt, or a new one. */
  claim(key: string, context: Context): StepRecord {
    const caller = context.settings.caller?.key;
    let found: StepRecord | undefined;
    for (const memory of this.#chain) found ??= memory.#kept.take(key, caller);
    const record = found ?? newRecord(key);
    for (const call of record.calls) this.spareKeys.delete(call);
    record.caller = caller;
    record.jobs = JOBS.get(context) ?? [];
    for (const memory of this.#chain) {
      memory.#current.add(record);
      memory.#unrelied.add(record);
    }
    return record;
  }

  /** Throws if a write could repeat what an earlier attempt did. */
  checkWrite(record: StepRecord, writer: Writer, isRecalled: boolean): void {
    const { spec } = writer;
    for (const memory of this.#chain) {
      if (!(isRecalled && record.hasOwnStore) && memory.#kept.hasRun(writer, record.jobs)) {
        throw new ProvisoError(
          "error",
          `${spec.name} has already run, in a step that then failed. The retry or fallback asks with another prompt or context, so it cannot continue that step, and the tool will not be run again. Keep a step's prompt the same between attempts: to change only the model, use withModel.`,
          { retryable: false },
        );
      }
      for (const earlier of memory.#unrelied) {
        earlier.relied ||= earlier.result !== undefined;
        if (earlier.relied) memory.#unrelied.delete(earlier);
      }
    }
  }

  /** The memory of the outermost `retry` or `fallback`. */
  get root(): RetryMemory {
    return this.#chain.at(-1) as RetryMemory;
  }

  /** Has `listener` called if the attempt under way is followed by another. */
  onRewind(listener: () => void): void {
    for (const memory of this.#chain) memory.#listeners.push(listener);
  }

  /** The steps of the attempt under way. */
  get current(): StepRecord[] {
    return [...this.#current];
  }

  /** Waits for a failed attempt's steps to stop. If one has left a write in doubt, gives the name of its tool. */
  async writeInDoubt(): Promise<string | undefined> {
    const records = this.current;
    await Promise.all(records.map(({ stopped }) => stopped));
    return records.flatMap((record) => (record.result ? [] : record.inDoubt))[0];
  }

  /** Prepares for another attempt, once the failed one has stopped with no write in doubt. */
  rewind(session: Session): void {
    const records = this.current;
    this.#current.clear();
    this.#unrelied.clear();
    for (const listener of this.#listeners.splice(0)) listener();
    const isKept = ({ effects, relied, hasOwnStore }: StepRecord) =>
      effects.size > 0 || relied || hasOwnStore;
    for (const { calls, jobs } of records) for (const call of calls) this.spareKeys.add(call, jobs);
    this.#kept.add(records.filter(isKept));
    for (const record of records.filter((each) => !isKept(each))) {
      for (const call of record.calls) session.forget(call);
      // An outer `retry` must not restore a record that this memory has dropped.
      for (const memory of this.#chain) {
        memory.#current.delete(record);
        memory.#unrelied.delete(record);
      }
    }
  }
}

/** Gives a context that adds the calls and writes made inside it to `record`. */
export function recording(context: Context, record: StepRecord): Context {
  const memory = RETRY_MEMORY.get(context);
  if (!memory) return context;
  return observed(context, (event) => {
    if (event.type === "write_requested") memory.checkWrite(record, event.writer, event.isRecalled);
    else if (event.type === "call_ended") record.calls.push(event.call);
    if (!("writer" in event) || event.writer.options.idempotent) return;
    if (event.type === "write_started") {
      record.effects.add(event.writer);
      if (!record.hasOwnStore) record.inDoubt.push(event.writer.spec.name);
    } else if (event.type === "write_ended") record.inDoubt.pop();
  });
}

/**
 * Gives the context for work that has its own store, such as a durable run, and resumes from that store when retried.
 * An enclosing `retry` only records which tools the work ran, so that a different step cannot run them again.
 * @param key Identifies the work, and is the same in every attempt.
 */
export function recordingAsWhole(context: Context, key: string): Context {
  const record = RETRY_MEMORY.get(context)?.claim(key, context);
  if (!record) return context;
  record.hasOwnStore = true;
  return RETRY_MEMORY.set(recording(context, record), undefined);
}
