import { Recent } from "../base/recent.ts";
import type { Heard } from "../context/events.ts";
import { keysIn } from "./values.ts";
import { WordFilter } from "./word-filter.ts";

const MOST_PASSED = 1000;

/** What `grounded` still knows of the calls and prompts that a session with no end has dropped. */
export class Forgotten {
  /** The words in the arguments of dropped writes. A later result that has one may be echoing it. */
  readonly stored = new WordFilter();
  /**
   * Fingerprints of the latest checks that passed, and would for ever if their sources were kept. Without this, an
   * address that a lookup gave and a write then used could never be grounded again once that lookup was dropped.
   */
  readonly passed = new Recent<true>(MOST_PASSED);

  get bytes(): number {
    return this.stored.bytes + this.passed.bytes;
  }

  /** Call this before the arguments in an entry are dropped. Each call in a transcript is taken for a write. */
  add(entry: Heard): void {
    if ("messages" in entry) {
      for (const { content } of entry.messages)
        for (const part of content) if (part.type === "tool_call") this.#store(part.arguments);
    } else if ("name" in entry && entry.ran && !entry.isRead) this.#store(entry.arguments);
  }

  halve(): void {
    this.stored.halve();
    this.passed.halve();
  }

  #store(sent: unknown): void {
    for (const key of keysIn(sent)) this.stored.add(key);
  }
}
