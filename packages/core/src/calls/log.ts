import { childSignal } from "../base/abort.ts";
import { callbackFailure } from "../base/errors.ts";
import { checkOption } from "../base/options.ts";
import { isThenable } from "../base/type-guards.ts";
import { type Call, defineCall, type Work } from "../run/call.ts";
import { compilerOf } from "../run/compile.ts";
import { brief } from "../schema/to-json.ts";
import { planAround, runStage, wrapperStage } from "../stages/stage.ts";
import { caption } from "../trace/caption.ts";
import type { TraceEvent } from "../trace/trace-events.ts";

/** A function of each line and its event, or anything with an `info` method, such as `console` or pino. */
export type Logger = ((line: string, event: TraceEvent) => void) | { info(line: string): unknown };

/** Logs a line for each thing that happens inside a call. By default it writes to stderr. */
export function log<T, Input = unknown>(
  call: Work<T, Input>,
  logger: Logger = (line) => console.error(line),
): Call<T, Input> {
  const compile = compilerOf("log", call);
  checkOption("log", "the logger", logger, [
    "a function, or an object with an info method",
    (value) => typeof value === "function" || typeof Object(value).info === "function",
  ]);
  const write = typeof logger === "function" ? logger : (line: string) => logger.info(line);

  return defineCall(async (settings, problems) => {
    const inner = await compile(settings, problems);
    return wrapperStage(planAround({ kind: "log" }, [inner]), inner, async (input, context) => {
      const { signal, abort, release } = childSignal(context.signal);
      const opened = new Map<number, string>();
      let failure: Error | undefined;
      let isOver = false;
      const fail = (error: unknown) => {
        if (failure) return;
        failure = callbackFailure("The logger", error);
        // Too late to end the work with, it must still be seen.
        if (isOver) process.emitWarning(failure.message, "ProvisoWarning");
        else abort(failure);
      };
      const span = context.span.tap((event) => {
        let line = caption(event, (text) => brief(text, 200));
        if (event.type.endsWith("_start")) opened.set(event.span, brief(line));
        if (event.type.endsWith("_end")) {
          line = `${opened.get(event.span)} → ${line || "done"}`;
          opened.delete(event.span);
        }
        try {
          const pending: unknown = write(line, event);
          if (isThenable(pending)) pending.then(undefined, fail);
        } catch (error) {
          // Thrown from here, it could come between a tool and the record of its result.
          fail(error);
        }
      });
      const value = await runStage(inner, input, { ...context, signal, span }).finally(() => {
        isOver = true;
        release();
      });
      if (failure) throw failure;
      return value;
    });
  });
}
