import { ProvisoError } from "../base/errors.ts";
import { ambient, codeToJoin, type RunningCode } from "../context/ambient.ts";
import { IS_JOURNALED, JOURNAL } from "../context/durable.ts";
import { countWrite } from "../context/start-write.ts";
import { warn } from "../context/warn.ts";
import { degradedRefusal, operatorRefusal } from "../guards/write-refusal.ts";
import type { Breach } from "./contract.ts";
import type { Method } from "./declarations.ts";
import { type Received, received } from "./defaults.ts";
import { type Duties, signatureFor } from "./duties.ts";
import { violationEvent } from "./evaluate.ts";
import { byName, type SubjectWithDefaults } from "./named-arguments.ts";

// What is added when a run's own code, such as a tool's body, calls a decorated method. That call is the author's, so
// approval, `deny` and `maxCalls` do not apply to it.

/** Makes such a call, unless it is a write and the run allows none. */
export function callInRun(call: Method, duties: Duties, self: unknown, ...args: unknown[]): unknown {
  const around = ambient.getStore();
  const code = codeToJoin();
  if (code && duties.options?.effect === "write") checkWrite(code, !!around?.call, duties.origin);
  return ambient.run({ ...around, subject: subjectOf(duties, self, args) }, () => call.apply(self, args));
}

function checkWrite({ context, stop }: RunningCode, isInTool: boolean, origin: string): void {
  if (stop) throw stop;
  // A tool that has been let start may finish, or undo, its work, though the run has been degraded since.
  const refusal = (isInTool ? undefined : degradedRefusal(context)) ?? operatorRefusal(context);
  if (refusal) {
    const message = `${origin} did not run: ${refusal.why}`;
    context.span.emit({ type: "guard", rule: refusal.rule, message });
    context.emit({ type: "call_refused", by: "guard", effect: "write" });
    throw new ProvisoError("aborted", message);
  }
  countWrite(context);
  if (JOURNAL.get(context) && !IS_JOURNALED.get(context))
    warn(
      `${origin} is a write that plain code called, so it will run again if this run is resumed. Call it in a task with effect: "write".`,
      context,
    );
}

function subjectOf(duties: Duties, self: unknown, given: unknown[]): SubjectWithDefaults {
  let call: Received | undefined;
  const withDefaults = () => {
    call ??= received(duties.parameters(), self, given);
    return call;
  };
  return {
    origin: duties.origin,
    received: withDefaults,
    named() {
      const { args } = withDefaults();
      const { parameters, lone } = signatureFor(duties);
      if (lone) return { input: { ...(args[0] as object) }, parameter: parameters[0]?.name };
      return { input: byName(parameters, args) };
    },
    shape() {
      const { parameters, lone, input, partialInput } = signatureFor(duties);
      const schema = input ?? partialInput ?? {};
      const names = lone ? [] : parameters.map(({ name }) => name);
      const unread = names.filter((name) => !Object.hasOwn(schema.properties ?? {}, name));
      return { schema, bound: duties.options?.bound ?? [], unread };
    },
  };
}

/** Tells the run, if there is one, of a breach in such a call. Its `onViolation` holds though the code catches it. */
export function reportToRun(breach: Breach, hasRun: boolean, { origin, options }: Duties): void {
  const code = codeToJoin();
  if (!code) return;
  const { context } = code;
  context.span.emit(violationEvent(breach, origin));
  if (!hasRun) {
    context.emit({ type: "call_refused", by: "precondition", effect: options?.effect });
    return;
  }
  if (options?.effect !== "read") code.rejectedWrites = [...(code.rejectedWrites ?? []), origin];
  applyOnViolation(breach, origin);
}

/** Stops the run, or leaves it only reads, if the postcondition that was broken says so. */
export function applyOnViolation(breach: Breach, origin: string): void {
  const code = codeToJoin();
  if (!code) return;
  const { onViolation } = breach.contract;
  if (onViolation === "stop") code.stop ??= invalidResult(origin, `Postcondition failed: ${breach.message}`);
  if (onViolation === "read-only") code.context.emit({ type: "degraded" });
}

/** What a run ends with when a result breaks a rule whose `onViolation` is `"stop"`. */
export function invalidResult(origin: string, why: string): ProvisoError {
  return new ProvisoError("invalid_tool_output", `${origin}: ${why}`, { retryable: false });
}
