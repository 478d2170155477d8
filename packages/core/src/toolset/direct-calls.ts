import { abortable, abortError, childSignal } from "../base/abort.ts";
import { Halt, misconfigured, type ProvisoError } from "../base/errors.ts";
import { unescaped } from "../base/inert.ts";
import { isPending } from "../base/maybe-async.ts";
import { checkOptions, given, is, type Rule } from "../base/options.ts";
import { codeToJoin, currentCall, currentSettings } from "../context/ambient.ts";
import { type Context, rootContext } from "../context/context.ts";
import { JOURNAL } from "../context/durable.ts";
import { warn } from "../context/warn.ts";
import { unknownPrerequisites, warnOfPrerequisites } from "../contracts/called.ts";
import type { Attachment } from "../model/attachment.ts";
import type { Message } from "../model/message.ts";
import { holdsUntrusted } from "../model/transcript.ts";
import { noteHandedOver } from "../provenance/model-text.ts";
import { GIVEN_ORIGINS, givenOrigins } from "../provenance/origins.ts";
import { RETRY_MEMORY, recording } from "../retry/memory.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { storable } from "../schema/json-text.ts";
import type { Approver } from "../settings/approver.ts";
import { type Bind, type Bound, isBind, takesFrom } from "../settings/bind.ts";
import { withBind } from "../settings/bindings.ts";
import { type Caller, isCaller } from "../settings/caller.ts";
import { isJournalStore, type JournalStore } from "../settings/journal-store.ts";
import type { Policy } from "../settings/policy.ts";
import { isPolicy } from "../settings/policy.ts";
import { checkDefaults, override, type Settings } from "../settings/settings.ts";
import { AWAITED } from "../stages/awaited.ts";
import { callTool, ToolOperation } from "../tool-call/call-tool.ts";
import { neverStarted, type Outcome } from "../tool-call/outcome.ts";
import { TurnOrder } from "../tool-call/turn-order.ts";
import { mockedTools } from "../tools/mocked-tools.ts";
import { checkIsBound, type Tool } from "../tools/offer.ts";
import { inertLine } from "../trace/inert-line.ts";
import { type CallerState, Callers } from "./callers.ts";
import { withStoredCalls } from "./stored-calls.ts";

/** How a call went. */
export interface ToolResult {
  /** False if the call was refused, failed, or had its result withheld. */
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
  /** Ends the call with `aborted`. */
  signal?: AbortSignal;
  /** Decides on the call, if it needs approval. */
  approve?: Approver;
  /** On whose behalf the call is made. The calls of each caller count as a run of their own. */
  caller?: Caller;
  /** Adds to the policies around the call. */
  policy?: Policy;
  /**
   * The id of a chat in another framework's loop. What guards remember of its calls is kept in the journal, so that
   * `called`, `maxCalls` and `dedupe` count over all its requests.
   */
  conversation?: string;
  /** Where that is kept. Default: the one that `configure` set, or `.proviso/journal.sqlite`. */
  journal?: string | JournalStore;
  /** In a `conversation`, a repeat of a key gives the first call's `ok`, `text` and `json`, and runs nothing. */
  key?: string;
  /** What has been said so far in your own loop, for the guards that read it. */
  messages?: readonly Message[];
  /** Values for parameters, by name. What the toolset binds itself stays as it is. */
  bind?: Bind;
  /** Where the keys of `lock` are held, so that they hold across processes. */
  locks?: string | JournalStore;
}

const CALL_RULES: Record<keyof CallOptions, Rule> = {
  signal: is.signal,
  approve: is.function,
  caller: isCaller,
  bind: isBind,
  policy: isPolicy,
  conversation: is.text,
  journal: isJournalStore,
  locks: isJournalStore,
  key: is.text,
  messages: ["a list of messages", Array.isArray],
};

/** The calls that a program makes of one toolset. */
export class DirectCalls {
  /** The calls under way. */
  readonly #callIds = new Set<string>();
  readonly #callers = new Callers();

  readonly #needsOtherTools: boolean;

  constructor(private readonly toolsUnder: (bind: Bound | undefined) => ReadonlyMap<string, Tool>) {
    this.#needsOtherTools = unknownPrerequisites(toolsUnder(undefined).values()).length > 0;
  }

