import { isPromptTooLong } from "../base/errors.ts";
import type { Message } from "../model/message.ts";
import { ownWordsIn } from "../model/own-words.ts";
import { callOf, SUMMARY_HEADING } from "../model/transcript.ts";
import { brief, head, toText } from "../schema/to-json.ts";
import type { Tool } from "../tools/offer.ts";
import { startOf } from "./compaction.ts";
import { type Question, wordsOf } from "./question.ts";
import { CHARACTERS_PER_TOKEN } from "./size.ts";

export const SUMMARISE =
  "Summarise this conversation for an assistant who will continue it without seeing it. Keep the user's goals, every " +
  "fact and identifier that may matter, what was decided, and each action that was carried out, so that none is repeated.";

/** A model that cannot take this many characters is not short of room because of them. */
const SMALLEST_PIECE = 500;
const LONGEST_RESULT = 4000;
const LISTED_WRITES = 20;

/** Has a model summarise a text. `piece` says which part of the whole it is, such as "01", and is empty for all of it. */
type Ask = (conversation: string, piece: string) => Promise<string>;

/** Summarises a text. One that is too long for the model is read in halves, each with the summary of all before it. */
export async function summarise(text: string, ask: Ask, piece = "", soFar = ""): Promise<string> {
  try {
    return await ask(soFar ? `${SUMMARY_HEADING}${soFar}\n\n${text}` : text, piece);
  } catch (error) {
    if (!isPromptTooLong(error) || text.length < SMALLEST_PIECE) throw error;
  }
  const half = Math.floor(text.length / 2);
  const lineEnd = text.lastIndexOf("\n", half);
  const first = head(text, lineEnd > half / 2 ? lineEnd : half);
  return summarise(
    text.slice(first.length),
    ask,
    `${piece}1`,
    await summarise(first, ask, `${piece}0`, soFar),
  );
}

/** Messages as one text, which needs no tools to be declared and has no thinking to be signed. */
export function inWords(messages: readonly Message[], longestResult = Infinity): string {
  const lines = messages.flatMap((message) => {
    const speaker = message.role === "user" && message.summary ? "earlier summary" : message.role;
    return message.content.map((part) => {
      if (part.type === "tool_call") return `${speaker} calls ${part.name}: ${toText(part.arguments)}`;
      if (part.type === "tool_result")
        return `${part.isError ? "error" : "result"}: ${startOf(part.text, longestResult)}`;
      return `${speaker}: ${part.type === "text" ? part.text : wordsOf([part])}`;
    });
  });
  return lines.join("\n");
}

/** What the user and the model said, which is all that a recording compares of a request for a summary. */
export function spokenIn(messages: readonly Message[]): string {
  const parts = messages.flatMap(({ content }) => content.filter((part) => part.type === "text"));
  return parts.map((part) => ownWordsIn(part, part.text) ?? part.text).join("\n");
}

/**
 * What a step puts in place of old messages, in about `tokens`. It ends with their writes, which the model must not
 * make again whatever the summary leaves out.
 * @param generate Gives the text of a reply to one message.
 */
export async function summaryOf(
  messages: readonly Message[],
  tokens: number,
  tools: ReadonlyMap<string, Tool>,
  generate: (question: Question) => Promise<string>,
): Promise<string> {
  const length = Math.floor(tokens * CHARACTERS_PER_TOKEN);
  const prompt = `${SUMMARISE} Say who each fact came from: the user, or a tool. Use at most ${Math.floor(length / 8)} words.`;
  const summary = await summarise(inWords(messages, LONGEST_RESULT), async (conversation, piece) => {
    const ownWords = piece ? undefined : () => spokenIn(messages);
    const text = (await generate({ prompt, data: { conversation }, ownWords })).trim();
    // A model that declines to summarise must not end the conversation for good.
    return text ? head(text, length) : `No summary could be had. It began:\n${startOf(conversation, length)}`;
  });
  const writes = writesIn(messages, tools).slice(-LISTED_WRITES);
  while (writes.join("\n").length > length) writes.shift();
  return writes.length > 0
    ? `${summary}\n\nThese calls have been carried out:\n${writes.join("\n")}`
    : summary;
}

function writesIn(messages: readonly Message[], tools: ReadonlyMap<string, Tool>): string[] {
  return messages.flatMap(({ content }, at) =>
    content.flatMap((part) => {
      const call = part.type === "tool_result" && !part.isError && callOf(messages, at, part);
      return call && tools.get(call.name)?.options.effect === "write"
        ? `- ${call.name} ${brief(toText(call.arguments), 160)}`
        : [];
    }),
  );
}
