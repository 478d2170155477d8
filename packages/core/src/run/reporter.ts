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
  /** The error that the run must end with, because a hook, a subscriber or `redact` has thrown. */
  failure: Halt | undefined;
  #hooks: readonly Hook[] = [];
  #scrub: Scrub | undefined;
  #isOver = false;

  /** @param run Passed to hooks, as the same object with every event. */
  constructor(
    readonly run: { id: string },
    private readonly stream: EventStream | undefined,
    private readonly abort: (reason: Halt) => void,
  ) {}

  /** @param hooks The run's hooks, without those that an enclosing run already gives the same events. */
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

  /**
   * Wraps `scrub` so that, if it throws, the whole text is withheld and the run is aborted. Letting it throw could stop
   * a tool call from being recorded after the tool has run.
   */
  failingClosed(scrub: Scrub): Scrub {
    return (text) => {
      let scrubbed = "[redacted]";
      this.oversee("Redaction", () => {
        scrubbed = scrub(text);
      });
      return scrubbed;
    };
  }

  /** Calls a hook or another callback that watches the run. If the callback throws or rejects, the run fails. */
  oversee(name: string, callback: () => unknown): void {
    const fail = (error: unknown) => {
      // The run is already over, so the error is rethrown to be seen, unless a callback's failure was already reported.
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
