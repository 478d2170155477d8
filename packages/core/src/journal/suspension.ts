import type { PendingCall } from "../base/errors.ts";

/** Work between operations takes far less than this, and stopping there is safe in any case. */
const QUIET_MS = 25;

/** Finds the moment to suspend a run: when calls wait for approval, and nothing else is under way to be cut off. */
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

  /** An operation has its outcome, which is yet to be written. If it was waiting, it has been cancelled. */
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
