import { ProvisoError } from "../base/errors.ts";
import type { Context } from "../context/context.ts";
import type { ToolCallPart } from "../model/message.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import type { Outcome } from "../tool-call/outcome.ts";
import type { Tool } from "../tools/offer.ts";

/** Notices a model that is going round in circles within one step. */
export class Repeats {
  /** For each way of failing, the turns in which it has happened. */
  #failures: Map<string, number> | undefined;
  /** The result of each read since anything was last changed. */
  #reads: Map<string, string> | undefined;

  constructor(
    private readonly tools: ReadonlyMap<string, Tool>,
    private readonly context: Context,
  ) {}

  /** The outcome, with a nudge if it is of a read that has given just this before. */
  nudged({ name, arguments: sent }: ToolCallPart, outcome: Outcome): Outcome {
    if (!outcome.ok || outcome.files) return outcome;
    if (this.tools.get(name)?.options.effect !== "read") {
      this.forgetReads();
      return outcome;
    }
    const call = name + JSON.stringify(sent);
    this.#reads ??= new Map();
    const isRepeat = this.#reads.get(call) === outcome.text;
    this.#reads.set(call, outcome.text);
    if (!isRepeat) return outcome;
    const message = `You have already made this call of ${name} and had this same result. Use it, or try something else.`;
    this.context.span.emit({ type: "guard", rule: "repeat", message });
    return { ...outcome, text: `${outcome.text}\n\n[${message}]` };
  }

  /** Earlier results may have left the transcript, so the model has reason to read them again. */
  forgetReads(): void {
    this.#reads = undefined;
  }

  /** Throws if one of a turn's calls has now failed the same way too often. */
  stopIfStuck(calls: ToolCallPart[], outcomes: Outcome[]): void {
    if (outcomes.every(({ ok }) => ok)) return;
    this.#failures ??= new Map();
    const thisTurn = new Set<string>();
    for (const [index, { name, arguments: sent }] of calls.entries()) {
      const outcome = outcomes[index];
      if (!outcome || outcome.ok) continue;
      const failure = fingerprint([name, sent, outcome.text]);
      if (thisTurn.has(failure)) continue;
      thisTurn.add(failure);
      const count = (this.#failures.get(failure) ?? 0) + 1;
      this.#failures.set(failure, count);
      if (count > this.context.settings.limits.maxRepeats)
        throw new ProvisoError(
          "stuck",
          `The model made the same failing call of ${name} in ${count} turns: ${outcome.text}`,
        );
    }
  }
}
