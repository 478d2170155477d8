import type { Tool } from "./offer.ts";

/** Lets reads overlap, and makes any other call wait for those before it and run alone. */
export class TurnOrder {
  #everything: Promise<unknown> = Promise.resolve();
  #lastWrite: Promise<unknown> = this.#everything;

  run<T>(tool: Tool | undefined, work: () => Promise<T>): Promise<T> {
    const isRead = !tool || tool.options.effect === "read";
    const result = (isRead ? this.#lastWrite : this.#everything).then(work);
    this.#everything = Promise.allSettled([this.#everything, result]).then(() => undefined);
    if (!isRead) this.#lastWrite = this.#everything;
    return result;
  }
}
