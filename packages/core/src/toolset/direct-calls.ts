import { abortable, childSignal } from "../base/abort.ts";
import { Halt } from "../base/errors.ts";
import { checkOptions, given, is } from "../base/options.ts";
import { codeToJoin, currentCall, currentSettings } from "../context/ambient.ts";
import { type Context, rootContext } from "../context/context.ts";
import { Session } from "../context/session.ts";
import { unknownPrerequisites, warnOfPrerequisites } from "../contracts/called.ts";
import type { Attachment } from "../model/attachment.ts";
import { RETRY_MEMORY, recording } from "../retry/memory.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { storable } from "../schema/json-text.ts";
import type { Approver } from "../settings/approver.ts";
import { type Caller, isCaller } from "../settings/caller.ts";
import { override } from "../settings/settings.ts";
import { AWAITED } from "../stages/awaited.ts";
import { callTool } from "../tool-call/call-tool.ts";
import type { Outcome } from "../tool-call/outcome.ts";
import { TurnOrder } from "../tool-call/turn-order.ts";
import { mockedTools } from "../tools/mocked-tools.ts";
import type { Tool } from "../tools/offer.ts";

/** How a call went. */
export interface ToolResult {
  ok: boolean;
  /** What to send to the model: the result, or what to correct. */
  text: string;
  /** What the tool returned, if `ok`. */
  value?: unknown;
  /** The value as JSON, with only the properties that its type declares. */
  json?: unknown;
  /** The images and PDFs in the value. `text` has a numbered mark for each. */
  files?: Attachment[];
  /** Set if a step would end here, such as by `onError: "stop"`. */
  stopReason?: string;
}

/** What `toolset.call` takes. */
export interface CallOptions {
  signal?: AbortSignal;
  approve?: Approver;
  /** On whose behalf the call is made. The calls of each caller count as a run of their own. */
  caller?: Caller;
}

/** A toolset may serve a process for months, so what it remembers is bounded. */
const MAX_CALLERS = 10_000;
const DETAILED_CALLS = 1000;

interface CallerState {
  session: Session;
  order: TurnOrder;
}

/** The calls that a program makes of one toolset. */
export class DirectCalls {
  /** The calls under way. */
  readonly #callIds = new Set<string>();
  /** By identity, the one that called longest ago first. */
  readonly #callers = new Map<string | undefined, CallerState>();

  readonly #needsOtherTools: boolean;

  constructor(private readonly tools: ReadonlyMap<string, Tool>) {
    this.#needsOtherTools = unknownPrerequisites(tools.values()).length > 0;
  }

  async call(name: string, args: unknown, options: CallOptions): Promise<ToolResult> {
    checkOptions("toolset.call", options, { signal: is.signal, approve: is.function, caller: isCaller });
    const code = codeToJoin();
    if (code?.stop) throw code.stop;
    const [outer, enclosing] = [code?.context, currentCall()];
    const { signal, release } = childSignal(outer?.signal, options.signal);
    const settings = override(currentSettings(), { approve: options.approve, caller: options.caller });
    const own = this.#stateOf(settings.caller?.identity);
    const context = outer
      ? { ...outer, settings, signal }
      : AWAITED.set(rootContext(settings, own.session, signal), [new Map()]);
    if (this.#needsOtherTools) warnOfPrerequisites(this.tools, context, name);
    const call = { type: "tool_call", id: crypto.randomUUID(), name, arguments: storable(args) } as const;
    // A tool that calls its own toolset already has its turn, and would wait for itself.
    const order = enclosing && this.#callIds.has(enclosing.id) ? new TurnOrder() : own.order;
    this.#callIds.add(call.id);
    const tools = mockedTools(this.tools, settings.toolMocks);
    const work = (inner: Context) => callTool(call, tools, inner, true);
    let pending: Promise<Outcome> | undefined;
    const start = () => (pending ??= onceAcrossAttempts([name, args, tools.get(name)?.bound], context, work));
    // Aborted while it waits its turn, it starts at once, only to find that it must not run.
    const { ok, text, value, json, files, stop } = await abortable(signal, () =>
      order.run(tools.get(name), start, () => context.emit({ type: "waiting" })),
    ).catch(start);
    this.#callIds.delete(call.id);
    release();
    if (outer && stop instanceof Halt) throw stop;
    return {
      ok,
      text,
      ...(ok && { value, ...given({ json, files }) }),
      ...(stop && { stopReason: stop.stopReason }),
    };
  }

  #stateOf(caller: string | undefined): CallerState {
    const callers = this.#callers;
    const state = callers.get(caller) ?? {
      session: new Session(crypto.randomUUID(), DETAILED_CALLS),
      order: new TurnOrder(),
    };
    callers.delete(caller);
    callers.set(caller, state);
    if (callers.size > MAX_CALLERS) callers.delete(callers.keys().next().value);
    return state;
  }
}

/** Under `retry`, a call that had an effect gives its first outcome again. */
async function onceAcrossAttempts(
  identity: unknown,
  context: Context,
  work: (context: Context) => Promise<Outcome>,
): Promise<Outcome> {
  const record = RETRY_MEMORY.get(context)?.claim(fingerprint(identity), context);
  if (!record) return work(context);
  if (record.result) {
    context.emit({ type: "outcome_reused" });
    return record.result.value as Outcome;
  }
  const pending = work(recording(context, record));
  record.stopped = pending;
  const outcome = await pending;
  if (record.inDoubt.length === 0 && (record.effects.size > 0 || !outcome.stop))
    record.result = { value: outcome };
  return outcome;
}
