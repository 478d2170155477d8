import type { PendingCall } from "../base/errors.ts";

/**
 * How long no operation may start before the run is suspended. Code between two operations usually takes far less, and
 * suspending in the middle of such code is safe anyway.
 */
const QUIET_MS = 25;

/** Finds the moment to suspend a run: when some calls wait for approval, and no other operation is running. */
export class Suspension {
  readonly #underWay = new Map<number, { within?: number; pending?: PendingCall[] }>();
  #timer: NodeJS.Timeout | undefined;
  #hasWaited = false;

  constructor(
    private readonly isReplaying: () => boolean,
    private readonly suspend: (pending: PendingCall[]) => void,
  ) {}

  begin(op: number, within: number | undefined): void {
    this.#underWay.set(op, { within });
    this.stop();
  }

  wait(op: number, pending: PendingCall[]): void {
    Object.assign(this.#underWay.get(op) ?? {}, { pending });
    this.#hasWaited = true;
    this.#check();
  }

  /**
   * Called when an operation has an outcome that is not written yet. If the operation was waiting for approval, it has
   * been cancelled, so the run must not be suspended for it.
   */
  conclude(op: number): void {
    const operation = this.#underWay.get(op);
    if (!operation?.pending) return;
    operation.pending = undefined;
    this.stop();
  }

  end(op: number): void {
    this.#underWay.delete(op);
    if (this.#hasWaited) this.#check();
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  #check(): void {
    this.stop();
    const all = [...this.#underWay];
    const outer = new Set(all.map(([, { within }]) => within));
    const pending = all.flatMap(([, each]) => each.pending ?? []);
    if (pending.length > 0 && all.every(([op, each]) => each.pending || outer.has(op)))
      this.#timer = setTimeout(() => (this.isReplaying() ? this.#check() : this.suspend(pending)), QUIET_MS);
  }
}
