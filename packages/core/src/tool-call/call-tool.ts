import { asProvisoError, messageOf } from "../base/errors.ts";
import { pack, unpack } from "../base/lossless.ts";
import { type MaybeAsync, thenIfAsync } from "../base/maybe-async.ts";
import { nearest } from "../base/options.ts";
import type { Context } from "../context/context.ts";
import { durably, type Operation, type OperationLog } from "../context/durable.ts";
import type { CallRecord } from "../context/events.ts";
import { violationEvent } from "../contracts/evaluate.ts";
import { callHooks } from "../guards/hooks.ts";
import { exhausted } from "../guards/meters.ts";
import type { ToolCallPart } from "../model/message.ts";
import { trustedTexts } from "../provenance/origins.ts";
import { type Scrub, scrubJson, scrubText } from "../redaction/redact.ts";
import { brief } from "../schema/to-json.ts";
import { isForbidden } from "../settings/policy.ts";
import type { Tool } from "../tools/offer.ts";
import { invoke } from "./invoke.ts";
import { failed, neverStarted, type Outcome, ownWordsOf } from "./outcome.ts";
import { forModel } from "./result.ts";
import { settledCall } from "./settled.ts";
import { ToolCall } from "./tool-call.ts";

type Tools = ReadonlyMap<string, Tool>;

/**
 * The one path that every tool call takes. It gives an outcome whatever happens.
 * @param needsValue The caller is a program, which a journal must be able to give the value again.
 */
export async function callTool(
  call: ToolCallPart,
  tools: Tools,
  context: Context,
  needsValue = false,
): Promise<Outcome> {
  const made = new ToolOperation(call, tools, needsValue);
  try {
    return await durably(made, context);
  } catch (error) {
    return neverStarted(call.name, asProvisoError(error));
  }
}

/** Gives a call its span in the trace. */
export async function traceCall(
  { id: callId, name, arguments: args }: ToolCallPart,
  context: Context,
  work: (context: Context) => MaybeAsync<Outcome>,
): Promise<Outcome> {
  const span = context.span.open({ type: "tool_start", callId, name, arguments: args });
  const outcome = await span.enter(() => work({ ...context, span }));
  outcome.own = ownWordsOf(outcome);
  const { ok, text, breach } = outcome;
  if (breach) span.emit(violationEvent(breach));
  if (outcome.degraded)
    span.emit({ type: "guard", rule: "degraded", message: `Only reads are allowed after ${name}.` });
  span.emit({
    type: "tool_end",
    callId,
    name,
    ok,
    text,
    error: outcome.error === undefined ? undefined : messageOf(outcome.error),
  });
  return outcome;
}

/** A call with its budget, hooks and trace, in the form that a journal can keep. */
export class ToolOperation implements Operation<Outcome> {
  readonly kind = "tool";
  readonly name: string;
  readonly arguments: unknown;
  readonly writer: Tool | undefined;
  readonly isRepeatable: boolean;
  readonly isReentered: boolean;
  readonly tool: Tool | undefined;
  #made: ToolCall | undefined;

  constructor(
    readonly call: ToolCallPart,
    private readonly tools: Tools,
    private readonly needsValue: boolean,
  ) {
    const tool = tools.get(call.name);
    this.tool = tool;
    this.name = call.name;
    this.arguments = call.arguments;
    this.writer = tool?.options.effect === "read" ? undefined : tool;
    // An agent's own steps are in the journal, so it can be entered again.
    this.isReentered = !!tool?.isAgent && !tool.options.effect;
    this.isRepeatable = !!tool?.options.idempotent || this.isReentered;
  }

  identity(callId = this.call.id) {
    // A model's id for the call is in the journal, and a program's is new each time.
    return [this.arguments, this.tool?.boundKey, this.needsValue ? null : callId];
  }

  progress() {
    return this.#made?.progress ?? "none";
  }

  stopIn({ stop }: Outcome) {
    return stop;
  }

