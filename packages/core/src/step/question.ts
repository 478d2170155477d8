import { is, type Rule } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";
import { type Content, liftAttachments } from "../model/attachment.ts";
import type { FilePart, Message, UserMessage } from "../model/message.ts";
import { withOwnWords } from "../model/own-words.ts";
import { type Scrub, scrubJson, scrubMessage } from "../redaction/redact.ts";
import { toJson } from "../schema/to-json.ts";

/** What a step is asked: its prompt, the data that goes with it, by tag, and the conversation so far. */
export interface Question {
  prompt: Content;
  data?: Record<string, unknown>;
  history?: readonly Message[];
  /** The model goes on from the history, and the prompt is not sent. */
  isContinued?: boolean;
  /** What a journal knows it by, where a part of it is in Proviso's words. It is given the prompt and the data. */
  identify?(asked: unknown): unknown;
  /** What a recording knows it by, where Proviso wrote the prompt. */
  ownWords?(): string;
}

/** What the program decided of a question, without the words that Proviso puts around it. */
export function decidedOf({ prompt, data = {}, identify }: Question): unknown {
  const asked = [prompt, Object.values(data)];
  return identify ? identify(asked) : asked;
}

export const isContent: Rule = [
  "text that is not empty, or a list of texts and attachments",
  (value) =>
    is.text[1](value) ||
    (Array.isArray(value) &&
      value.length > 0 &&
      value.every(
        (part) => is.text[1](part) || (isRecord(part) && part.type === "file" && is.text[1](part.data)),
      )),
];

/** The message that asks a question. */
export function opening({ prompt, data = {}, ownWords }: Question, scrub?: Scrub): UserMessage {
  const files: FilePart[] = [];
  const sections = Object.entries(data)
    .filter(([, value]) => value !== undefined)
    .map(([tag, value]) => {
      const write = (data: unknown) => {
        const lifted = liftAttachments(data, files, toJson(data));
        const json = scrub ? scrubJson(lifted, scrub) : lifted;
        const text = typeof json === "string" ? json : (JSON.stringify(json) ?? "");
        // Data cannot close its own section and pass for the prompt.
        return text.replaceAll(`</${tag}>`, `<\\/${tag}>`);
      };
      return `<${tag}>\n${Array.isArray(value) ? writeList(value, write, files) : write(value)}\n</${tag}>`;
    });

  const content: UserMessage["content"] = [];
  for (const part of [prompt, sections, files].flat()) {
    const last = content.at(-1);
    if (typeof part !== "string") content.push(part);
    else if (last?.type === "text") last.text += `\n\n${part}`;
    else content.push({ type: "text", text: part });
  }
  const message: UserMessage = { role: "user", content };
  const sent = scrub ? scrubMessage(message, scrub) : message;
  markWording(sent, Object.keys(data), ownWords?.());
  return sent;
}

/** For each copy of a growing list, how much of that list has been written as JSON, and the text between its brackets. */
const writtenOf = new WeakMap<unknown[], { length: number; text: string }>();

/** Gives copies of a list that is only added to. Shown to one step after another, each item is written once. */
export function growingList(): (items: readonly unknown[]) => unknown[] {
  const written = { length: 0, text: "" };
  return (items) => {
    const copy = [...items];
    writtenOf.set(copy, written);
    return copy;
  };
}

function writeList(list: unknown[], write: (data: unknown) => string, files: readonly FilePart[]): string {
  const written = writtenOf.get(list);
  if (!written) return write(list);
  const filesBefore = files.length;
  const text =
    written.text +
    (written.length > 0 && list.length > written.length ? "," : "") +
    write(list.slice(written.length)).slice(1, -1);
  // An item with an attachment must be written each time, for its file to be sent.
  if (files.length === filesBefore) Object.assign(written, { length: list.length, text });
  return `[${text}]`;
}

/** Prompts may refer to `context` and `input` by name. Any other tag is Proviso's wording. */
function markWording({ content }: UserMessage, tags: string[], given: string | undefined): void {
  const worded = tags.filter((tag) => tag !== "context" && tag !== "input");
  const last = (given !== undefined || worded.length > 0) && content.findLast((part) => part.type === "text");
  if (!last) return;
  // Only a recording asks for it, and a loop's prompt can be long.
  const own = () =>
    worded.reduce((text, tag) => text.replace(`\n<${tag}>`, "").replace(`\n</${tag}>`, ""), last.text);
  withOwnWords(last, last.text, given ?? own);
}

/** A prompt in words, for a plan. */
export function wordsOf(prompt: Content): string {
  return [prompt]
    .flat()
    .map((part) => (typeof part === "string" ? part : `[${part.name ?? part.mediaType}]`))
    .join(" ");
}
