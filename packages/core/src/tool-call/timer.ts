import { after, type ChildSignal, childSignal, stopIfAborted } from "../base/abort.ts";
import { ProvisoError } from "../base/errors.ts";
import { type Duration, durationText, milliseconds } from "../base/options.ts";

/** A call's timeout. It runs only while the time is the tool's own. */
export class ToolTimer {
  readonly signal: AbortSignal;
  readonly #cancellation: ChildSignal;
  #cancel: (() => void) | undefined;

  constructor(
    private readonly name: string,
    private readonly timeout: Duration = "5m",
    outer: AbortSignal,
  ) {
    this.#cancellation = childSignal(outer);
    this.signal = this.#cancellation.signal;
  }

  get lateMessage(): string {
    return `${this.name} did not finish within ${durationText(this.timeout)}.`;
  }

  /** Gives the call its whole time from now. */
  start(): void {
    // Nothing would stop the timer of a call that has been given up on.
    stopIfAborted(this.signal);
    this.#cancel = after(milliseconds(this.timeout), () =>
      this.#cancellation.abort(new ProvisoError("aborted", this.lateMessage)),
    );
  }

  stop(): void {
    this.#cancel?.();
  }

  end(): void {
    this.stop();
    this.#cancellation.release();
  }
}
