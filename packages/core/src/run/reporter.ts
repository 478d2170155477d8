import { callbackFailure, type Halt, type ProvisoError } from "../base/errors.ts";
import { isThenable } from "../base/type-guards.ts";
import type { Usage } from "../base/usage.ts";
import type { Scrub } from "../redaction/redact.ts";
import { sha256 } from "../schema/fingerprint.ts";
import type { Hook } from "../settings/hook.ts";
import type { EventStream } from "../stream/event-stream.ts";
import { stamped } from "../trace/span.ts";
import type { TraceEvent } from "../trace/trace-events.ts";

/** Keeps one run's events, and gives them to its readers and hooks. */
export class Reporter {
  readonly events: TraceEvent[] = [];
  /** What the run must end with, because code that watches it has failed. */
  failure: Halt | undefined;
  #hooks: readonly Hook[] = [];
  #scrub: Scrub | undefined;
  #isOver = false;

  /** @param run Given to hooks, the same object each time. */
  constructor(
    readonly run: { id: string },
    private readonly stream: EventStream | undefined,
    private readonly abort: (reason: Halt) => void,
  ) {}

  /** @param hooks Those that no enclosing run gives the same events. */
  start(hooks: readonly Hook[], scrub: Scrub | undefined): void {
    this.#hooks = hooks.filter((hook) => hook.onEvent);
    this.#scrub = scrub;
    const shown = scrub?.(this.run.id) ?? this.run.id;
    // Traces tell runs apart by their ids, and two may scrub to the same text.
    if (shown !== this.run.id) this.run.id = `${shown}-${sha256(this.run.id).slice(0, 8)}`;
    this.record(stamped({ type: "run_start", id: this.run.id }, 0, 0, scrub));
  }

  record(event: TraceEvent): void {
    if (this.#isOver) return;
    this.events.push(event);
    this.stream?.push(event);
    for (const hook of this.#hooks) this.oversee("The onEvent hook", () => hook.onEvent?.(event, this.run));
  }

  end(error: ProvisoError | undefined, usage: Usage): void {
    // A run whose options were refused has not started, and a trace file would have no id for it.
    if (this.events.length === 0) this.start([], undefined);
    const stopReason = error?.stopReason ?? "done";
    this.record(stamped({ type: "run_end", stopReason, usage, error: error?.message }, 0, 0, this.#scrub));
    this.#isOver = true;
  }

  /** A scrub that withholds the whole text and fails the run, since a throw could come between a tool and its record. */
  failingClosed(scrub: Scrub): Scrub {
    return (text) => {
      let scrubbed = "[redacted]";
      this.oversee("Redaction", () => {
        scrubbed = scrub(text);
      });
      return scrubbed;
    };
  }

  /** Calls code that watches the run. If it fails, the run does. */
  oversee(name: string, callback: () => unknown): void {
    const fail = (error: unknown) => {
      // Too late to end the run with, it must still be seen, unless the run has ended with one like it.
      if (this.#isOver && !this.failure) throw error;
      this.failure ??= callbackFailure(name, error);
      this.abort(this.failure);
    };
    try {
      const pending = callback();
      if (isThenable(pending)) pending.then(undefined, fail);
    } catch (error) {
      fail(error);
    }
  }
}
