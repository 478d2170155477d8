import type { FilePart, Message, UserMessage } from "../model/message.ts";
import { withOwnWords, wordedPart } from "../model/own-words.ts";
import { SUMMARY_HEADING, startsWith } from "../model/transcript.ts";
import { delimited, UNTRUSTED_END } from "../model/untrusted.ts";
import { head } from "../schema/to-json.ts";

/** A part of a message that loses its attachments and, if it has `keep`, all but that many characters. */
export interface Cut {
  at: number;
  part: number;
  keep?: number;
}

/**
 * One shortening of a transcript. A journal keeps it in this form, so a resumed run has the same transcript whatever
 * its limits and its model are by then.
 */
export interface Compaction {
  cuts: Cut[];
  /** Takes the place of the messages before `upTo`, but for the step's own prompt. */
  summary?: { upTo: number; text: string; untrusted?: boolean };
}

/** A step's messages. */
export interface Transcript {
  messages: readonly Message[];
  /** How many are a conversation's history. The next is the step's own prompt. */
  inherited: number;
}

const REST_LEFT_OUT = "[The rest of this result was left out to save room. The call itself was made.]";

export function compacted({ messages, inherited }: Transcript, { cuts, summary }: Compaction): Transcript {
  const shorter = [...messages];
  for (const { at, part, keep } of cuts) {
    const message = shorter[at];
    if (message?.role !== "user") continue;
    const content = message.content.map((each, index) => (index === part ? shortened(each, keep) : each));
    shorter[at] = { ...message, content };
  }
  if (!summary) return { messages: shorter, inherited };
  const rest = shorter.slice(summary.upTo);
  if (summary.upTo > inherited)
    return { messages: [shorter[inherited] as Message, summaryMessage(summary), ...rest], inherited: 0 };
  const understood: Message = { role: "assistant", content: [wordedPart("Understood.", "")] };
  return {
    messages: [summaryMessage(summary), understood, ...rest],
    inherited: inherited - summary.upTo + 2,
  };
}

/** The messages that a summary up to there takes the place of. */
export function replacedBy({ messages, inherited }: Transcript, upTo: number): Message[] {
  return messages.filter((_message, at) => at < upTo && at !== inherited);
}

export function shortened(
  part: UserMessage["content"][number],
  keep: number | undefined,
): UserMessage["content"][number] {
  if (part.type === "text") return part;
  if (part.type === "file")
    return { type: "text", text: fileNote(part), ...("untrusted" in part && { untrusted: true }) };
  const { files = [], ...rest } = part;
  const lines =
    keep === undefined || part.text.length <= keep ? [part.text] : [startOf(part.text, keep), REST_LEFT_OUT];
  return { ...rest, text: [...lines, ...files.map(fileNote)].join("\n") };
}

/** The start of a result. Text from outside that is cut short is still closed off from what follows. */
export function startOf(text: string, length: number): string {
  const start = head(text, length);
  const isOpen = start.lastIndexOf("<untrusted") > start.lastIndexOf("</untrusted>");
  return isOpen ? `${start}\n${UNTRUSTED_END}` : start;
}

/** It leaves out the file's name, which someone else may have chosen. */
function fileNote({ mediaType, data }: FilePart): string {
  const kilobytes = Math.ceil((data.length * 3) / 4 / 1024);
  return `[An attachment (${mediaType}, ${kilobytes} KB) was left out: there was no room for it, or it could not be read.]`;
}

function summaryMessage({ text, untrusted }: NonNullable<Compaction["summary"]>): UserMessage {
  const whole = SUMMARY_HEADING + (untrusted ? delimited(text) : text);
  const part = { type: "text", text: whole, ...(untrusted && { untrusted }) } as const;
  return { role: "user", summary: true, content: [withOwnWords(part, part.text, text)] };
}

/** For a message that a compaction wrote, all that the transcript had before. It keeps no message alive. */
const ancestors = new WeakMap<Message, WeakSet<Message>>();

export function noteDescent(before: readonly Message[], after: readonly Message[]): void {
  const all = before.map((message) => ancestors.get(message)).find(Boolean) ?? new WeakSet();
  for (const message of before) all.add(message);
  for (const message of after) if (!all.has(message)) ancestors.set(message, all);
}

/** Whether steps have made one transcript from another, by adding to it and compacting it. */
export function continues(now: readonly Message[], earlier: readonly Message[]): boolean {
  const last = earlier.at(-1) as Message;
  return startsWith(now, earlier) || now.some((message) => ancestors.get(message)?.has(last));
}
