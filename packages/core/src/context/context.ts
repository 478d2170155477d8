import { noUsage, type Usage } from "../base/usage.ts";
import type { Settings } from "../settings/settings.ts";
import { Span } from "../trace/span.ts";
import type { Observer } from "./events.ts";
import type { Session } from "./session.ts";

/** What all work is handed as it runs. A wrapper changes a copy of it for what is inside. */
export interface Context {
  settings: Settings;
  signal: AbortSignal;
  /** Where in the trace the work is. */
  span: Span;
  /** Tells each feature around the work what has happened, the innermost first. */
  emit: Observer;
  session: Session;
  root: RootRun;
  /** How many tools and checks the work is inside of. What is said there is not the run's answer. */
  toolDepth: number;
  /** What features keep for the work inside them. Each has a {@link ContextKey} to its own. */
  values: Readonly<Record<symbol, unknown>>;
}

/** The run that is inside no other. */
export interface RootRun {
  usage: Usage;
  hasSucceeded: boolean;
  /** The runs inside it that have not ended. */
  inside: Set<Promise<unknown>>;
  /** How many writes have started in it. */
  writes: number;
  /** The `uid` of each stored call that it has made or been told of. */
  storedCalls?: Set<string>;
}

/** The context of work that is inside no other. */
export function rootContext(
  settings: Settings,
  session: Session,
  signal: AbortSignal,
  usage = noUsage(),
): Context {
  return {
    settings,
    signal,
    span: Span.root(),
    emit: (event) => session.observe(event),
    session,
    root: { usage, hasSucceeded: false, inside: new Set(), writes: 0 },
    toolDepth: 0,
    values: {},
  };
}

/** A context whose events go to `observer`, and then to the features further out. */
export function observed(context: Context, observer: Observer): Context {
  const outer = context.emit;
  return {
    ...context,
    emit(event) {
      observer(event);
      outer(event);
    },
  };
}

/** Lets a feature hand a value to the work inside it, with no other feature knowing of it. */
export class ContextKey<Value> {
  readonly #symbol: symbol;

  constructor(description: string) {
    this.#symbol = Symbol(description);
  }

  get({ values }: Context): Value | undefined {
    return values[this.#symbol] as Value | undefined;
  }

  /** A copy of the context that has this value. */
  set(context: Context, value: Value | undefined): Context {
    if (this.get(context) === value) return context;
    return { ...context, values: { ...context.values, [this.#symbol]: value } };
  }
}
