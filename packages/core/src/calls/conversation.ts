import { abortable } from "../base/abort.ts";
import { misconfigured } from "../base/errors.ts";
import { checkOption, checkOptions, given, is } from "../base/options.ts";
import { type Context, observed } from "../context/context.ts";
import { JOURNAL } from "../context/durable.ts";
import { asTurnOf } from "../context/open-conversations.ts";
import type { Session } from "../context/session.ts";
import { HISTORIES, type HistoryHolder, withHistory } from "../journal/histories.ts";
import { digestOfHistory } from "../model/history-digest.ts";
import type { Message } from "../model/message.ts";
import { checkTranscript, holdsUntrusted, said, startsWith } from "../model/transcript.ts";
import { Checkpoints } from "../retry/checkpoints.ts";
import { RETRY_MEMORY } from "../retry/memory.ts";
import { type Call, defineCall } from "../run/call.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import type { Schema } from "../schema/schema.ts";
import { toText } from "../schema/to-json.ts";
import { isBind } from "../settings/bind.ts";
import { isCaller } from "../settings/caller.ts";
import { isJournalStore } from "../settings/journal-store.ts";
import type { PlanStage, Stage } from "../stages/stage.ts";
import { continues } from "../step/compaction.ts";
import { opening } from "../step/question.ts";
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
import { StoredConversation, type StoredConversationOptions } from "./stored-conversation.ts";

/** What stays the same through a conversation. */
export interface ConversationOptions
  extends Pick<StepOptions, "system" | "tools" | "model" | "maxTurns" | "label"> {
  /** The `history` of an earlier conversation, to go on from. */
  history?: readonly Message[];
}

const { system, tools, model, maxTurns, label, schema, ensure, context } = STEP_RULES;

