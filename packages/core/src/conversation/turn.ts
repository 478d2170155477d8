import { Halt, messageOf, ProvisoError } from "../base/errors.ts";
import { addUsage, type Usage } from "../base/usage.ts";
import type { CallCodec } from "../context/call-codec.ts";
import type { Context } from "../context/context.ts";
import type { ContextEvent } from "../context/events.ts";
import type { Message, ToolCallPart } from "../model/message.ts";
import { storedWriter, withUid } from "../once/guard-notes.ts";
import type { KnownCaller } from "../settings/caller.ts";
import { saveError } from "../storage/saved-error.ts";
import type { Outcome } from "../tool-call/outcome.ts";
import type { Tool } from "../tools/offer.ts";
import { boundDigests } from "./bound.ts";
import type { ConversationLog } from "./conversation-log.ts";
import { GuardMemory } from "./guard-memory.ts";
import { answered, leftBehind, told } from "./notices.ts";
import { requestKey } from "./request-key.ts";
import type { ConversationState, Fact, OpenCall, TurnOutcome } from "./state.ts";

/** One request's working copy of a conversation's state, and the code that saves it. */
export class Turn {
  /** The open calls, which are stored with the next save. */
  calls: readonly OpenCall[];
  /**
   * Whether `save` stores the transcript. Until this is set, a failed request leaves the stored transcript as it was.
   */
  isKept = false;
  readonly memory: GuardMemory;
  /** Fingerprints of the name and arguments of each write made by the work that this send replaces. See `Replaced`. */
  readonly madeBefore = new Set<string>();
  /** The labels of the run's `mocks` that this request has used. */
  readonly #mocks = new Set<string>();
  #messages: readonly Message[];
  #callCount: number;
  #usage: Usage;
  /** The step's live list of messages, once the step has started. */
  #step: readonly Message[] | undefined;
  #unfinished: ConversationState["unfinished"];
  #turnKey: string | null;
  /** Failure outcomes for the keys of an unfinished turn that this turn replaces, saved along with the transcript. */
  #superseded: Fact[] = [];
  /** The writes that have started since the last save, by name. */
  readonly #writes = new Map<string, Fact>();
  /**
   * The outcomes of the calls in the step's last reply. The step adds them to its messages only once it has them all.
   */
  readonly #outcomes = new WeakMap<ToolCallPart, Outcome>();

  /**
   * @param fail Aborts all of the request's work.
   * @param toolOf Gives the tool that a call in a reply would run, if any.
   */
  constructor(
    readonly log: ConversationLog,
    readonly codec: CallCodec,
    private readonly outer: Context,
    private readonly fail: (error: ProvisoError) => void,
    private readonly toolOf: (part: ToolCallPart, index: number) => Tool | undefined,
  ) {
    ({
      calls: this.calls,
      messages: this.#messages,
      callCount: this.#callCount,
      unfinished: this.#unfinished,
      turnKey: this.#turnKey,
    } = log.state);
    this.#usage = log.state.usage;
    this.memory = new GuardMemory(log, codec, outer);
  }

  get messages(): readonly Message[] {
    return this.#step ? answered(this.#step, (part) => this.#outcomes.get(part)) : this.#messages;
  }

  get caller(): KnownCaller | undefined {
    return this.outer.settings.caller;
  }

  get hasStep(): boolean {
    return !!this.#step;
  }

  observe(event: ContextEvent): void {
    if (event.type === "call_ended") withUid(event.call, this.outer);
    else if (event.type === "mock_used" && event.label !== undefined) this.#mocks.add(event.label);
    else if (event.type === "write_started" && this.#turnKey)
      this.#writes.set(event.writer.spec.name, {
        type: "write",
        writer: storedWriter(event.writer, this.outer.settings),
      });
    this.memory.observe(event);
    if (event.type !== "usage") return;
    this.#usage = { ...this.#usage };
    addUsage(this.#usage, event.usage);
  }

  /**
   * Gives a call a new id, so that a repeated answer to an earlier question about it cannot decide the next question.
   */
  renumber(call: OpenCall): OpenCall {
    const id = this.newCallId();
    const renamed = (each: string) => (each === call.id ? id : each);
    this.calls = this.calls.map((each) => ({
      ...each,
      id: renamed(each.id),
      after: each.after?.map(renamed),
    }));
    return { ...call, id };
  }

  newCallId(): string {
    return `call-${++this.#callCount}`;
  }

  put(call: OpenCall): void {
    const at = this.calls.findIndex(({ id }) => id === call.id);
    this.calls = at < 0 ? [...this.calls, call] : this.calls.with(at, call);
  }

  close({ id }: OpenCall): void {
    this.calls = this.calls.filter((call) => call.id !== id);
  }

  /** Notes what the model is to be told of a call that the step has just made. */
  answer(part: ToolCallPart, outcome: Outcome): void {
    this.#outcomes.set(part, outcome);
  }

