import { after, type ChildSignal, childSignal } from "../base/abort.ts";
import {
  asProvisoError,
  Halt,
  hasFinished,
  markHandled,
  misconfigured,
  type PendingCall,
  type ProvisoError,
} from "../base/errors.ts";
import { durationText, milliseconds } from "../base/options.ts";
import { addUsage, noUsage } from "../base/usage.ts";
import { ambient, codeToJoin, type RunningCode } from "../context/ambient.ts";
import { type Context, observed, rootContext } from "../context/context.ts";
import { JOURNAL } from "../context/durable.ts";
import { Session } from "../context/session.ts";
import { warn } from "../context/warn.ts";
import { loadConversations } from "../conversation/load.ts";
import { overBudget, withBudget } from "../guards/meters.ts";
import type { Journal } from "../journal/journal.ts";
import type { Message } from "../model/message.ts";
import { noteSaid } from "../provenance/model-text.ts";
import type { Scrub } from "../redaction/redact.ts";
import { withBindTimeLimit } from "../settings/bindings.ts";
import type { Budget } from "../settings/budget.ts";
import { KillSwitch } from "../settings/policy.ts";
import { outermostBudget, type Settings } from "../settings/settings.ts";
import { AWAITED } from "../stages/awaited.ts";
import { withDeadline } from "../stages/deadline.ts";
import { runStage, type Stage } from "../stages/stage.ts";
import { saidIn } from "../step/said.ts";
import { TAKEOVER_MS } from "../storage/store-lease.ts";
import type { EventStream } from "../stream/event-stream.ts";
import { STREAM } from "../stream/sink.ts";
import { type Span, stamped } from "../trace/span.ts";
import { Trace } from "../trace/trace.ts";
import { holdsCalls } from "./compile.ts";
import { Departure } from "./departure.ts";
import { type RestoredCall, withCalls } from "./listed-calls.ts";
import { nest } from "./nesting.ts";
import { prepare, type RunOptions, settingsFor } from "./prepare.ts";
import { Reporter } from "./reporter.ts";
import type { RunResult } from "./run-result.ts";

let loadingJournal: Promise<typeof import("../journal/journal.ts")> | undefined;

/** How a run came to be started. */
interface Launch {
  stream?: EventStream;
  /** Started by `await call`. Such a run shares the enclosing run's memory of awaited calls. */
  isAwaited?: boolean;
  /** Set if the run was started by calling an `@agent` method. */
  agent?: Settings["agent"];
}

/** One run, from its options to its result. A run that is started inside another shares its session and its trace. */
export class Execution {
  readonly reporter: Reporter;
  readonly #outer: RunningCode | undefined;
  readonly #cancellation: ChildSignal;
  readonly #cleanups: (() => void)[] = [];
  readonly #usage = noUsage();
  #messages: readonly Message[] = [];
  /** What this run shares with the runs around it. It is unset until the work starts. */
  #shared: Pick<Context, "session" | "root"> | undefined;
  #span: Span | undefined;
  #journal: Journal | undefined;
  #departure: Departure | undefined;
  #shownAtAbort = "";
  #pending: readonly PendingCall[] = [];
  #restored: RestoredCall[] | undefined;
  /** Gives the calls of a run that was done already, and so is not replayed. */
  #finishedCalls: (() => RestoredCall[]) | undefined;
  #scrub: Scrub | undefined;

