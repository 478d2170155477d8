import { ProvisoError } from "../base/errors.ts";
import { isRecord } from "../base/type-guards.ts";
import { anyStage, hidesSteps, type Stage } from "../stages/stage.ts";
import type { Span } from "../trace/span.ts";
import type { TraceEvent } from "../trace/trace-events.ts";

/**
 * The same stage, which calls `onFailure` if it gives a value only because `settled` caught a failure. The value
 * shows that in `retry(settled(x))`. In `pipe(settled(x), save)` only the stage's events do.
 */
export function watchingSettled(stage: Stage, onFailure: (message: string, span: Span) => void): Stage {
  const { plan } = stage;
  return {
    plan,
    async execute(input, context) {
      const { span } = context;
      const mayHideFailure =
        plan.kind !== "settled" && anyStage(plan, (inner) => inner.kind === "settled" || hidesSteps(inner));
      const caught = mayHideFailure ? new CaughtFailures(span.id, plan.kind) : undefined;
      const own = caught ? { ...context, span: span.tap((event) => caught.note(event)) } : context;
      const value = await stage.execute(input, own);
      const message = failureIn(value, caught?.first);
      if (message !== undefined) onFailure(message, span);
      return value;
    },
  };
}

/** A value that is what `settled` gives has the last word. For any other, the failure that was `caught` counts. */
function failureIn(value: unknown, caught: string | undefined): string | undefined {
  if (!isRecord(value)) return caught;
  // A getter of the user's must not run.
  const field = (name: string): unknown => Object.getOwnPropertyDescriptor(value, name)?.value;
  if (field("ok") === true && Object.hasOwn(value, "value")) return undefined;
  const error = field("ok") === false && field("error");
  return error instanceof ProvisoError ? error.message : caught;
}

/** The failures that `settled` stages have caught inside one span. */
class CaughtFailures {
  readonly #spans = new Map<number, { kind: string; parent?: number }>();
  /** Each with the spans around it, the innermost first. */
  #caught: { message: string; around: number[] }[] = [];

  constructor(span: number, kind: string) {
    this.#spans.set(span, { kind });
  }

  get first(): string | undefined {
    return this.#caught[0]?.message;
  }

  note(event: TraceEvent): void {
    const { span, parent } = event;
    if (event.type === "stage_start") this.#spans.set(span, { kind: event.kind, parent });
    // What went wrong in an attempt no longer counts once another attempt starts.
    else if (event.type === "retry")
      this.#caught = this.#caught.filter(({ around }) => !around.includes(span));
    else if (event.type === "stage_end" && event.error && this.#spans.get(parent)?.kind === "settled") {
      const around = this.#around(parent);
      // An inner `each` counts its own failures, and those in a tool, whose span is not kept here, are the tool's.
      if (around.every((id) => this.#spans.has(id) && this.#spans.get(id)?.kind !== "each"))
        this.#caught.push({ message: event.error, around });
    }
  }

  #around(span: number | undefined): number[] {
    return span === undefined ? [] : [span, ...this.#around(this.#spans.get(span)?.parent)];
  }
}