  perform(outer: Context, log?: OperationLog): Promise<Outcome> {
    return traceCall(this.call, outer, async (context) => {
      const stop = exhausted(context, "tool");
      if (stop) return failed(`${this.name} did not run. ${stop.message}`, { stop });
      context.emit({ type: "usage", usage: { toolCalls: 1 } });
      const hasHooks = context.settings.hooks.length > 0;
      const info = { id: this.call.id, name: this.name, arguments: this.arguments };
      let outcome: Outcome | undefined;
      try {
        if (hasHooks) await callHooks(context, "beforeTool", info);
        outcome = await this.#invoke(context, log);
        const { ok, text, value } = outcome;
        if (hasHooks && !context.signal.aborted)
          await callHooks(context, "afterTool", info, { ok, text, value });
        return outcome;
      } catch (error) {
        const stop = asProvisoError(error);
        return outcome ? { ...outcome, stop } : neverStarted(this.name, stop);
      }
    });
  }

  #invoke(context: Context, log: OperationLog | undefined): MaybeAsync<Outcome> {
    const tool = this.tool;
    if (!tool) {
      const shown = [...this.tools].filter(([, each]) => !isForbidden(context.settings.policies, each));
      const names = nearest(
        String(this.name),
        shown.map(([name]) => name),
      )
        .slice(0, 5)
        .join(", ");
      const advice = names ? `The nearest are: ${names}.` : "Answer without tools.";
      return failed(`There is no tool "${brief(String(this.name))}". ${advice}`);
    }
    const made = new ToolCall(tool, this.call, context, log);
    this.#made = made;
    return thenIfAsync(invoke(made), (outcome) => {
      const ran = made.progress !== "none";
      if (log?.wasCutOff && !ran)
        outcome.text += "\nAn earlier try of it was cut off, and may have taken effect.";
      return this.#finish(tool, outcome, context, { ran, ...made.record });
    });
  }

  /** Tells the run of the call, and words its outcome for the model. */
  #finish(tool: Tool, outcome: Outcome, context: Context, record: Partial<CallRecord>): Outcome {
    const { ok, degraded } = outcome;
    const { ran } = record;
    // An error's message can quote the outside too.
    const untrusted = outcome.untrusted || (ran && tool.options.untrusted);
    const { id, name, arguments: args } = this.call;
    const { caller } = context.settings;
    const call: CallRecord = {
      id,
      name,
      baseName: tool.name,
      arguments: args,
      ok,
      caller: caller?.identity,
      ran,
      untrusted,
      degraded,
    };
    if (caller?.tenant) call.tenant = caller.tenant;
    if (ok) call.result = outcome.result;
    if (tool.options.effect === "read") call.isRead = true;
    Object.assign(call, record);
    context.emit({ type: "call_ended", call });
    outcome.untrusted = untrusted;
    if (ok && call.untrustedAt) outcome.trusted = trustedTexts(outcome.json, call.untrustedAt);
    // The limit decides how much of a long result the model sees.
    const [own, limit] = [ownWordsOf(outcome), context.settings.limits.maxResultChars];
    outcome.own = own.length > limit ? `${limit} ${own}` : own;
    outcome.text = forModel(outcome, context.settings);
    return outcome;
  }

  async save({ ok, text, files, untrusted, trusted, value, json }: Outcome) {
    const own = this.needsValue && { json, value: await pack(value, `The result of ${this.name}`) };
    return { ok, text, files, untrusted, trusted, ...own };
  }

  async load(saved: unknown, stop: Outcome["stop"]): Promise<Outcome> {
    const outcome = saved as Outcome;
    return { ...outcome, value: outcome.value && (await unpack(outcome.value)), stop };
  }

  scrubbed(outcome: Outcome, scrub: Scrub): Outcome {
    return {
      ...scrubText(outcome, scrub),
      ...("json" in outcome && { json: scrubJson(outcome.json, scrub) }),
    };
  }

  async settled(result: unknown, context: Context, key: string | undefined): Promise<Outcome> {
    const tool = this.tool as Tool;
    const { outcome, record } = await settledCall(tool, this.call, result, context);
    // Its idempotency key is spent, or the service would take the next such call for a repeat of this one.
    return this.#finish(tool, outcome, context, { ...record, key, ran: true });
  }
}
