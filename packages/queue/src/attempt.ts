import { type Defaults, type RunEvent, run, unpack, type Work } from "@proviso/core";
import type { Hub } from "./hub.ts";
import type { QueuedResult } from "./outcome.ts";
import { ProgressWriter } from "./progress.ts";
import type { RunRecord, Submission } from "./records.ts";

/** One worker's go at a run: it reports the events, and stops the run if it is cancelled or the worker must leave. */
export class Attempt {
  readonly #stop = new AbortController();
  /** The spans of the tools and tasks that are under way. Cutting one off could leave a write in doubt. */
  readonly #acting = new Set<number>();
  #isLeaving = false;
  #wasInterrupted = false;

  constructor(
    private readonly hub: Hub,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** The run was stopped for the worker's sake, and is for another worker to finish. */
  get wasInterrupted(): boolean {
    return this.#wasInterrupted;
  }

  /** Interrupts the run as soon as no tool or task is under way. */
  leave(): void {
    this.#isLeaving = true;
    if (this.#acting.size === 0) this.interrupt();
  }

  interrupt(): void {
    this.#wasInterrupted ||= !this.#stop.signal.aborted;
    this.#stop.abort();
  }

  async advance(
    work: Work<unknown, never>,
    { id, input, caller }: RunRecord & Submission,
    defaults: Defaults,
  ): Promise<QueuedResult<unknown>> {
    const { connection, records, journal } = this.hub;
    const progress = new ProgressWriter(connection, id, records.channel("progress", id), this.onError);
    const { signal } = this.#stop;
    // With `null` it has no caller, even if the worker was started inside `withCaller`.
    const own = { input: (await unpack(input)) as never, caller: caller ? await unpack(caller) : null };
    const running = run(work, { ...defaults, ...own, id, journal, signal });
    running.subscribe((event) => {
      progress.add(event);
      this.#track(event);
    });
    const over = new AbortController();
    void this.#obeyCancellation(id, over.signal);
    const result = await running;
    over.abort();
    await progress.flush();
    return result;
  }

  #track(event: RunEvent): void {
    if (event.type === "tool_start" || (event.type === "stage_start" && event.kind === "task"))
      this.#acting.add(event.span);
    if (event.type === "tool_end" || event.type === "stage_end") this.#acting.delete(event.span);
    if (this.#isLeaving) this.leave();
  }

  async #obeyCancellation(id: string, over: AbortSignal): Promise<void> {
    const { notices, records, connection } = this.hub;
    while (!over.aborted && !connection.closed.aborted) {
      try {
        for await (const _ of notices.watch([records.channel("cancelled", id)], over))
          if ((await records.read(id)).isCancelled) return this.#stop.abort();
      } catch (error) {
        if (over.aborted) return;
        // The run may outlast an outage, and must still be cancellable after it.
        this.onError(error);
        await new Promise((resolve) => setTimeout(resolve, 1000).unref());
      }
    }
  }
}