/** A transcript that steps continue, one at a time. Made by {@link conversation}. */
export class Conversation {
  #history: readonly Message[];
  #turns: Promise<unknown> = Promise.resolve();
  readonly #checkpoints = new Checkpoints<readonly Message[]>((earlier, now) => continues(now, earlier));
  /** The history that each run found. */
  readonly #found = new WeakMap<Session, readonly Message[]>();
  readonly #holder: HistoryHolder = {
    get: () => this.#history,
    set: (history) => {
      this.#history = history;
    },
  };
  readonly #options: Omit<ConversationOptions, "history">;

  constructor({ history = [], ...options }: ConversationOptions) {
    this.#history = [...history];
    this.#options = options;
  }

  /** The transcript so far, as plain JSON. */
  get history(): readonly Message[] {
    return this.#history;
  }

  /** A step that continues the transcript. If it fails, the history gains it only if a tool other than a read has run. */
  send<S extends Schema | undefined = undefined, Input = unknown>(
    prompt: Prompt<Input>,
    options: Pick<StepOptions<S>, "schema" | "ensure" | "context" | "label"> = {},
  ): Call<StepValue<S>, Input> {
    checkOption("send", "the prompt", prompt, isPrompt);
    checkOptions("send", options, { schema, ensure, context, label });
    const own = { ...this.#options, ...given(options) } as StepOptions<S>;
    const compile = mockable(own.label, (settings, problems) => compileStep(prompt, own, settings, problems));

    return defineCall(async (settings, problems): Promise<Stage> => {
      const stage = (await compile(settings, problems)) as StepStage;
      const execute = (input: unknown, outer: Context) =>
        this.#inTurn(
          outer,
          stage.plan,
          fingerprint([String(prompt), prompt, input, own.context]),
          async (history, context) => {
            let transcript: readonly Message[] | undefined;
            let sentAt = history.length;
            let hasEffects = false;
            const watched = observed(context, (event) => {
              if ("inherited" in event && event.toolDepth === context.toolDepth)
                [transcript, sentAt] = [event.messages, event.inherited];
              else if (event.type === "write_started") hasEffects = true;
            });
            try {
              const identify = this.#identifier(history, context);
              const value = await stage.execute(input, watched, { history, identify });
              // A mock has no transcript.
              const asked = async () =>
                opening({ prompt: typeof prompt === "function" ? await prompt(input as Input) : prompt });
              this.#keep(
                transcript ? [...transcript] : [...history, await asked(), said("assistant", toText(value))],
                sentAt,
                context,
              );
              return value;
            } catch (error) {
              // The model must see what it has done, or it would do it again. An earlier attempt may have done it.
              if (transcript && (hasEffects || (RETRY_MEMORY.get(context) && ranTools(transcript, sentAt))))
                this.#keep([...transcript], sentAt, context);
              throw error;
            }
          },
        );
      return { plan: withHistory(this.#holder, stage.plan), reject: stage.reject, execute };
    });
  }

  /** A step that puts a summary in place of all but the last `keep` exchanges, 2 by default. It gives the new history. */
  compact(options: { keep?: number } = {}): Call<readonly Message[]> {
    checkOptions("compact", options, { keep: is.countOrZero });
    const { keep = 2 } = options;
    return defineCall(async (settings, problems) => {
      const { plan, shorten } = await compileCompact(
        { model: this.#options.model, keep },
        settings,
        problems,
      );
      const execute = (_input: unknown, outer: Context) =>
        this.#inTurn(outer, plan, "compact", async (history, context) => {
          this.#history = await shorten(history, context, this.#identifier(history, context));
          return handOver(this.#history, context, this);
        });
      return { plan: withHistory(this.#holder, plan), execute };
    });
  }

  /** Knows a step by the history that its run found. What the run has added since is journaled, so it is only counted. */
  #identifier(history: readonly Message[], context: Context): (asked: unknown) => unknown {
    const { session } = context;
    const found = this.#found.get(session) ?? history;
    this.#found.set(session, found);
    const known = () => (JOURNAL.get(context)?.isLegacy ? found : digestOfHistory(found));
    return (asked) => [asked, known(), history.filter(({ role }) => role === "assistant").length];
  }

  /** Makes a transcript the history. What the run has read from outside stays untrusted in later runs. */
  #keep(transcript: Message[], sentAt: number, { session }: Context): void {
    // An earlier attempt has said all this, and more.
    if (startsWith(this.#history, transcript)) return;
    const sent = transcript[sentAt];
    if (session.hasReadUntrusted && sent?.role === "user" && !holdsUntrusted(transcript))
      transcript[sentAt] = {
        role: "user",
        content: sent.content.map((part) => ({ ...part, untrusted: true })),
      };
    this.#history = transcript;
  }

  /** Waits for the steps before it. Another attempt of the same send starts from the same history. */
  #inTurn<T>(
    outer: Context,
    plan: PlanStage,
    identity: string,
    work: (history: readonly Message[], context: Context) => Promise<T>,
  ): Promise<T> {
    return asTurnOf(this, "A conversation", outer, (context) => {
      const before = this.#turns;
      context.emit({ type: "waiting" });
      const turn = abortable(context.signal, () => before).then(() => {
        HISTORIES.get(context)?.enter(this.#holder, plan, context);
        return work(this.#checkpoints.start(identity, this.#history, context), context);
      });
      this.#turns = Promise.allSettled([before, turn]).then(() => {});
      return turn;
    });
  }
}

function ranTools(transcript: readonly Message[], from: number): boolean {
  return transcript.slice(from).some(({ content }) => content.some(({ type }) => type === "tool_result"));
}

/**
 * A conversation that is kept in the journal's store, so that each request can build it anew from its id.
 * @example run(conversation({ id: thread, caller: { id: user.id }, tools: [orders] }).send(text)).toResponse()
 */
export function conversation(options: StoredConversationOptions): StoredConversation;
/**
 * A transcript that grows with each `send`.
 * @example const chat = conversation({ tools: [orders] }); await chat.send("Where is order A-1?");
 */
export function conversation(options?: ConversationOptions): Conversation;
export function conversation(
  options: Partial<StoredConversationOptions> = {},
): Conversation | StoredConversation {
  const stored = { id: is.text, journal: isJournalStore, caller: isCaller, bind: isBind };
  checkOptions("conversation", options, {
    system,
    tools,
    model,
    maxTurns,
    label,
    history: ["a list of messages", Array.isArray],
    ...stored,
  });
  const fault = checkTranscript(options.history ?? []);
  if (fault) throw misconfigured(`conversation: history cannot be continued: ${fault}`);
  const { id } = options;
  if (id !== undefined) return new StoredConversation({ ...options, id });
  const needsId = Object.keys(given(options)).find((name) => name in stored);
  if (needsId)
    throw misconfigured(
      `conversation: ${needsId} is for a stored conversation. Give it an id, or pass ${needsId} to the run.`,
    );
  return new Conversation(options);
}
