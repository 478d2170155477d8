import { isPending, type MaybeAsync } from "../base/maybe-async.ts";
import type { Context } from "../context/context.ts";
import type { BodyProgress, OperationLog } from "../context/durable.ts";
import { type CallRecord, type Observer, whoseIn } from "../context/events.ts";
import { JOBS } from "../context/jobs.ts";
import type { Contract } from "../contracts/contract.ts";
import type { Refusal } from "../guards/write-refusal.ts";
import type { ToolCallPart } from "../model/message.ts";
import { RETRY_MEMORY } from "../retry/memory.ts";
import { SPARE_KEYS } from "../retry/spare-keys.ts";
import type { Tool } from "../tools/offer.ts";
import { failed, type Outcome } from "./outcome.ts";
import { restorer } from "./restorer.ts";
import { ToolTimer } from "./timer.ts";

/** One step on a call's path. It gives the call's outcome, or nothing to let the call go on. */
export type Phase = (call: ToolCall) => MaybeAsync<Outcome | undefined>;

/** One call of a tool that exists: what its phases share. Each phase keeps the rest of its state to itself. */
export class ToolCall {
  readonly id: string;
  readonly name: string;
  /** The arguments as they came. */
  readonly sent: unknown;
  readonly unquoted: ToolCallPart["unquoted"];
  /** The arguments, once they are repaired and valid: as one value, and as the method takes them. */
  input: unknown;
  args: unknown[] = [];
  progress: BodyProgress = "none";
  wasApproved = false;
  /** How often it has waited between phases. Other work may have run each time. */
  waits = 0;
  /** The tool's postconditions, with what they have seen of the state before the body. */
  postconditions: readonly Contract[];
  /** Settles when a body that is async ends, even if the call has been given up on. */
  running: Promise<unknown> | undefined;
  /** What the body gave, if it has returned. */
  returned: { value: unknown; isImmediate: boolean } | undefined;
  /** What phases add to the session's record of the call. */
  readonly record: Partial<CallRecord> = {};
  /** Its signal fires at the tool's timeout, and with the run's. */
  readonly timer: ToolTimer;
  readonly #held: ((outcome?: Outcome) => void)[] = [];
  /** What earlier phases have asked to have checked at the last moment before the body. */
  readonly lastChecks: Phase[] = [];
  #restore: (() => void) | undefined;
  readonly #amendments: ((outcome: Outcome) => void)[] = [];
  readonly #endListeners: ((outcome: Outcome) => void)[] = [];
  readonly #observers: Observer[] = [];

  /** @param journal Its place in a durable run's journal. */
  constructor(
    readonly tool: Tool,
    { id, name, arguments: sent, unquoted }: ToolCallPart,
    readonly context: Context,
    readonly journal: OperationLog | undefined,
  ) {
    this.id = id;
    this.name = name;
    this.sent = sent;
    this.postconditions = tool.postconditions;
    this.unquoted = unquoted;
    this.timer = new ToolTimer(name, tool.options.timeout, context.signal);
    this.record.key = journal?.idempotencyKey;
    if (this.record.key) context.session.keys.reserve(this.record.key);
  }

  /** It is made only if it is asked for. */
  idempotencyKey(): string {
    this.record.key ??= this.#newKey();
    return this.record.key;
  }

  #newKey(): string {
    const { context, name, sent, tool } = this;
    const { session, settings } = context;
    const spare =
      tool.options.idempotent &&
      SPARE_KEYS.get(context)?.take({ name, arguments: sent, ...whoseIn(settings) }, JOBS.get(context) ?? []);
    if (spare) session.keys.reserve(spare);
    return spare || session.takeKey(whoseIn(settings), [name, sent, tool.boundKey]);
  }

  /**
   * Call it before giving the arguments to a predicate or the like. It gives the function that undoes what such code
   * has done to them, so that every check, the approver and the body see the same.
   */
  protectArguments(): () => void {
    this.#restore ??= restorer(this.args, Object.values(this.tool.bound));
    return this.#restore;
  }

  /** Notes something that keeps other calls waiting. It is released when this one ends, or waits for a person. */
  hold(release: (outcome?: Outcome) => void): void {
    this.#held.push(release);
  }

  release(outcome?: Outcome): void {
    this.lastChecks.length = 0;
    for (const release of this.#held.splice(0)) release(outcome);
  }

  /** Lets `amend` change the outcome, however the call ends, before anything acts on it. */
  beforeEnd(amend: (outcome: Outcome) => void): void {
    this.#amendments.push(amend);
  }

  /** Has `listener` told of the outcome, however the call ends. */
  onEnd(listener: (outcome: Outcome) => void): void {
    this.#endListeners.push(listener);
  }

  end(outcome: Outcome): void {
    this.timer.end();
    for (const amend of this.#amendments) amend(outcome);
    this.release(outcome);
    for (const listener of this.#endListeners) listener(outcome);
  }

  /** Has `observer` told of what happens inside the call, as in the steps that its body awaits. */
  observeInside(observer: Observer): void {
    this.#observers.push(observer);
  }

  /** The context of its predicates and its body. Steps there are a part of this call, and are not the agent's. */
  innerContext(): Context {
    const { settings, toolDepth, emit } = this.context;
    return {
      ...RETRY_MEMORY.set(this.context, undefined),
      settings: settings.agent ? { ...settings, agent: undefined } : settings,
      signal: this.timer.signal,
      toolDepth: toolDepth + 1,
      emit: (event) => {
        for (const observer of this.#observers) observer(event);
        emit(event);
      },
    };
  }

  /** The outcome of a call that a guard has kept from running. */
  refuse({ rule, why }: Refusal): Outcome {
    const message = `${this.name} did not run: ${why}`;
    this.context.span.emit({ type: "guard", rule, message });
    this.context.emit({ type: "call_refused", by: "guard", effect: this.tool.options.effect });
    return failed(message);
  }
}

/** Runs phases in order, until one gives an outcome. No other work can come between two that do not wait. */
export function runPhases(phases: readonly Phase[], call: ToolCall, from = 0): ReturnType<Phase> {
  for (let at = from; at < phases.length; at++) {
    const outcome = (phases[at] as Phase)(call);
    if (isPending(outcome)) {
      call.waits++;
      return outcome.then((later) => later ?? runPhases(phases, call, at + 1));
    }
    if (outcome) return outcome;
  }
  return undefined;
}
