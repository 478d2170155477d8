import { misconfigured } from "./errors.ts";

/** A part that core uses but does not import, such as the compiler. `installPlatform` supplies it. */
export class Installed<Part> {
  #part: Part | undefined;

  set(part: Part): void {
    this.#part = part;
  }

  get(): Part {
    if (!this.#part) throw misconfigured('Import from "proviso" before using its internals.');
    return this.#part;
  }
}
