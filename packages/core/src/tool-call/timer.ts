import { abortable, after, type ChildSignal, childSignal, stopIfAborted } from "../base/abort.ts";
import { ProvisoError } from "../base/errors.ts";
import { type Duration, durationText, milliseconds } from "../base/options.ts";

const DEFAULT_TIMEOUT = "5m";
const DEFAULT_MS = milliseconds(DEFAULT_TIMEOUT);

/**
 * A call's timeout. It runs only while the time is the tool's own. Nothing can interrupt a call that never waits, so
 * the signal and the timer are made only for one that does.
 */
export class ToolTimer {
  #cancellation: ChildSignal | undefined;
  /** When the time is up, if it is running. */
  #due: number | undefined;
  #cancel: (() => void) | undefined;
  #isWatched = false;

  /** @param outer The signal that it follows until the call ends. */
  constructor(
    private readonly name: string,
    private readonly timeout: Duration | undefined,
    private outer: AbortSignal | undefined,
  ) {}

  /** Fires at the timeout, and with the run's signal. */
  get signal(): AbortSignal {
    this.#cancellation ??= childSignal(this.outer);
    return this.#cancellation.signal;
  }

  get isAborted(): boolean {
    return !!(this.#cancellation?.signal ?? this.outer)?.aborted;
  }

  get lateMessage(): string {
    return `${this.name} did not finish within ${durationText(this.timeout ?? DEFAULT_TIMEOUT)}.`;
  }

  stopIfAborted(): void {
    if (this.isAborted) stopIfAborted(this.signal);
  }

  /** Waits for the rest of the call, and rejects as soon as the signal fires. */
  watch<T>(rest: Promise<T>): Promise<T> {
    // If the signal has fired already, nothing else will wait for it.
    rest.catch(() => {});
    this.#isWatched = true;
    if (this.#due !== undefined) this.#arm(Math.max(0, Math.ceil(this.#due - performance.now())));
    return abortable(this.signal, () => rest);
  }

  /** Gives the call its whole time from now. */
  start(): void {
    // Nothing would stop the timer of a call that has been given up on.
    this.stopIfAborted();
    const ms = this.timeout === undefined ? DEFAULT_MS : milliseconds(this.timeout);
    if (this.#isWatched) this.#arm(ms);
    else this.#due = performance.now() + ms;
  }

  stop(): void {
    this.#due = undefined;
    this.#cancel?.();
  }

  end(): void {
    this.stop();
    this.#cancellation?.release();
    if (!this.isAborted) this.outer = undefined;
  }

  #arm(ms: number): void {
    this.#cancel = after(ms, () => this.#cancellation?.abort(new ProvisoError("aborted", this.lateMessage)));
  }
}