  /** Tells the model what came of a call of an earlier request. The step must not have started. */
  tell(call: OpenCall, outcome: Outcome): void {
    ({ messages: this.#messages, calls: this.calls } = told(
      { messages: this.#messages, calls: this.calls },
      call,
      outcome,
    ));
  }

  /** Replaces the transcript. The step must not be running. */
  replace(messages: readonly Message[]): void {
    if (messages.at(-1) !== this.#messages.at(-1)) this.calls = leftBehind(this.calls);
    this.#messages = messages;
    this.isKept = true;
  }

  /** Continues the last turn. Its outcome will be stored under `key` too. */
  continueAs(key: string | undefined): void {
    const keys = this.#unfinished?.keys ?? [];
    this.#unfinished = { keys: key === undefined || keys.includes(key) ? keys : [...keys, key] };
    this.isKept = true;
  }

  /** Starts a new turn. Once the new turn is stored, the previous turn can no longer be continued. */
  beginAs(key: string | undefined): void {
    const { keys = [], error = saveError(cutOff(this.log.id)) } = this.#unfinished ?? {};
    const turnKey = this.#turnKey ?? undefined;
    // The key of a decision gets no failure outcome, because the next request carries out the decision anyway.
    this.#superseded = keys.flatMap((key) =>
      isDecisionKey(key) ? [] : { type: "outcome", key, error, turnKey },
    );
    this.#unfinished = { keys: key === undefined ? [] : [key] };
    this.#turnKey = key ?? null;
    this.calls = leftBehind(this.calls);
    this.isKept = false;
  }

  /** Reads the transcript from the step's live list from now on. The step appends to that list, and may compact it. */
  follow(messages: readonly Message[]): void {
    this.#step = messages;
  }

  /** Adds to the transcript, once the step is over. */
  append(...more: Message[]): void {
    this.#messages = [...this.messages, ...more];
    this.#step = undefined;
  }

  /** Stores everything that has happened so far as one line. If that fails, the request is aborted. */
  async save(facts: Fact[] = []): Promise<void> {
    const { hasReadUntrusted } = this.memory.session;
    const kept = this.isKept && {
      messages: this.messages,
      calls: this.#withUnstarted(),
      callCount: this.#callCount,
      unfinished: this.#unfinished,
      turnKey: this.#turnKey,
    };
    const turnKey = this.#turnKey;
    const own = [...this.memory.take(), ...this.#writes.values(), ...facts].map((fact) =>
      turnKey && fact.type !== "said" ? { ...fact, turnKey } : fact,
    );
    this.#writes.clear();
    const all = [...(kept ? this.#superseded.splice(0) : []), ...own];
    // A first request that fails at once leaves nothing behind.
    if (!kept && all.length === 0) return;
    try {
      await this.log.save({ hasReadUntrusted, usage: this.#usage, ...kept }, all);
    } catch (cause) {
      const error =
        cause instanceof Halt
          ? cause
          : new Halt(
              "journal_error",
              `Conversation "${this.log.id}" could not be stored: ${messageOf(cause)}`,
              { cause },
            );
      this.fail(error);
      throw error;
    }
  }

  /** The open calls, plus the calls of the last reply that the step has not started yet, so that a crash loses none. */
  #withUnstarted(): readonly OpenCall[] {
    const parts = (this.#step?.at(-1)?.content ?? []).filter((part) => part.type === "tool_call");
    if (parts.some((part) => this.#outcomes.get(part)?.stop)) return this.calls;
    const after = this.calls.flatMap(({ id, isLatest }) => (isLatest ? id : []));
    const unstarted = parts.flatMap((part, index): OpenCall[] => {
      const tool = this.#outcomes.has(part) ? undefined : this.toolOf(part, index);
      // Nobody sees this id: a held call gets a real one when it starts or waits.
      const id = `next-${this.#callCount}-${index}`;
      return tool
        ? [{ id, part, status: "held", after, isLatest: true, bound: boundDigests(tool.bound) }]
        : [];
    });
    return unstarted.length > 0 ? [...this.calls, ...unstarted] : this.calls;
  }

  /** Stores the turn's outcome under each of its keys, for repeated requests. */
  async finish(outcome: TurnOutcome): Promise<void> {
    const keys = this.#unfinished?.keys ?? [];
    this.#unfinished = null;
    this.isKept = true;
    const mocks = this.#mocks.size > 0 ? [...this.#mocks] : undefined;
    await this.save(keys.map((key) => ({ type: "outcome", key, ...outcome, mocks })));
  }

  /** Stores a failure but leaves the turn unfinished, so that a repeat of the request can continue it. */
  async pause(error: ProvisoError): Promise<void> {
    this.#unfinished &&= { keys: this.#unfinished.keys, error: saveError(error) };
    await this.save();
  }
}

function isDecisionKey(key: string): boolean {
  return key.startsWith(requestKey("decision", ""));
}

function cutOff(id: string): ProvisoError {
  const message = `This request was cut off, and conversation "${id}" has gone on since. Load it to see where it stands.`;
  return new ProvisoError("aborted", message, { retryable: false });
}
