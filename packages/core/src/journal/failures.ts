import { type ProvisoError, rootOf, wasHandled } from "../base/errors.ts";
import { areSiblings, type Job } from "../context/jobs.ts";
import type { Past } from "./past.ts";

/** Works out what a resumed run should try afresh, once an error has ended the run. */
export class Failures {
  /** The operations that failed, by the error at the root of it, and the last to have begun before the first did. */
  readonly #failures = new WeakMap<ProvisoError, { causes: [number, ...number[]]; lastBegun: number }>();
  readonly #jobs = new Map<number, readonly Job[]>();
  readonly #writes = new Set<number>();

  constructor(past: Past) {
    for (const op of past.operations.keys()) this.met(op);
    for (const entry of past.entries)
      if (entry.type === "intent" || entry.type === "effect") this.wrote(entry.op);
  }

  met(op: number, jobs: readonly Job[] = []): void {
    this.#jobs.set(op, jobs);
  }

  wrote(op: number): void {
    this.#writes.add(op);
  }

  failed(op: number, error: ProvisoError, lastBegun: number): void {
    const root = rootOf(error);
    if (!this.#failures.get(root)?.causes.push(op)) this.#failures.set(root, { causes: [op], lastBegun });
  }

  /**
   * The operations that failed with the error, and those that code began on catching it. If one of those was a write,
   * such as an undoing, the failure stands.
   */
  of(error: ProvisoError): { causes?: number[]; voided?: number[]; stands?: true } {
    const failure = this.#failures.get(rootOf(error));
    if (!failure || !wasHandled(error)) return { causes: failure?.causes };
    const { causes, lastBegun } = failure;
    const placeOf = (op: number) => this.#jobs.get(op) ?? [];
    const later = [...this.#jobs.keys()].filter((op) => op > lastBegun);
    // A job beside it may have caught the error too, from a call that they share, so its work goes as well if it can.
    const voided = [later, later.filter((op) => !areSiblings(placeOf(op), placeOf(causes[0])))].find(
      (ops) => !ops.some((op) => this.#writes.has(op)),
    );
    return voided ? { causes, voided } : { stands: true };
  }
}
