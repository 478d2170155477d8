import { checkOptions, is } from "../base/options.ts";
import { EventStream } from "../stream/event-stream.ts";
import type { RunEvent } from "../stream/run-events.ts";
import type { Work } from "./call.ts";
import { Execution } from "./execution.ts";
import type { Inferring, InputCheck } from "./needed-input.ts";
import type { RunOptions } from "./prepare.ts";
import { RESPONSE_RULES, type ResponseOptions, responseOf } from "./response.ts";
import { type RunResult, valueOrThrow } from "./run-result.ts";
import { type TextOptions, textOf } from "./text.ts";

/** A run under way. Await it for its result. Iterate it for its events; leaving the loop early cancels it. */
export interface Run<T> extends Promise<RunResult<T>>, AsyncIterable<RunEvent> {
  /** Only the text, as it is written. It throws if the run fails. */
  text(options?: TextOptions): AsyncIterable<string>;
  /** Server-sent events, for a route handler. */
  toResponse(options?: ResponseOptions): Response;
  /** Gives `listener` each event, from the first. Gives the function that stops that, and leaves the run going. */
  subscribe(listener: (event: RunEvent) => void): () => void;
}

/** Starts a call. It never rejects: a failure is a result with `ok: false` and a stop reason. */
export function run<
  T,
  Input,
  Needed extends {} = never,
  Given extends keyof RunOptions = never,
  Options = unknown,
>(
  call: Work<T, Input> & Inferring<Needed, Work<unknown, Needed>> & InputCheck<Needed, Given, Options>,
  options?: RunOptions<NoInfer<Input>> & { [Key in Given]?: unknown } & Inferring<Options>,
): Run<T>;
export function run<T>(call: Work<T, never>, options: RunOptions = {}): Run<T> {
  const stream = new EventStream();
  const execution = new Execution(call, options, { stream });
  const result = execution.start() as Promise<RunResult<T>>;
  return Object.assign(result, {
    [Symbol.asyncIterator]: () => stream.read(),
    text(own: TextOptions = {}) {
      checkOptions("text", own, { onDiscard: is.function });
      return textOf(stream.read(), result, own);
    },
    toResponse(own: ResponseOptions = {}) {
      checkOptions("toResponse", own, RESPONSE_RULES);
      return responseOf(stream, result, own);
    },
    subscribe: (listener: (event: RunEvent) => void) =>
      stream.listen((event) => execution.reporter.oversee("A subscriber", () => listener(event))),
  });
}

/** Runs a call and gives its value, or throws a `ProvisoError` that has the stop reason. */
export function resolve<
  T,
  Input,
  Needed extends {} = never,
  Given extends keyof RunOptions = never,
  Options = unknown,
>(
  call: Work<T, Input> & Inferring<Needed, Work<unknown, Needed>> & InputCheck<Needed, Given, Options>,
  options?: RunOptions<NoInfer<Input>> & { [Key in Given]?: unknown } & Inferring<Options>,
): Promise<T>;
export async function resolve<T>(call: Work<T, never>, options: RunOptions = {}): Promise<T> {
  return valueOrThrow(await new Execution(call, options).start()) as T;
}
