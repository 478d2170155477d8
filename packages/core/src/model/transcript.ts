import { isRecord } from "../base/type-guards.ts";
import type { FilePart, Message, ToolCallPart, ToolResultPart } from "./message.ts";

/** For each role, its parts, and the fields of each that are text. */
const PARTS: Record<string, Record<string, string[]>> = {
  user: { text: ["text"], file: ["mediaType", "data"], tool_result: ["callId", "text"] },
  assistant: { text: ["text"], tool_call: ["id", "name"] },
};

/** What is wrong with messages that came from storage, if anything is. */
export function checkTranscript(messages: readonly unknown[]): string | undefined {
  let unanswered: unknown[] = [];
  for (const [at, message] of messages.entries()) {
    const { role, content } = isRecord(message) ? message : { role: undefined, content: undefined };
    const kinds = role === "user" || role === "assistant" ? PARTS[role] : undefined;
    const isPart = (part: unknown) =>
      isRecord(part) &&
      Object.entries(kinds ?? {}).some(
        ([type, fields]) => type === part.type && fields.every((field) => typeof part[field] === "string"),
      );
    if (!kinds || !Array.isArray(content) || !content.every(isPart))
      return `message ${at} is not of the form { role: "user" | "assistant", content: [{ type: "text", text }] }.`;

    const answered = content.filter(({ type }) => type === "tool_result").map(({ callId }) => callId);
    if (answered.length !== unanswered.length || !unanswered.every((id) => answered.includes(id)))
      return `the tool results in message ${at} are not those of the calls just before it.`;
    unanswered = content.filter(({ type }) => type === "tool_call").map(({ id }) => id);
  }
  return unanswered.length > 0 ? "its last tool calls have no results." : undefined;
}

/** Whether a transcript is another, or that one with more appended. */
export function startsWith(whole: readonly Message[], start: readonly Message[]): boolean {
  for (let at = start.length - 1; at >= 0; at--) if (whole[at] !== start[at]) return false;
  return true;
}

/** By its first message, a transcript that was found to hold no such text. Every send asks about its whole history. */
const trusted = new WeakMap<Message, readonly Message[]>();

/** Whether a transcript has text from an `untrusted` tool, or made from such text. */
export function holdsUntrusted(messages: readonly Message[]): boolean {
  const [first] = messages;
  if (!first) return false;
  const unread = messages.slice(sharedStart(messages, trusted.get(first) ?? []));
  if (unread.some(({ content }) => content.some((part) => "untrusted" in part && part.untrusted)))
    return true;
  trusted.set(first, messages.slice());
  return false;
}

export const SUMMARY_HEADING = "A summary of the conversation so far:\n";

/** Whether a model wrote a message that is in the user's place. The first release marked one only by its heading. */
export function isSummary(message: Message): boolean {
  const [first] = message.content;
  return (
    message.role === "user" &&
    (!!message.summary || (first?.type === "text" && first.text.startsWith(SUMMARY_HEADING)))
  );
}

/** Whether a transcript can start here with no call parted from its result, and no summary from its task. */
export function startsExchange(messages: readonly Message[], at: number): boolean {
  const message = messages[at];
  if (message?.role !== "user" || (message.summary && at > 0)) return false;
  return message.content.every(({ type }) => type !== "tool_result");
}

/** The call that a result in the message `at` answers. */
export function callOf(
  messages: readonly Message[],
  at: number,
  { callId }: ToolResultPart,
): ToolCallPart | undefined {
  for (const part of messages[at - 1]?.content ?? [])
    if (part.type === "tool_call" && part.id === callId) return part;
  return undefined;
}

export function filesOf(part: Message["content"][number]): readonly FilePart[] {
  return part.type === "file" ? [part] : (part.type === "tool_result" && part.files) || [];
}

export function textsOf(content: Message["content"]): string[] {
  const texts: string[] = [];
  for (const part of content) if (part.type === "text") texts.push(part.text);
  return texts;
}

/** How many messages two transcripts start with in common. */
export function sharedStart(one: readonly Message[], other: readonly Message[]): number {
  let count = 0;
  while (count < one.length && one[count] === other[count]) count++;
  return count;
}

/** Where the last message is that the model was set to work by. */
export function lastPromptAt(messages: readonly Message[]): number {
  return Math.max(
    0,
    messages.findLastIndex((_message, at) => startsExchange(messages, at)),
  );
}

export function said(role: Message["role"], text: string): Message {
  return { role, content: [{ type: "text", text }] };
}
