import { lineOf } from "@proviso/core";
import type { Batch } from "./batches.ts";
import { failureLine, figuresOf } from "./draw-batch.ts";

/** A batch that is slow to reach its next tenth says where it is this often. */
const QUIET_MS = 30_000;

/** What a log says of a long batch: a line for each tenth of it, and one for each failure and new warning. */
export class BatchLog {
  #told = { failures: 0, warnings: 0, tenth: -1, time: 0 };

  constructor(private readonly batch: Batch) {}

  /** The lines that are due, now that the batch has had another event. */
  news(now: number): string[] {
    const { batch } = this;
    const { failures, warnings, done, total } = batch;
    const told = this.#told;
    const lines = failures.slice(told.failures).map((failure) => failureLine(failure));
    if (warnings.size > told.warnings)
      lines.push(...[...warnings.values()].slice(told.warnings).map((warning) => lineOf(warning)));
    const tenth = Math.floor((done / total) * 10);
    const isDue = done < total && (tenth > told.tenth || now - told.time >= QUIET_MS);
    if (isDue) lines.push(this.#status(now));
    this.#told = { failures: failures.length, warnings: warnings.size, tenth, time: isDue ? now : told.time };
    return lines;
  }

  /** The line for its end. */
  last(): string {
    const { failed, failures } = this.batch;
    const untold = failed - failures.length;
    return this.#status(undefined) + (untold > 0 ? ` (${untold} of the failures are only in the trace)` : "");
  }

  #status(now: number | undefined): string {
    return `each ${figuresOf(this.batch, now).join(", ")}`;
  }
}
