import { isPromptTooLong, ModelError, ProvisoError } from "../base/errors.ts";
import type { Context } from "../context/context.ts";
import type { Message } from "../model/message.ts";
import type { ModelReply } from "../model/model.ts";
import { holdsUntrusted, textsOf } from "../model/transcript.ts";
import { toText } from "../schema/to-json.ts";
import { type Compaction, compacted, replacedBy, type Transcript } from "./compaction.ts";
import { compactionEvent } from "./compaction-event.ts";
import { type CompactionPlan, hasHugeFile, planCompaction, planWithoutFiles } from "./compaction-plan.ts";
import { opening } from "./question.ts";
import type { StepSetup } from "./set-up.ts";
import { tokensIn, tokensInMessage, tokensInText } from "./size.ts";
import { summaryOf } from "./summary.ts";

/** A reply, with what was done to the transcript to get it. */
export interface FittedReply extends ModelReply {
  compactions?: Compaction[];
}

/** The ways in which a step asks its model. */
export interface Requests {
  /** For the next reply to these messages. */
  reply(messages: readonly Message[]): Promise<ModelReply>;
  /** For a reply that is no part of the step's transcript, with no tools. */
  aside(message: Message): Promise<ModelReply>;
  /** Withdraws a reply that will be asked for again. */
  discard(reply: ModelReply): Promise<void>;
}

const ABOUT_A_FILE = /\b(images?|image_url|pdfs?|documents?|attachments?|files?)\b/i;

/** Keeps one step's requests within what its model can take. */
export class ContextWindow {
  /** What the provider counted of the last request, over the estimate. */
  #scale = 1;
  #fixedTokens: { system: number; tools: number } | undefined;

  constructor(private readonly setup: StepSetup) {}

  /**
   * Gets a reply, to a shorter transcript if need be. The caller applies the compactions, so a request that fails
   * loses nothing.
   */
  fit(whole: Transcript, requests: Requests, context: Context): Promise<FittedReply> {
    if (context.settings.limits.maxContextTokens !== undefined) return this.#fit(whole, requests, context);
    // Most requests fit as they are.
    const first = requests.reply(whole.messages);
    const refit = () => this.#fit(whole, requests, context, first);
    return first.then((reply) => (reply.windowFull ? refit() : reply), refit);
  }

  /** @param first The request for the whole transcript, if it has been made. */
  async #fit(
    whole: Transcript,
    requests: Requests,
    context: Context,
    first?: Promise<ModelReply>,
  ): Promise<FittedReply> {
    const { maxContextTokens, maxCompactions } = context.settings.limits;
    const compactions: Compaction[] = [];
    let transcript = whole;
    const shorten = async (plan: CompactionPlan | undefined, reason: "limit" | "window" | "attachment") => {
      if (!plan || compactions.length >= maxCompactions) return false;
      const compaction = await this.#carryOut(plan, transcript, requests, context);
      context.span.emit(compactionEvent(transcript, compaction, reason));
      compactions.push(compaction);
      transcript = compacted(transcript, compaction);
      return true;
    };
    const halved = () => planCompaction(transcript, tokensIn(transcript.messages), true);

    if (maxContextTokens !== undefined) await shorten(this.#planFor(maxContextTokens, transcript), "limit");
    for (;;) {
      let reply: ModelReply;
      try {
        reply = await ((compactions.length === 0 && first) || requests.reply(transcript.messages));
      } catch (error) {
        const fault = fileFault(error, transcript);
        if (fault && (await shorten(planWithoutFiles(transcript, fault), "attachment"))) continue;
        if (!isPromptTooLong(error)) throw error;
        const plan = halved();
        if (await shorten(plan, "window")) continue;
        throw this.#withAdvice(error as ProvisoError, transcript, plan && maxCompactions);
      }
      const plan = reply.finish === "truncated" && reply.windowFull ? halved() : undefined;
      if (plan && compactions.length < maxCompactions) {
        await requests.discard(reply);
        await shorten(plan, "window");
        continue;
      }
      if (maxContextTokens !== undefined) this.#calibrate(reply, transcript);
      return compactions.length > 0 ? { ...reply, compactions } : reply;
    }
  }

  get #fixed() {
    const { system = "", tools, output } = this.setup.fixed;
    this.#fixedTokens ??= { system: tokensInText(system), tools: tokensInText(toText([tools, output])) };
    return this.#fixedTokens;
  }

  #planFor(limit: number, transcript: Transcript): CompactionPlan | undefined {
    // A limit that the tools alone use up must not have every turn compacted.
    const room = Math.max(limit / 4, limit / this.#scale - this.#fixed.system - this.#fixed.tools);
    return tokensIn(transcript.messages) > room ? planCompaction(transcript, room, false) : undefined;
  }

  /** It is bounded, since a request that used server tools reports the sum of several prompts. */
  #calibrate({ usage }: ModelReply, { messages }: Transcript): void {
    const estimate = this.#fixed.system + this.#fixed.tools + tokensIn(messages);
    this.#scale = Math.min(2, Math.max(1, (usage?.inputTokens ?? 0) / estimate));
  }

  async #carryOut(
    { cuts, summary }: CompactionPlan,
    transcript: Transcript,
    requests: Requests,
    context: Context,
  ): Promise<Compaction> {
    if (!summary) return { cuts };
    const { scrub } = context.settings;
    const replaced = replacedBy(transcript, summary.upTo);
    const text = await summaryOf(replaced, summary.tokens, this.setup.tools, async (question) => {
      const { content, finish } = await requests.aside(opening(question, scrub));
      return finish === "refused" ? "" : textsOf(content).join("");
    });
    const untrusted = holdsUntrusted(replaced) || undefined;
    return { cuts, summary: { upTo: summary.upTo, text: scrub?.(text) ?? text, untrusted } };
  }

  /** @param usedUp The limit on compactions, if that is all that kept the transcript from being shortened. */
  #withAdvice(
    error: ProvisoError,
    { messages, inherited }: Transcript,
    usedUp: number | undefined,
  ): ProvisoError {
    const sizes = [
      [
        "the step's prompt with its context, input and attachments",
        tokensInMessage(messages[inherited] as Message),
      ],
      ["the system prompt", this.#fixed.system],
      ["the tools and the schema", this.#fixed.tools],
    ] as const;
    const [largest, tokens] = sizes.reduce((most, each) => (each[1] > most[1] ? each : most));
    const advice =
      usedUp === undefined
        ? `Nothing more can be left out. The largest part is ${largest}, at about ${tokens} tokens. Shorten that, or use a model with a larger context window.`
        : `The transcript could be shortened further: raise limits.maxCompactions, which is ${usedUp}.`;
    return new ProvisoError(error.stopReason, `${error.message} ${advice}`, {
      cause: error.cause,
      retryable: false,
    });
  }
}

/** What a refusal has against the request's attachments, if it may be about them. */
function fileFault(error: unknown, transcript: Transcript): "too large" | "unreadable" | undefined {
  const cause = error instanceof ProvisoError ? error.cause : undefined;
  if (!(cause instanceof ModelError) || cause.transient) return undefined;
  if (cause.status === 413) return "too large";
  if (cause.promptTooLong) return hasHugeFile(transcript) ? "too large" : undefined;
  if (![undefined, 400, 415, 422].includes(cause.status) || !ABOUT_A_FILE.test(cause.message))
    return undefined;
  return /too many|many-image/i.test(cause.message) ? "too large" : "unreadable";
}
