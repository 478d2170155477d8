import { misconfigured, type PendingCall } from "../base/errors.ts";
import { unpack } from "../base/lossless.ts";
import { checkOption, checkOptions, given, is } from "../base/options.ts";
import { codeToJoin, currentSettings } from "../context/ambient.ts";
import type { Context } from "../context/context.ts";
import { JOURNAL } from "../context/durable.ts";
import type { Exchange } from "../conversation/exchange.ts";
import type { ConversationRequest } from "../conversation/in-turn.ts";
import { loadConversations } from "../conversation/load.ts";
import { requestKey } from "../conversation/request-key.ts";
import type { ConversationState } from "../conversation/state.ts";
import type { Message } from "../model/message.ts";
import { type Call, defineCall } from "../run/call.ts";
import { type Compile, choosingItsCaller } from "../run/compile.ts";
import type { Schema } from "../schema/schema.ts";
import type { Bind } from "../settings/bind.ts";
import { withBind, withinBindLimits } from "../settings/bindings.ts";
import { type Caller, KnownCaller } from "../settings/caller.ts";
import type { JournalStore } from "../settings/journal-store.ts";
import { override, type Settings } from "../settings/settings.ts";
import { opening } from "../step/question.ts";
import { stepToolsFor } from "../step/step-tools.ts";
import type { CallDecision } from "../storage/decisions.ts";
import { openStore } from "../storage/store.ts";
import { compileCompact, handOver } from "./compact.ts";
import { mockable } from "./mock.ts";
import {
  compileStep,
  isPrompt,
  type Prompt,
  STEP_RULES,
  type StepOptions,
  type StepStage,
  type StepValue,
} from "./step.ts";

/** What a request gives a stored conversation. All but the `id` and the caller may differ from one request to the next. */
export interface StoredConversationOptions
  extends Pick<StepOptions, "system" | "tools" | "model" | "maxTurns" | "label"> {
  /** Keeps the conversation in the journal, under this id. Runs and conversations share one set of ids. */
  id: string;
  /** Default: the run's, or the one that `configure` set, or `.proviso/journal.sqlite`. */
  journal?: string | JournalStore;
  /** Whose conversation it is. Default: the run's caller. */
  caller?: Caller;
  /** Values for the tools' parameters. As a function of the caller, it gives an approved call its customer's values. */
  bind?: Bind;
  /** What the conversation starts from, if it is new. */
  history?: readonly Message[];
}

/** A stored conversation as it stands, as plain JSON. */
export interface ConversationSnapshot {
  history: readonly Message[];
  /** The calls that wait for a person. */
  pending: readonly PendingCall[];
}

type AnswerOptions<S extends Schema | undefined> = Pick<StepOptions<S>, "schema" | "ensure" | "label">;

/** What a step asks of the conversation, once its input is known. */
type StepRequest = Pick<Exchange, "key" | "opening" | "followsThrough" | "replaces"> & {
  decision?: { callId: string; said: CallDecision };
};

const { schema, ensure, context, label } = STEP_RULES;
const ANSWER_RULES = { schema, ensure, label };

/** A conversation that is kept in the journal's store, and built anew by each request. Made by {@link conversation}. */
export class StoredConversation {
  readonly id: string;
  #history: readonly Message[];
  readonly #options: StoredConversationOptions;

  constructor(options: StoredConversationOptions) {
    this.id = options.id;
    this.#options = { ...options, history: [...(options.history ?? [])] };
    this.#history = this.#options.history ?? [];
  }

  /** The transcript as this object last saw it. `load` gives it as it is now. */
  get history(): readonly Message[] {
    return this.#history;
  }