  constructor(
    private readonly work: unknown,
    private readonly options: RunOptions,
    private readonly launch: Launch = {},
  ) {
    this.#outer = launch.isAwaited || launch.agent ? ambient.getStore()?.code : codeToJoin();
    // The options have not been checked yet, and a run never throws.
    const { signal, id } = Object(options) as RunOptions;
    this.#cancellation = childSignal(
      this.#outer?.context.signal,
      signal instanceof AbortSignal ? signal : undefined,
    );
    const identity = { id: typeof id === "string" ? id : newId() };
    this.reporter = new Reporter(identity, launch.stream, this.#cancellation.abort);
    const { stream } = launch;
    if (!stream) return;
    const departure = new Departure(() => this.#cancellation.abort(undefined));
    this.#departure = departure;
    // Uses `bind`, because V8 allocates an arrow function that is assigned to a property in its old generation. That
    // would keep the whole run in memory until a full garbage collection.
    stream.onLeave = departure.leave.bind(departure);
    // The streamed text is saved at the moment of the abort, because the cancelled request withdraws its text
    // afterwards.
    const keepShown = () => {
      this.#shownAtAbort = stream.standingText();
    };
    const { signal: own } = this.#cancellation;
    own.addEventListener("abort", keepShown);
    this.#cleanups.push(() => own.removeEventListener("abort", keepShown));
  }

  start(): Promise<RunResult<unknown>> {
    const outer = this.#outer;
    if (outer?.lastFailure) markHandled(outer.lastFailure);
    const running = this.#run();
    if (!outer) return running;
    const { inside } = outer.context.root;
    inside.add(running);
    outer.nested.add(running);
    return running.then((result) => {
      inside.delete(running);
      outer.nested.delete(running);
      outer.lastFailure = result.error;
      return result;
    });
  }

  async #run(): Promise<RunResult<unknown>> {
    let value: unknown;
    let error: ProvisoError | undefined;
    try {
      value = await this.#execute();
    } catch (thrown) {
      error = asProvisoError(thrown);
    }
    error = this.reporter.failure ?? error;
    // Adds the streamed text to an abort's error, unless the error is the signal's own reason. Other runs may share
    // that object, and must not be given this run's text.
    if (
      error?.stopReason === "aborted" &&
      this.#shownAtAbort &&
      (error.partial === undefined || hasFinished(error)) &&
      error !== this.#cancellation.signal.reason
    )
      Object.assign(error, { partial: this.#shownAtAbort });
    // Steps that a function left running must not carry on unseen, or outside the journal.
    const root = this.#outer ? undefined : this.#shared?.root;
    if (error || root?.inside.size || this.#journal?.operations.isBusy) this.#cancellation.abort(undefined);
    if (root?.inside.size) await Promise.all(root.inside);
    if (root) root.hasSucceeded = !error;
    this.#cancellation.release();
    for (const cleanup of this.#cleanups) cleanup();
    const degraded = !!(this.#shared?.session.isDegraded || this.#journal?.finished?.degraded);
    const hasReadUntrusted = !!this.#shared?.session.hasReadUntrusted;
    if (this.#journal)
      error = await this.#journal.close({ value, error, usage: this.#usage, degraded, hasReadUntrusted });

    const usage = this.#usage;
    this.reporter.end(error, usage);
    error ??= this.reporter.failure;
    const report = {
      usage,
      degraded,
      trace: new Trace(this.reporter.events),
      messages: this.#messages,
      pending: error?.pending ?? this.#pending,
    };
    const calls = this.#finishedCalls ?? this.#restored;
    const restored = calls && { calls, scrub: this.#scrub };
    if (!error) return withCalls({ ok: true as const, value, stopReason: "done", ...report }, restored);
    error.usage = usage;
    const { stopReason, handoff } = error;
    return withCalls(
      { ok: false as const, error, stopReason, ...report, ...(handoff && { handoff }) },
      restored,
    );
  }

  async #execute(): Promise<unknown> {
    const { options, launch } = this;
    const planning = ambient.getStore()?.planning;
    if (planning) {
      planning.wasAsked = true;
      throw new Halt("aborted", "Nothing runs while a plan is being made.");
    }
    if (this.#outer?.context.root.hasSucceeded)
      throw new Halt(
        "aborted",
        "The run that this call belongs to has ended. To outlive it, start it with run().",
      );
    if (this.#outer?.stop) throw this.#outer.stop;
    const settings = settingsFor("run", options);
    if (launch.agent) settings.agent = launch.agent;
    if (settings.scrub && settings.scrub !== this.#outer?.context.settings.scrub)
      settings.scrub = this.reporter.failingClosed(settings.scrub);
    const hooks = settings.hooks.filter((hook) => !this.#outer?.context.settings.hooks.includes(hook));
    this.reporter.start(hooks, settings.scrub);
    this.#scrub = settings.scrub;

    this.#watchKillSwitches(settings);

    const { signal } = this.#cancellation;
    const budget = this.#outer ? options.budget : outermostBudget(options.budget);
    const time = budget?.time;
    const expire = () => this.#noted("budget", overBudget(durationText(time ?? 0)), settings);
    settings.bindLimits = { signal };
    if (time !== undefined)
      Object.assign(settings, withBindTimeLimit(settings, { ms: milliseconds(time), expire }));
    const { stage, problems, unmatched } = await prepare("run", this.work, options, settings);
    if (problems.length > 0) throw misconfigured(problems.join("\n"));
    this.#departure?.planned(stage.plan, options.id !== undefined);
    if (options.id !== undefined) {
      // The budget's own timer starts with the work, and a store may hang before that.
      const giveUp = () => this.#cancellation.abort(expire());
      const stopClock = time === undefined ? undefined : after(milliseconds(time) + TAKEOVER_MS, giveUp);
      await this.#openJournal(options.id, stage, settings).finally(stopClock);
    }
    if (this.#journal) addUsage(this.#usage, this.#journal.usageBefore);
    if (this.#journal?.finished) {
      if (this.#outer) this.#journal.bringBackTo({ ...this.#outer.context, settings });
      this.#finishedCalls = callsOfFinished(this.#journal, settings);
      return this.#journal.finished.value;
    }
    return this.#runStage(stage, settings, budget, expire).then((value) => this.#checked(value, unmatched));
  }

  /** Gives a finished run's value. Throws if the run left a part of its journal unreplayed, or a mock unused. */
  #checked(value: unknown, unmatched: () => string[]): unknown {
    if (!this.#outer && holdsCalls(value))
      warn(
        "A run's value holds calls that never ran. Await them, as with Promise.all, or use each or parallel.",
        undefined,
      );
    this.#journal?.operations.checkReplayed();
    // A resumed run skips the inside of finished operations, so a mock that is used only there would look unused.
    const strays = this.#journal?.isResumed ? [] : unmatched();
    if (strays.length > 0) throw misconfigured(strays.join("\n"));
    return value;
  }

  async #openJournal(id: string, stage: Stage, settings: Settings): Promise<void> {
    if (this.#outer && JOURNAL.get(this.#outer.context))
      throw misconfigured(`run: "${id}" is inside a run that has an id already. Leave this one out.`);
    loadingJournal ??= import("../journal/journal.ts");
    const [{ Journal }] = await Promise.all([loadingJournal, loadConversations()]);
    this.#journal = await Journal.open(id, stage, this.options.input, settings, this.#cancellation);
  }

  #contextFor(settings: Settings, budget: Budget | undefined): Context {
    const { signal } = this.#cancellation;
    const { stream, isAwaited, agent } = this.launch;
    const journal = this.#journal;
    const outer =
      this.#outer?.context ??
      rootContext(settings, new Session(journal?.salt ?? this.reporter.run.id), signal, this.#usage);
    this.#shared = outer;
    const span = outer.span.tap((event) => {
      this.reporter.record(event);
      this.#departure?.traced(event);
    }, settings.scrub);
    this.#span = span;
    const isDurable = !!(journal ?? JOURNAL.get(outer));
    let context = observed({ ...outer, settings, signal, span }, (event) => {
      this.#departure?.observe(event);
      if (event.type === "usage" && (isDurable || !event.isRecalled)) addUsage(this.#usage, event.usage);
      else if (event.type === "calls_pending" && event.toolDepth === outer.toolDepth)
        this.#pending = event.calls;
      else if (event.type === "step_started" && event.toolDepth === outer.toolDepth)
        this.#messages = event.messages;
      else if (event.type === "call_ended" && event.isRestored) {
        this.#restored ??= [];
        this.#restored.push({ call: event.call, text: event.text, at: this.reporter.events.length });
      }
    });
    if (journal) context = journal.contextIn(context);
    if (stream) context = STREAM.set(context, stream.sink(STREAM.get(outer)));
    if (budget) context = withBudget(context, budget, this.#usage);
    if (!isAwaited || !this.#outer || settings.caller !== outer.settings.caller)
      context = AWAITED.set(context, [new Map()]);
    // An agent and the calls that its body awaits are one level.
    return nest(context, this.work, !!agent || (!!this.#outer && !this.#outer.isAgentBody));
  }

  /** Makes each kill switch end this run, except those that an enclosing run already watches. */
  #watchKillSwitches(settings: Settings): void {
    for (const { killSwitch } of settings.policies.slice(this.#outer?.context.settings.policies.length)) {
      const stop = (error: Halt) => this.#cancellation.abort(this.#noted("killSwitch", error, settings));
      if (killSwitch) this.#cleanups.push(KillSwitch.watch(killSwitch, stop));
    }
  }

  /** Records in the trace that the guard `rule` has ended the run with `error`, and gives `error`. */
  #noted(rule: string, error: ProvisoError, { scrub }: Settings): ProvisoError {
    const event = { type: "guard", rule, message: error.message } as const;
    if (this.#span) this.#span.emit(event);
    else this.reporter.record(stamped(event, 0, 0, scrub));
    return error;
  }

  /** @param expire Gives the error to end with when `budget.time` runs out. */
  #runStage(
    stage: Stage,
    settings: Settings,
    budget: Budget | undefined,
    expire: () => ProvisoError,
  ): Promise<unknown> {
    const context = this.#contextFor(settings, budget);
    if (!this.#outer && this.options.input !== undefined) noteSaid(context, saidIn([], [this.options.input]));
    const work = (own: Context) => runStage(stage, this.options.input, own);
    const time = budget?.time;
    if (time === undefined) return work(context);
    // A durable run's time budget is not journaled as a timer, so that a resume can be given a larger budget.
    const name = this.#journal ? undefined : "budget";
    const ms = milliseconds(time) - (this.#journal?.elapsedBefore ?? 0);
    return withDeadline({ ms, name, expire }, context, work);
  }
}

/** A finished run reports its calls only to an enclosing run, so this makes a stand-in for that run to collect them. */
function callsOfFinished(journal: Journal, settings: Settings): () => RestoredCall[] {
  return () => {
    const calls: RestoredCall[] = [];
    const around = rootContext(settings, new Session(journal.salt), new AbortController().signal);
    journal.bringBackTo(
      observed(around, (event) => {
        if (event.type === "call_ended") calls.push({ call: event.call, text: undefined, at: 0 });
      }),
    );
    return calls;
  };
}

/**
 * A UUID as one flat string. Node builds a UUID from twenty pieces, which would all stay in memory with the run.
 * `toLowerCase` flattens them.
 */
function newId(): string {
  return crypto.randomUUID().toLowerCase();
}
