import { misconfigured } from "../base/errors.ts";
import type { Rule } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";
import type { AssistantMessage, FilePart, Message, ToolResultPart } from "../model/message.ts";
import { parseJson, withLongNumbersQuoted } from "../schema/json-text.ts";
import { toJson } from "../schema/to-json.ts";

/** A pattern whose matches become `[redacted]`, or a function that scrubs text. Scrubbing twice must change nothing more. */
export type Redactor = RegExp | ((text: string) => string);

/** One redactor, or several that run in order. */
export type Redaction = Redactor | readonly Redactor[];

export type Scrub = (text: string) => string;

export const isRedaction: Rule = [
  "a regular expression, a function of text, or a list of them",
  (value) => [value].flat().every((each) => each instanceof RegExp || typeof each === "function"),
];

/** The function that applies `outer`, and then the redactors. */
export function scrubber(redaction: Redaction, outer?: Scrub): Scrub {
  const scrubs = [outer ?? [], redaction].flat().map((redactor): Scrub => {
    if (typeof redactor === "function") return (text) => checkedText(redactor(text));
    const everywhere = new RegExp(redactor, `${redactor.flags.replace(/[gy]/g, "")}g`);
    return (text) => text.replace(everywhere, "[redacted]");
  });
  return (text) => scrubs.reduce((scrubbed, scrub) => scrub(scrubbed), text);
}

function checkedText(scrubbed: unknown): string {
  if (typeof scrubbed === "string") return scrubbed;
  throw misconfigured("A redact function must give text, and must not be async.");
}

/** Beyond this, a model's arguments are refused anyway, and recursion would overflow. */
const MAX_DEPTH = 250;

/** JSON with each string, number and key scrubbed. Done before it becomes text, where escapes would hide a match. */
export function scrubJson(json: unknown, scrub: Scrub, depth = 0): unknown {
  if (typeof json === "string") return scrub(json);
  if (typeof json === "number" || typeof json === "bigint") {
    const scrubbed = scrub(String(json));
    return scrubbed === String(json) ? json : scrubbed;
  }
  if (depth > MAX_DEPTH) return "[too deep]";
  if (Array.isArray(json)) return json.map((item) => scrubJson(item, scrub, depth + 1));
  if (!isRecord(json)) return json;
  // A program's arguments may hold a Date, a URL or a Map, which stays as it is unless its JSON has a match.
  if (typeof json.toJSON === "function" || json instanceof Map || json instanceof Set) {
    const plain = toJson(json);
    const scrubbed = scrubJson(plain, scrub, depth + 1);
    return JSON.stringify(scrubbed) === JSON.stringify(plain) ? json : scrubbed;
  }
  const taken = new Set<string>();
  const entries = Object.entries(json).map(([key, value]) => {
    // Two keys may scrub to the same text, and neither value may be lost.
    const scrubbed = scrub(key);
    const own = taken.has(scrubbed) ? `${scrubbed} ${taken.size + 1}` : scrubbed;
    taken.add(own);
    return [own, scrubJson(value, scrub, depth + 1)];
  });
  return Object.fromEntries(entries);
}

/** A call's arguments, scrubbed. Repair may yet read a string as JSON, so one that is JSON is scrubbed as such too. */
export function scrubArguments(args: unknown, scrub: Scrub): unknown {
  return scrubJson(args, (text) => {
    const inner = /^\s*[{[]/.test(text) ? parseJson(withLongNumbersQuoted(text)) : undefined;
    const scrubbed = inner && JSON.stringify(scrubArguments(inner, scrub));
    return scrub(scrubbed && scrubbed !== JSON.stringify(inner) ? String(scrubbed) : text);
  });
}

/** Whether `scrub` finds anything in a value. */
export function hasMatch(value: unknown, scrub: Scrub): boolean {
  const json = toJson(value);
  return JSON.stringify(scrubJson(json, scrub)) !== JSON.stringify(json);
}

/** A message, or a reply, with what it says scrubbed. If it has a match anywhere, its native form is left out. */
export function scrubMessage<M extends Pick<Message, "content">>(message: M, scrub: Scrub): M {
  const content = message.content.map((part) => {
    if (part.type !== "tool_call")
      return part.type === "file" ? scrubFile(part, scrub) : scrubText(part, scrub);
    const unquoted = part.unquoted?.map(scrub);
    return { ...part, arguments: scrubJson(part.arguments, scrub), ...(unquoted && { unquoted }) };
  });
  const { native, ...rest } = message as M & Pick<AssistantMessage, "native">;
  // Thinking is only in the native form. Ids and signatures have no spaces, and could match a pattern by chance.
  const scrubProse = (text: string) => (/\s/.test(text) ? scrub(text) : text);
  const isClean =
    JSON.stringify(content) === JSON.stringify(message.content) &&
    !(native && hasMatch(native.content, scrubProse));
  return isClean ? message : ({ ...rest, content } as M);
}

/** A text or a tool's result, scrubbed in each field that has its words. */
export function scrubText<Part extends Pick<ToolResultPart, "text" | "trusted" | "files">>(
  part: Part,
  scrub: Scrub,
): Part {
  const { text, trusted, files } = part;
  return {
    ...part,
    text: scrubWithJson(text, scrub),
    ...(trusted && { trusted: trusted.map((each) => scrubWithJson(each, scrub)) }),
    ...(files && { files: files.map((file) => scrubFile(file, scrub)) }),
  };
}

/** A JSON string, or the start of one in text that was cut short. */
const QUOTED = /"[^"\\]*(?:\\.[^"\\]*)*"?/g;

/** Scrubs text that may have JSON in it, as a stored result has. An escape such as `\n` would hide a match from `scrub`. */
function scrubWithJson(text: string, scrub: Scrub): string {
  const scrubQuoted = (quoted: string) => {
    const inner = parseJson(quoted) ?? parseJson(`${quoted}"`);
    if (typeof inner !== "string") return quoted;
    const scrubbed = scrub(inner);
    return scrubbed === inner ? quoted : JSON.stringify(scrubbed);
  };
  return scrub(text).replace(QUOTED, scrubQuoted);
}

function scrubFile(file: FilePart, scrub: Scrub): FilePart {
  return file.name ? { ...file, name: scrub(file.name) } : file;
}