  /** A step that continues the transcript. A repeat of a `key` gives the first outcome, and does nothing. */
  send<S extends Schema | undefined = undefined, Input = unknown>(
    prompt: Prompt<Input>,
    options: AnswerOptions<S> & { context?: unknown; key?: string } = {},
  ): Call<StepValue<S>, Input> {
    checkOption("send", "the prompt", prompt, isPrompt);
    checkOptions("send", options, { ...ANSWER_RULES, context, key: is.text });
    const { key, ...own } = options;
    return this.#step(prompt, own, "caller", (input: Input) => ({
      key: key && requestKey("send", key),
      opening: async () => opening({ prompt: typeof prompt === "function" ? await prompt(input) : prompt }),
    }));
  }

  /** A step that runs a call that waits, once, as the conversation's caller and after its checks. The model then goes on. */
  approve<S extends Schema | undefined = undefined>(
    pendingId: string,
    options: AnswerOptions<S> & Pick<CallDecision, "by"> = {},
  ): Call<StepValue<S>> {
    checkOptions("approve", options, { ...ANSWER_RULES, by: is.text });
    const { by, ...own } = options;
    return this.#decide("approve", pendingId, { decision: "approved", by }, own);
  }

  /** A step that refuses a call that waits. The model is told `reason`, and goes on. */
  deny<S extends Schema | undefined = undefined>(
    pendingId: string,
    options: AnswerOptions<S> & Pick<CallDecision, "by" | "reason"> = {},
  ): Call<StepValue<S>> {
    checkOptions("deny", options, { ...ANSWER_RULES, by: is.text, reason: is.text });
    const { by, reason, ...own } = options;
    return this.#decide("deny", pendingId, { decision: "denied", by, reason }, own);
  }

  /**
   * A step that acts on what was decided or settled through `runs`, and finishes a turn that was cut off. With nothing
   * to do, it gives the last reply.
   */
  resume<S extends Schema | undefined = undefined>(options: AnswerOptions<S> = {}): Call<StepValue<S>> {
    checkOptions("resume", options, ANSWER_RULES);
    return this.#step(noPrompt, options, "stored", () => ({}));
  }

  /** A step that puts a summary in place of all but the last `keep` exchanges, 2 by default. It gives the new history. */
  compact(options: { keep?: number } = {}): Call<readonly Message[]> {
    checkOptions("compact", options, { keep: is.countOrZero });
    const { keep = 2 } = options;
    return this.#defineCall(async (around, problems) => {
      const { compactOnce, inTurnOf, leftBehind } = await loadConversations();
      const settings = await this.#settingsFor(around);
      const { plan, shorten } = await compileCompact(
        { model: this.#options.model, keep },
        settings,
        problems,
      );
      const compact = (outer: Context) =>
        inTurnOf(this.#request(settings, "caller"), outer, async (log, context) => {
          const { messages, calls, hasReadUntrusted } = log.state;
          if (hasReadUntrusted) context.emit({ type: "untrusted_history" });
          const shorter = await shorten(messages, JOURNAL.set(context, undefined), () => undefined);
          if (shorter !== messages)
            await log.save({ messages: shorter, calls: keep === 0 ? leftBehind(calls) : calls });
          return shorter;
        });
      const execute = async (_input: unknown, outer: Context) =>
        handOver(await compactOnce(this.id, keep, outer, compact), outer, this.id);
      return { plan, execute };
    });
  }

  /**
   * The conversation as it stands. An id that is unused has an empty one. It is refused to a `caller` that is not its
   * own, which inside a run is by default the run's.
   */
  async load(): Promise<ConversationSnapshot> {
    const around = currentSettings();
    // Outside a run, whoever is signed in may be a supervisor.
    const runsCaller = codeToJoin() && around.caller?.value;
    const { journal = around.journal, caller = runsCaller, history = [] } = this.#options;
    const { lookAt, checkOwner, pendingAmong } = await loadConversations();
    const state = await lookAt(openStore(journal), this.id);
    if (state && caller !== undefined) checkOwner(this.id, state, KnownCaller.of(caller));
    this.#history = state?.messages ?? history;
    return { history: this.#history, pending: pendingAmong(state?.calls ?? []) };
  }

  #decide<S extends Schema | undefined>(
    where: string,
    callId: string,
    said: CallDecision,
    options: AnswerOptions<S>,
  ) {
    checkOption(where, "the call's id", callId, is.text);
    return this.#step<S, unknown>(noPrompt, options, "stored", () => ({
      key: requestKey("decision", callId),
      decision: { callId, said },
    }));
  }

  /** @param actor Whether it is done as the request's caller, or as the one that the conversation has stored. */
  #step<S extends Schema | undefined, Input>(
    prompt: Prompt<Input>,
    options: StepOptions<S>,
    actor: "caller" | "stored",
    asking: (input: Input) => StepRequest,
  ): Call<StepValue<S>, Input> {
    const { id, system, tools, model, maxTurns, label } = this.#options;
    const own = given({ system, tools, model, maxTurns, label, ...given(options) }) as StepOptions<S>;
    const compile = mockable(own.label, (settings, problems) => compileStep(prompt, own, settings, problems));

    return this.#defineCall(async (around, problems) => {
      const { inTurnOf, awaitedCall, checkCanRun, decideCall, exchange, serveOnce } =
        await loadConversations();
      const compileAs = async (state: ConversationState | undefined, found: string[], outer = around) => {
        const settings = await this.#settingsFor(outer, state);
        return { settings, stage: (await compile(settings, found)) as StepStage };
      };
      const planned = await compileAs(
        actor === "stored" ? await this.#storedState(around) : undefined,
        problems,
      );

      /** A request that came before this one may have stored another role for the caller, since this was planned. */
      const asOf = async (state: ConversationState, { signal }: Context) => {
        if (actor === "caller" || state.owner?.digest === planned.settings.caller?.digest) return planned;
        const found: string[] = [];
        const current = await compileAs(state, found, { ...around, bindLimits: { signal } });
        if (found.length > 0) throw misconfigured(found.join("\n"));
        return current;
      };

      const serve = (input: unknown, outer: Context, { decision, ...asked }: StepRequest) =>
        inTurnOf(this.#request(planned.settings, actor), outer, async (log, context, fail) => {
          const { settings, stage } = await asOf(log.state, context);
          const offered = () => stepToolsFor(tools ?? settings.agent?.tools ?? [], settings).tools;
          if (decision) {
            const call = awaitedCall(log, decision.callId, decision.said);
            if (call && decision.said.decision === "approved") checkCanRun(id, call, offered, settings);
            await decideCall(log, decision.callId, decision.said);
          }
          const ask: Exchange["ask"] = (inner, extras) => stage.execute(input, inner, extras);
          const request = { ...asked, tools: offered, system: system ?? settings.agent?.system, ask };
          // A call that is due runs before the step does, and a sub-agent in it needs the step's model too.
          const asInStep = override(settings, { model, limits: { maxTurns } });
          return exchange(log, request, { ...context, settings: asInStep }, fail);
        });

      async function execute(input: unknown, outer: Context): Promise<unknown> {
        const asked = asking(input as Input);
        const identity = () => [id, asked.key, prompt, input, own.context];
        return serveOnce(id, asked.key, identity, outer, (context, terms) =>
          serve(input, context, { ...asked, ...terms }),
        );
      }
      const { plan, reject } = planned.stage;
      plan.policy = { ...plan.policy, conversation: id };
      return { plan, reject, execute };
    });
  }

  #defineCall<T, Input>(compile: Compile): Call<T, Input> {
    return choosingItsCaller(defineCall<T, Input>(compile));
  }

  async #storedState(around: Settings): Promise<ConversationState> {
    const { readLive, noConversation } = await loadConversations();
    const read = () => readLive(openStore(this.#options.journal ?? around.journal), this.id);
    const live = await withinBindLimits(around, read());
    if (!live) throw noConversation(this.id);
    return live.state;
  }

  /** @param state Given if the work is done as the caller that this has stored. */
  async #settingsFor(around: Settings, state?: ConversationState): Promise<Settings> {
    const { journal, caller, bind } = this.#options;
    // What guards would allow is not in any key, so no step of it is cached.
    const settings = { ...override(around, { journal, caller }), cache: undefined };
    if (state) settings.caller = KnownCaller.of(state.owner && (await unpack(state.owner.value)));
    return withBind("conversation", settings, bind);
  }

  #request(settings: Settings, actor: "caller" | "stored"): ConversationRequest {
    const onEnd = ({ messages }: ConversationState) => {
      this.#history = messages;
    };
    return { id: this.id, settings, onEnd, seed: actor === "caller" ? this.#options.history : undefined };
  }
}

/** The prompt of a step that only lets the model go on. It is never sent, and as a function it stays out of plans. */
const noPrompt = () => "Go on.";
