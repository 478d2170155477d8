import { ProvisoError } from "../base/errors.ts";
import type { Context } from "../context/context.ts";
import { JOURNAL } from "../context/durable.ts";
import { currentConversation } from "../context/open-conversations.ts";
import type { Message } from "../model/message.ts";
import type { Model } from "../model/model.ts";
import { holdsUntrusted, startsExchange } from "../model/transcript.ts";
import { noteHandedOver } from "../provenance/model-text.ts";
import type { Settings } from "../settings/settings.ts";
import type { PlanStage } from "../stages/stage.ts";
import { type Compaction, compacted } from "../step/compaction.ts";
import { compactionEvent } from "../step/compaction-event.ts";
import { notesFor } from "../step/compaction-plan.ts";
import { tokensIn } from "../step/size.ts";
import { inWords, SUMMARISE, spokenIn, summarise } from "../step/summary.ts";
import { STREAM } from "../stream/sink.ts";
import { mockable } from "./mock.ts";
import { compileStep, type StepStage } from "./step.ts";

/** A transcript of fewer tokens is left word for word, but for what is summarised. */
const SHORT = 2000;
/** A transcript of more tokens that cannot be shortened is an error, since whoever asked needs the room. */
const LONG = 10_000;

/** The work of a conversation's `compact`. */
interface Compactor {
  plan: PlanStage;
  /** Gives a shorter history. `identify` gives what a journal knows a request by. */
  shorten(
    history: readonly Message[],
    context: Context,
    identify: (asked: unknown) => unknown,
  ): Promise<readonly Message[]>;
}

export async function compileCompact(
  { model, keep }: { model?: string | Model; keep: number },
  settings: Settings,
  problems: string[],
): Promise<Compactor> {
  const own = { model, label: "compact", tools: [] };
  // As a function, the prompt stays out of the plan, which is the program's.
  const compile = mockable("compact", (inner, found) => compileStep(() => SUMMARISE, own, inner, found));
  const stage = (await compile({ ...settings, agent: undefined }, problems)) as StepStage;

  return {
    plan: stage.plan,
    async shorten(history, context, identify) {
      const whole = { messages: history, inherited: history.length };
      const starts = [...history.keys()].filter((at) => startsExchange(history, at));
      const upTo = keep === 0 ? history.length : (starts.at(-keep) ?? 0);
      const compaction: Compaction = { cuts: [] };
      if (upTo > 0) {
        // The prompt of the summary is made from the history, and must not pass for the program's own words.
        const earlier = handOver(history.slice(0, upTo), context, currentConversation(context));
        const text = await summarise(inWords(earlier), async (conversation, piece) => {
          const extras = {
            data: { conversation },
            identify: () => identify(piece ? { keep, piece } : { keep }),
            ownWords: piece ? undefined : () => spokenIn(earlier),
          };
          return String(await stage.execute(undefined, STREAM.set(context, undefined), extras));
        });
        compaction.summary = { upTo, text, untrusted: holdsUntrusted(earlier) };
      }

      const before = tokensIn(history);
      const sizeAfter = () => tokensIn(compacted(whole, compaction).messages);
      // The bulk is in the exchanges that are kept.
      if (before > SHORT && sizeAfter() > before * 0.75)
        compaction.cuts = notesFor(whole, history.length, Infinity).filter(({ at }) => at >= upTo);
      const isNoHelp = before > LONG && sizeAfter() > before * 0.9;
      const journal = JOURNAL.get(context);
      // A run of the first release may have gone on from here.
      if (isNoHelp && !(journal?.isLegacy && journal.isReplaying()))
        throw noHelp(before, Math.min(keep, starts.length));
      if (!compaction.summary && compaction.cuts.length === 0) {
        context.span.emit({
          type: "warning",
          message: "compact left the history as it is, since it is short.",
        });
        return history;
      }
      context.span.emit(compactionEvent(whole, compaction, "asked"));
      return compacted(whole, compaction).messages;
    },
  };
}

/** Gives a history to the program. If it has text from outside, what is made from it is untrusted, as with a reply. */
export function handOver(history: readonly Message[], context: Context, conversation: unknown) {
  if (holdsUntrusted(history)) context.emit({ type: "untrusted_history" });
  noteHandedOver(context, history, conversation);
  return history;
}

function noHelp(tokens: number, kept: number): ProvisoError {
  const why =
    kept > 0
      ? `Nearly all of it is what was said in the exchanges that it keeps. Use compact({ keep: ${kept - 1} }).`
      : "The model's summary was nearly as long. Try again, or with another model.";
  const message = `compact could not shorten a history of about ${tokens} tokens, and left it as it is. ${why}`;
  return new ProvisoError("error", message, { retryable: kept === 0 });
}
