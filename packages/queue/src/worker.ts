import {
  checkOption,
  checkOptions,
  type Defaults,
  type Duration,
  given,
  is,
  MAX_TIMER_MS,
  messageOf,
  milliseconds,
  misconfigured,
  prepare,
  type RunOptions,
  settingsFor,
  type Work,
} from "@proviso/core";
import type { Worker } from "bullmq";
import { checkDurability, type DurabilityOptions } from "./durability.ts";
import { type Hub, type JobData, withHub } from "./hub.ts";
import { checkRedis, isName, type RedisAddress, type RedisOptions } from "./options.ts";
import { Processor } from "./processor.ts";
import { storeOn } from "./store.ts";

/** How a worker takes and runs its pipelines. */
export interface WorkerOptions extends RedisOptions, DurabilityOptions {
  /** How many runs of each pipeline this worker advances at once. Default: 10. */
  concurrency?: number;
  /** How many runs of each pipeline may start or resume in a period, over all workers. Give each the same. */
  rateLimit?: { max: number; per: Duration };
  /** How long a worker may be silent before its runs go to others. Default: 10 seconds. */
  stalledAfter?: Duration;
  /** What each run is given, over what `configure` set. The journal is in Redis, and by default so is the cache. */
  run?: Omit<Defaults, "journal"> & Pick<RunOptions, "bind">;
  /** Hears of trouble that the worker outlasts, such as a lost connection. Default: a process warning. */
  onError?: (error: unknown) => void;
}

/** A worker that is taking runs. */
export interface QueueWorker {
  /**
   * Takes no more runs, and disconnects when those under way have finished or been handed to other workers. A tool
   * or task is cut off only if it is still going at the end of `grace`. Default: 20 seconds.
   */
  close(options?: { grace?: Duration }): Promise<void>;
}

/** How long Redis has to take a closing worker's last words. */
const FAREWELL_MS = 3000;

/**
 * Runs the pipelines, by name, for whoever submits to them. It resolves once it is connected.
 * @example const worker = await startWorker("redis://db:6379", { refund }, { concurrency: 20 })
 */
export async function startWorker(
  address: RedisAddress,
  pipelines: Readonly<Record<string, Work<unknown, never>>>,
  options: WorkerOptions = {},
): Promise<QueueWorker> {
  await check(address, pipelines, options);
  return withHub(address, options, async (hub) => {
    const { connection } = hub;
    if (!options.allowDataLoss) await checkDurability(connection);
    await connection.send((redis) => redis.sadd(hub.served, Object.keys(pipelines)));

    let closing: Promise<void> | undefined;
    const report = options.onError ?? warner();
    const onError = (error: unknown) => void (connection.closed.aborted || report(error));
    const processor = new Processor(hub, { store: storeOn(connection), ...given(options.run) }, onError);
    const workers = Object.entries(pipelines).map(([name, work]) =>
      new hub.bullmq.Worker<JobData>(name, (job) => processor.process(work, job), {
        ...hub.queueOptions,
        ...tuning(options),
      })
        .on("error", onError)
        .on("failed", (_job, error) => onError(error)),
    );
    return {
      async close(own = {}) {
        checkOptions("close", own, { grace: [is.duration[0], (value) => milliseconds(value) >= 0] });
        const graceMs = Math.min(milliseconds(own.grace ?? "20s"), MAX_TIMER_MS - FAREWELL_MS);
        closing ??= shutDown(hub, workers, processor, graceMs);
        return closing;
      },
    };
  });
}

async function check(address: unknown, pipelines: Parameters<typeof startWorker>[1], options: WorkerOptions) {
  checkRedis("startWorker", address, options, {
    concurrency: is.count,
    rateLimit: is.object,
    stalledAfter: is.duration,
    run: is.object,
    onError: is.function,
    allowDataLoss: is.boolean,
  });
  const { rateLimit, run = {} } = options;
  if (rateLimit) {
    checkOptions("startWorker: rateLimit", rateLimit, { max: is.count, per: is.duration });
    if (!rateLimit.max || !rateLimit.per)
      throw misconfigured("startWorker: rateLimit needs both max and per.");
  }
  const fixed = ["journal", "id", "input", "signal", "caller"].find((name) => name in given(run));
  if (fixed) throw misconfigured(`startWorker: the queue gives each run its ${fixed}. Leave it out of run.`);
  checkOption("startWorker", "the pipelines", pipelines, [
    "an object of calls by name, such as { refund }",
    (value) => is.object[1](value) && Object.keys(value as object).length > 0,
  ]);
  const settings = settingsFor("startWorker: run", run);
  for (const [name, work] of Object.entries(pipelines)) {
    checkOption("startWorker", "a pipeline's name", name, isName);
    // A worker that cannot run a pipeline would fail every run that it took. `plan` would need an input.
    // A `bind` function needs a run's caller, so what it might supply is not missed here.
    const isBoundLater = typeof run.bind === "function";
    const problems = await prepare(
      "run",
      work,
      isBoundLater ? { ...run, bind: undefined } : run,
      settings,
    ).then(
      (prepared) =>
        prepared.problems.filter((problem) => !(isBoundLater && /bound parameter|bound: \[/.test(problem))),
      (error) => [messageOf(error)],
    );
    if (problems.length > 0) throw misconfigured(`startWorker: "${name}" cannot run. ${problems.join("\n")}`);
  }
}

function tuning({ concurrency = 10, rateLimit, stalledAfter = "10s" }: WorkerOptions) {
  const lockDuration = Math.min(Math.ceil(milliseconds(stalledAfter)), MAX_TIMER_MS);
  return {
    concurrency,
    ...(rateLimit && { limiter: { max: rateLimit.max, duration: Math.ceil(milliseconds(rateLimit.per)) } }),
    lockDuration,
    stalledInterval: Math.ceil(lockDuration / 2),
    // The processor counts the stalls itself, so that the run gets a result.
    maxStalledCount: 2 ** 31 - 1,
    settings: { backoffStrategy: (failures: number) => Math.min(250 * 2 ** failures, 30_000) },
  };
}

/** An outage gives the same error many times a second, so each is told once a minute. */
function warner(): (error: unknown) => void {
  const told = new Set<string>();
  return (error) => {
    const message = messageOf(error);
    if (told.has(message)) return;
    told.add(message);
    setTimeout(() => told.delete(message), 60_000).unref();
    process.emitWarning(`A queue worker met an error, and goes on: ${message}`, { code: "PROVISO_WORKER" });
  };
}

async function shutDown(hub: Hub, workers: Worker<JobData>[], processor: Processor, graceMs: number) {
  await Promise.all(workers.map((worker) => worker.pause(true)));
  await within(graceMs + FAREWELL_MS, processor.drain(graceMs));
  // Unless it is forced to, BullMQ waits for Redis to come back. Jobs left behind are recovered as stalled.
  const isForced = hub.queueOptions.connection.status !== "ready";
  await within(FAREWELL_MS, Promise.all(workers.map((worker) => worker.close(isForced))));
  await hub.close();
}

async function within(ms: number, work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([work, new Promise((resolve) => (timer = setTimeout(resolve, ms)))]);
  clearTimeout(timer);
}
