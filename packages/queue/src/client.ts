import { randomUUID } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import {
  type Call,
  type Caller,
  checkOption,
  checkOptions,
  caller as currentCaller,
  type Duration,
  is,
  isCaller,
  KnownCaller,
  milliseconds,
  misconfigured,
  pack,
  unpack,
  type ValueOf,
  whyNotOwner,
} from "@proviso/core";
import { Dispatcher } from "./dispatch.ts";
import { withHub } from "./hub.ts";
import { checkId, checkRedis, isName, type RedisAddress, type RedisOptions } from "./options.ts";
import { type QueuedRun, queuedRun } from "./queued-run.ts";

type InputOf<W> = W extends Call<unknown, infer Input> | ((input: infer Input) => unknown) ? Input : unknown;
type OutputOf<W> = unknown extends W ? unknown : ValueOf<W>;

/** Submits runs to workers. `Pipelines` is the type of what they register, and types the inputs and results. */
export interface QueueClient<Pipelines = Record<string, unknown>> {
  /** Queues a run, and resolves once Redis has it. The same `id` again gives the same run. Default: a random one. */
  submit<Name extends keyof Pipelines & string>(
    pipeline: Name,
    input: InputOf<Pipelines[Name]>,
    options?: { id?: string; caller?: Caller },
  ): Promise<QueuedRun<OutputOf<Pipelines[Name]>>>;
  /** A run that any client submitted. */
  get<T = unknown>(id: string): QueuedRun<T>;
  /** Deletes the runs that are done or cancelled, and gives their ids. Such an id then starts a new run. */
  prune(options?: { olderThan?: Duration }): Promise<string[]>;
  /** Disconnects. The runs go on, and calls that wait for them reject. */
  close(): Promise<void>;
}

/**
 * Connects to the queue that `startWorker` serves.
 * @example const run = await (await connectQueue<typeof pipelines>(url)).submit("refund", ticket)
 */
export async function connectQueue<Pipelines = Record<string, unknown>>(
  address: RedisAddress,
  options: RedisOptions = {},
): Promise<QueueClient<Pipelines>> {
  checkRedis("connectQueue", address, options);
  return withHub(address, options, (hub): QueueClient<Pipelines> => {
    const dispatcher = new Dispatcher(hub);
    return {
      async submit(pipeline, input, own = {}) {
        checkOption("submit", "the pipeline", pipeline, isName);
        checkOptions("submit", own, { id: is.text, caller: isCaller });
        const { id = randomUUID(), caller = currentCaller() } = own;
        checkId("submit", id);
        const packed = await pack(input, "The input");
        const owner = KnownCaller.of(caller);
        const record = await hub.records.create(id, pipeline, {
          input: packed,
          caller: owner && (await pack(caller, "The caller")),
        });
        if (whyNotOwner(KnownCaller.of(record.caller && (await unpack(record.caller))), owner))
          throw misconfigured(`Run "${id}" was submitted by another caller. Use a new id.`);
        if (record.pipeline !== pipeline)
          throw misconfigured(
            `Run "${id}" was submitted to the pipeline "${record.pipeline}". Use a new id.`,
          );
        if (record.input !== packed && !isDeepStrictEqual(await unpack(record.input), await unpack(packed)))
          throw misconfigured(
            `Run "${id}" was submitted with another input. Give that one, or use a new id.`,
          );
        await dispatcher.enqueue(record);
        return queuedRun(id, hub, dispatcher);
      },
      get(id) {
        checkId("get", id);
        return queuedRun(id, hub, dispatcher);
      },
      async prune(own = {}) {
        checkOptions("prune", own, { olderThan: is.duration });
        const pruned: string[] = [];
        while (true) {
          const ids = await hub.records.pruneSome(milliseconds(own.olderThan ?? 0));
          if (ids.length === 0) return pruned;
          pruned.push(...ids);
        }
      },
      async close() {
        await dispatcher.close();
        await hub.close();
      },
    };
  });
}
