import { asProvisoError } from "../base/errors.ts";
import { isPending, type MaybeAsync } from "../base/maybe-async.ts";
import { ambient, type RunningCode, type Subject } from "../context/ambient.ts";
import { type Context, observed } from "../context/context.ts";
import { OwnCall } from "../context/current-call.ts";
import type { BodyProgress } from "../context/durable.ts";
import type { ContextEvent } from "../context/events.ts";
import { whoseIn } from "../context/events.ts";
import { discountArguments } from "../provenance/model-text.ts";
import type { Tool } from "../tools/offer.ts";
import { failed, type Outcome } from "./outcome.ts";
import { PHASES } from "./phases.ts";
import { runPhases, type ToolCall } from "./tool-call.ts";

const STATES: Record<BodyProgress, string> = {
  none: "It did not run.",
  started: "Its outcome is unknown: it may still take effect, so check before calling it again.",
  ended: "It did run.",
};

/** Takes a call through its phases. It gives an outcome by the timeout or an abort, whether or not the tool heeds them. */
export function invoke(call: ToolCall, phases = PHASES): MaybeAsync<Outcome> {
  const { context, timer } = call;
  const code = new CodeInCall(call);
  const current = new OwnCall(call, context.session.historyOf(whoseIn(context.settings)));
  const subject: Subject = { named: () => call.record, shape: () => shapeOfInput(call.tool) };
  const inside = { code, call: current, subject, lock: ambient.getStore()?.lock };
  let outcome: MaybeAsync<Outcome>;
  try {
    timer.stopIfAborted();
    // The last phase always gives an outcome.
    outcome = ambient.run(inside, runPhases, phases, call) as MaybeAsync<Outcome>;
    if (!isPending(outcome)) timer.stopIfAborted();
  } catch (error) {
    return cutOff(call, code, error);
  }
  if (!isPending(outcome)) return end(call, code, outcome);
  return timer.watch(outcome).then(
    (later) => end(call, code, later),
    (error) => cutOff(call, code, error),
  );
}

/** A call's predicates and its body. Most await no steps, so their context is made only if it is asked for. */
class CodeInCall implements RunningCode {
  readonly nested = new Set<Promise<unknown>>();
  stop: RunningCode["stop"];
  rejectedWrites: string[] | undefined;
  /** The writes that the steps inside it have started. */
  writes: string[] | undefined;
  #context: Context | undefined;

  constructor(private readonly call: ToolCall) {}

  get context(): Context {
    this.#context ??= observed(this.call.innerContext(), (event) => this.#observe(event));
    return this.#context;
  }

  #observe(event: ContextEvent): void {
    const { call } = this;
    if (event.type === "write_started") {
      this.writes ??= [];
      this.writes.push(event.writer.spec.name);
    } else if (event.type === "said") discountArguments(event.said, call.sent);
    else if (event.type === "untrusted_passed_on") call.record.untrustedAt = [""];
    else if (event.type === "degraded")
      call.beforeEnd((outcome) => Object.assign(outcome, { degraded: true }));
  }
}

async function cutOff(call: ToolCall, code: CodeInCall, error: unknown): Promise<Outcome> {
  const { context, timer } = call;
  const state = STATES[call.progress];
  const outcome =
    timer.isAborted && !context.signal.aborted
      ? failed(`${timer.lateMessage} ${state}`)
      : failed(`The run stopped during ${call.name}. ${state}`, { stop: asProvisoError(error) });
  if (timer.isAborted) await Promise.all(code.nested);
  return end(call, code, outcome);
}

function end(call: ToolCall, { stop, writes, rejectedWrites }: CodeInCall, outcome: Outcome): Outcome {
  outcome.stop ??= stop;
  const ran = outcome.ok ? [] : [...new Set([...(writes ?? []), ...(rejectedWrites ?? [])])];
  if (ran.length > 0)
    outcome.text += `\nBefore it failed it ran ${ran.join(", ")}, so check before calling it again.`;
  call.end(outcome);
  return outcome;
}

function shapeOfInput({ input, bound }: Tool): ReturnType<Subject["shape"]> {
  return { schema: input.json, bound: Object.keys(bound) };
}
