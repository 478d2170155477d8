import type { ContextEvent } from "../context/events.ts";
import { anyStage, type PlanStage } from "../stages/stage.ts";
import type { Parting } from "../stream/event-stream.ts";
import type { TraceEvent } from "../trace/trace-events.ts";

/**
 * Decides whether to cancel a run whose reader has gone, as when an HTTP client disconnects. Unless the reader chose
 * otherwise, a run with a stored conversation finishes, and any other run is cancelled.
 */
export class Departure {
  #wish: "cancel" | "default" | undefined;
  #isPlanned = false;
  #hasConversation = false;
  /** The run's writes are stored. Cancelling then waits for running writes, which would otherwise be left in doubt. */
  #isJournaled = false;
  #writes = 0;

  constructor(private readonly cancel: () => void) {}

  leave(wish: Parting): void {
    if (wish === "finish") return;
    if (this.#wish !== "cancel") this.#wish = wish;
    this.#check();
  }

  planned(plan: PlanStage, isDurable: boolean): void {
    this.#isPlanned = true;
    this.#isJournaled = isDurable;
    this.#hasConversation = anyStage(plan, ({ policy }) => policy?.conversation !== undefined);
    this.#check();
  }

  observe({ type }: ContextEvent): void {
    if (type === "conversation_opened") this.#hasConversation = this.#isJournaled = true;
    else if (type === "write_started") this.#writes++;
    else if (type === "write_ended") this.#writes--;
  }

  /** Checks again on trace events. `write_ended` would be too early, because the write's result is not checked yet. */
  traced({ type }: TraceEvent): void {
    if (type === "tool_end" || type === "stage_end") this.#check();
  }

  #check(): void {
    const isWanted =
      this.#wish === "cancel" || (this.#wish === "default" && this.#isPlanned && !this.#hasConversation);
    if (isWanted && !(this.#isJournaled && this.#writes > 0)) this.cancel();
  }
}
