import { isDeepStrictEqual } from "node:util";
import { type Attachment, attachment, isRecord } from "@proviso/core";
import { exactJson, markLongIntegers } from "../long-integers.ts";

/**
 * Reads a server's result. `text` is its text parts, `described` adds the data that they lack, and `shown` is what a
 * tool returns: all that, with any images and PDFs.
 */
export function contentOf({ content, structuredContent: data }: Record<string, unknown>) {
  const blocks: unknown[] = [content ?? []].flat();
  const parts = blocks.map(partOf);
  const texts = parts.filter((part) => typeof part === "string");
  const isNews = data !== undefined && data !== null && !isSaidBy(data, texts, blocks);
  const added = isNews ? [exactJson(withoutFiles(data, blocks))] : [];
  const described = [...texts, ...added].filter(Boolean).join("\n");
  const shown = texts.length < parts.length ? [...parts, ...added] : described;
  return { text: texts.join("\n") || described, described, shown };
}

/** Most servers send their data twice, often wrapped in one property, and a model should pay for it once. */
function isSaidBy(data: unknown, texts: string[], blocks: unknown[]): boolean {
  if (blocks.length === 0) return false;
  const text = texts.join("\n");
  if (typeof data === "object" && text.includes(exactJson(data))) return true;
  const values = texts.map(jsonIn);
  const said = [text, texts, values, ...values, blocks, ...blocks];
  const inner = isRecord(data) ? Object.values(data) : [];
  const forms = inner.length === 1 ? [data, inner[0]] : [data];
  return forms.some((form) => said.some((each) => isDeepStrictEqual(form, each)));
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(markLongIntegers(text));
  } catch {
    return text;
  }
}

/** The data, less any bytes that came as a file too. */
function withoutFiles(data: unknown, blocks: unknown[]): unknown {
  const files = new Set(
    blocks.flatMap((block) => Object(block).data ?? Object(Object(block).resource).blob ?? []),
  );
  if (files.size === 0) return data;
  return JSON.parse(JSON.stringify(data), (_key, value) => (files.has(value) ? "[sent as a file]" : value));
}

function partOf(block: unknown): string | Attachment {
  if (typeof block === "string") return block;
  const {
    type,
    text,
    name,
    uri,
    data,
    blob = data,
    mimeType,
  } = { ...Object(Object(block).resource), ...Object(block) };
  if (typeof text === "string") return text;
  if (type === "resource_link") return `[${name}](${uri})`;
  // A kind of block that a later revision adds is shown as it is.
  return typeof blob === "string" ? fileOf(blob, mimeType) : exactJson(block);
}

function fileOf(base64: string, mimeType = "binary data"): string | Attachment {
  const bytes = Buffer.from(base64, "base64");
  try {
    return attachment(bytes);
  } catch {
    return `[${bytes.length} bytes of ${mimeType}, which cannot be shown]`;
  }
}
