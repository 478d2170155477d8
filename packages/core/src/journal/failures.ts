import { type ProvisoError, rootOf, wasHandled } from "../base/errors.ts";
import { areSiblings, type Job } from "../context/jobs.ts";
import type { Past } from "./past.ts";

/**
 * Tracks which operations failed with which error, to work out what a resume should try again after an error ends the
 * run.
 */
export class Failures {
  /**
   * By root error: the operations that failed with it, and the number of the newest operation when the first of them
   * failed.
   */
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
   * Says what a resume should do about the error that ended the run. `causes` failed with the error, and are tried
   * again. `voided` began after code had caught the error, and are dropped. If that later work includes a write, such
   * as a refund that undoes a charge, nothing can be dropped: the failure `stands`, and a resume replays it.
   */
  of(error: ProvisoError): { causes?: number[]; voided?: number[]; stands?: true } {
    const failure = this.#failures.get(rootOf(error));
    if (!failure || !wasHandled(error)) return { causes: failure?.causes };
    const { causes, lastBegun } = failure;
    const placeOf = (op: number) => this.#jobs.get(op) ?? [];
    const later = [...this.#jobs.keys()].filter((op) => op > lastBegun);
    // A sibling job may have caught the same error from a shared call, so all later work is dropped if none of it
    // wrote. Failing that, the work of sibling jobs is kept.
    const voided = [later, later.filter((op) => !areSiblings(placeOf(op), placeOf(causes[0])))].find(
      (ops) => !ops.some((op) => this.#writes.has(op)),
    );
    return voided ? { causes, voided } : { stands: true };
  }
}
