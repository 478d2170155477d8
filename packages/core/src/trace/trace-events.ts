import type { StopReason } from "../base/errors.ts";
import type { Usage } from "../base/usage.ts";
import type { Message } from "../model/message.ts";
import type { ModelReply } from "../model/model.ts";

/** Which item of an `each` a stage is working on. */
export interface TracedItem {
  /** From 0. */
  index: number;
  total: number;
  /** The start of the item as text, after `redact`. */
  input: string;
}

/** What happened. Each `_start` opens a span, which the matching `_end` closes. */
export type EventBody =
  /** The first and last events of a run. Their span is 0, and an enclosing run does not get them. */
  | { type: "run_start"; id: string }
  | { type: "run_end"; stopReason: StopReason; usage: Usage; error?: string }
  | { type: "stage_start"; kind: string; label?: string; item?: TracedItem }
  | { type: "stage_end"; stopReason: StopReason; error?: string }
  /** An item of an `each` is about to end with a value, because `settled` has caught its failure. */
  | { type: "item_failed"; error: string }
  /** `messages` are only those that are new since the step's last request, and `system` is on its first alone. */
  | { type: "model_start"; model: string; system?: string; messages: readonly Message[] }
  /** `usd` is absent where the model has no known price. */
  | { type: "model_end"; reply?: Omit<ModelReply, "native">; usd?: number; error?: string }
  | { type: "tool_start"; callId: string; name: string; arguments: unknown }
  | { type: "tool_end"; callId: string; name: string; ok: boolean; text: string; error?: string }
  /**
   * `error` is what the predicate threw, if it did. `method` is set where the program's own code called it, as from a
   * tool's body. `enforced` is false for a contract that is only being tried.
   */
  | {
      type: "violation";
      kind: "require" | "ensure";
      message: string;
      error?: string;
      method?: string;
      enforced?: false;
    }
  | { type: "correction"; message: string }
  | { type: "approval"; state: "approved" | "denied" | "pending"; message: string }
  /** A rule other than a contract acted on a call or a run. `rule` names it, as in `"maxCalls"` or `"budget"`. */
  | { type: "guard"; rule: string; message: string }
  /** A durable run took an outcome from its journal, in place of doing the work again. */
  | { type: "replay"; kind: "model" | "tool" | "task" | "cache" | "timer"; name: string }
  /**
   * A transcript was shortened. `results` gave way to notes, and `summarised` messages to the summary in `text`. The
   * tokens are estimates.
   */
  | {
      type: "compaction";
      reason: "window" | "attachment" | "limit" | "asked";
      message: string;
      results: { callId: string; name: string }[];
      attachments: number;
      summarised: number;
      text?: string;
      tokensBefore: number;
      tokensAfter: number;
    }
  | { type: "cache"; state: "hit" | "miss" | "stored" }
  | { type: "retry"; attempt: number; waitMs: number; error: string; isFallback?: true }
  | { type: "warning"; message: string };

/** One entry of a trace. Later versions may add types. */
export type TraceEvent = EventBody & {
  /** The span that the event opens, closes or belongs to. */
  span: number;
  /** The span around that one. The run itself is 0. */
  parent: number;
  /** Milliseconds since the epoch. */
  time: number;
};
