import type { ContextEvent } from "../context/events.ts";
import { anyStage, type PlanStage } from "../stages/stage.ts";
import type { Parting } from "../stream/event-stream.ts";
import type { TraceEvent } from "../trace/trace-events.ts";

/** What becomes of a run whose reader has gone. With no wish, a stored conversation finishes, and any other is cancelled. */
export class Departure {
  #wish: "cancel" | "default" | undefined;
  #isPlanned = false;
  #hasConversation = false;
  /** A write that is cut off would be in doubt, until a person settles it. */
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

  /** A write has its outcome only when its result has been checked, which the trace is the first to show. */
  traced({ type }: TraceEvent): void {
    if (type === "tool_end" || type === "stage_end") this.#check();
  }

  #check(): void {
    const isWanted =
      this.#wish === "cancel" || (this.#wish === "default" && this.#isPlanned && !this.#hasConversation);
    if (isWanted && !(this.#isJournaled && this.#writes > 0)) this.cancel();
  }
}