  /** @param perform Takes the call along its path, or only rehearses it. */
  async call(name: string, args: unknown, options: CallOptions, perform = callTool): Promise<ToolResult> {
    checkOptions("toolset.call", options, CALL_RULES);
    const { approve, caller, policy, journal, locks, conversation, key, signal } = options;
    if (policy) checkDefaults("toolset.call", { policy });
    const around = override(currentSettings(), { approve, caller, policy, journal, locks });
    if (around.bindings || options.bind)
      around.bindLimits = { signal: signal ?? codeToJoin()?.context.signal };
    const bound = withBind("toolset.call", around, options.bind);
    // Fixed values are not waited for, so that calls take their turns in the order that they were made.
    const settings = isPending(bound) ? await bound : bound;
    const make = (own: CallerState, path = perform) =>
      this.#make(name, args, options, { settings, own, perform: path });
    if (conversation === undefined) {
      if (key !== undefined) throw misconfigured("toolset.call: a key needs a conversation to be kept in.");
      return make(this.#callers.stateOf(settings.caller?.key));
    }
    if (codeToJoin())
      throw misconfigured("toolset.call: inside a run, a call belongs to that run. Leave out conversation.");
    return withStoredCalls(conversation, settings, signal, async (calls) => {
      const stored: typeof callTool = (call, tools, context) =>
        calls.make(key, new ToolOperation(call, tools, true), context);
      return calls.saved(await make(calls, perform === callTool ? stored : perform), signal);
    });
  }

  async #make(
    name: string,
    args: unknown,
    options: CallOptions,
    { settings, own, perform }: { settings: Settings; own: CallerState; perform: typeof callTool },
  ): Promise<ToolResult> {
    const code = codeToJoin();
    if (code?.stop) throw code.stop;
    const [outer, enclosing] = [code?.context, currentCall()];
    // The run is not waiting for this code any more, and its trace may be about to end.
    if (outer?.signal.aborted) return resultOf(neverStarted(name, abortError(outer.signal)), true);
    const tools = mockedTools(this.toolsUnder(settings.bind), settings.toolMocks);
    const tool = tools.get(name);
    if (tool) checkIsBound(tool);
    if (outer && settings.bind && tool && takesFrom(settings.bind, tool))
      outer.emit({ type: "run_bound_used" });
    const { signal, release } = childSignal(outer?.signal, options.signal);
    let context = outer
      ? { ...outer, settings, signal }
      : AWAITED.set(rootContext(settings, own.session, signal), [new Map()]);
    if (this.#needsOtherTools) warnOfPrerequisites(tools, context, name);
    if (options.messages) context = GIVEN_ORIGINS.set(context, givenOrigins(options.messages));
    if (holdsUntrusted(options.messages ?? [])) context.emit({ type: "untrusted_history" });
    const call = { type: "tool_call", id: crypto.randomUUID(), name, arguments: storable(args) } as const;
    // A tool that calls its own toolset already has its turn, and would wait for itself.
    const isNested = enclosing && this.#callIds.has(enclosing.id);
    // So has a call that a journal replays. On a resume it may come after a call that waits for it to be replayed.
    const journal = JOURNAL.get(context);
    const isReplayed =
      own.order.isBusy &&
      journal?.isReplaying() &&
      journal.isAhead(new ToolOperation(call, tools, true), context);
    const order = isNested || isReplayed ? new TurnOrder() : own.order;
    this.#callIds.add(call.id);
    const work = (inner: Context) => perform(call, tools, inner, true);
    let pending: Promise<Outcome> | undefined;
    const start = () => (pending ??= onceAcrossAttempts([name, args, tool?.boundKey], context, work));
    // Aborted while it waits its turn, it starts at once, only to find that it must not run.
    const ending = abortable(signal, () =>
      order.run(tool, start, () => context.emit({ type: "waiting" })),
    ).catch(start);
    // Code that is aborted waits for its calls to say how far they got, as it does for the runs that it has started.
    const ended =
      code &&
      ending.then(
        () => {},
        () => {},
      );
    if (ended) code.nested.add(ended);
    const outcome = await ending;
    if (ended) code.nested.delete(ended);
    this.#callIds.delete(call.id);
    release();
    if (outer && (outcome.untrusted || outcome.trusted))
      noteHandedOver(context, outcome.json ?? outcome.text);
    if (outcome.stop && !(outer && outcome.stop instanceof Halt)) warnOfFault(name, outcome.stop, context);
    return resultOf(outcome, !!outer);
  }
}

function resultOf({ ok, text, value, json, files, stop }: Outcome, isInRun: boolean): ToolResult {
  if (isInRun && stop instanceof Halt) throw stop;
  return {
    ok,
    text,
    ...(ok && { value, ...given({ json, files }) }),
    ...(stop && { stopReason: stop.stopReason }),
  };
}

/** The result is for a model, so it does not say what was wrong with the program, or what a hook threw. */
function warnOfFault(name: string, { stopReason, message }: ProvisoError, context: Context): void {
  if (stopReason !== "configuration" && stopReason !== "error") return;
  const shown = context.settings.scrub?.(unescaped(message)) ?? message;
  warn(`A call of ${name} stopped with ${stopReason}: ${inertLine(shown, 2000)}`, context);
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
