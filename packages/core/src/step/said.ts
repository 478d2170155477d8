import type { Context } from "../context/context.ts";
import { whoseIn } from "../context/events.ts";
import { currentConversation } from "../context/open-conversations.ts";
import { type Content, liftAttachments } from "../model/attachment.ts";
import { notePrompt, noteSaid } from "../provenance/model-text.ts";
import { toJson } from "../schema/to-json.ts";
import type { Question } from "./question.ts";

/** The words of a prompt and the data that goes with it, as JSON that no later change can reach. */
export function saidIn(prompt: Content, data: readonly unknown[]): unknown[] {
  const said: unknown[] =
    typeof prompt === "string" ? [prompt] : [prompt].flat().filter((part) => typeof part === "string");
  for (const value of data) if (value !== undefined) said.push(liftAttachments(value, [], toJson(value)));
  return said;
}

/**
 * Tells the session what a step is asked, for `grounded`. In a conversation, it gives whether a model may have had a
 * hand in the message, which the transcript must then say.
 * @param own `ahead` is what was said before the run began, if the step is that old.
 */
export function noteQuestion(
  question: Question,
  own: { system?: string; ahead?: unknown[] },
  context: Context,
): boolean {
  const { prompt, data = {}, history, isContinued } = question;
  const { system, ahead } = own;
  if (history?.length) context.session.hear({ ...whoseIn(context.settings), messages: history });
  if (system && ahead) noteSaid(context, system, true);
  else if (system) notePrompt(context, system);
  if (isContinued) return false;
  if (ahead?.length) noteSaid(context, ahead);
  const said = saidIn(prompt, Object.values(data));
  const isAllAhead = said.length === ahead?.length && said.every((each, at) => each === ahead[at]);
  if (isAllAhead) return false;
  if (!history) {
    notePrompt(context, said);
    return false;
  }
  // Only the prompt can be the user's own words. The input and the context are the program's.
  const words = saidIn(prompt, []);
  const tests = [notePrompt(context, words, currentConversation(context))];
  if (said.length > words.length) tests.push(notePrompt(context, said.slice(words.length)));
  return tests.some((hasEcho) => hasEcho());
}
