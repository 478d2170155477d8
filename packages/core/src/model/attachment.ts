import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { messageOf, misconfigured } from "../base/errors.ts";
import { checkOption, checkOptions, is } from "../base/options.ts";
import type { FilePart } from "./message.ts";

/** An image or a PDF, from {@link attachment}. */
export type Attachment = FilePart;

/** What a prompt says, or a tool shows: text, or texts and attachments in order. */
export type Content = string | readonly (string | Attachment)[];

const SIGNATURES: [FilePart["mediaType"], RegExp][] = [
  ["image/png", /^\x89PNG\r\n/],
  ["image/jpeg", /^\xff\xd8\xff/],
  ["image/gif", /^GIF8[79]a/],
  ["image/webp", /^RIFF.{4}WEBP/s],
  ["application/pdf", /^(\xef\xbb\xbf)?\s*%PDF-\d(?![\d.]*[,;\t])/],
];

/** Data that a tool only passes on may look like an attachment, and must not become one. */
const made = new WeakSet<object>();
/** Spares a program that has no attachments the search for them. */
let isAnyMade = false;

/**
 * An image (PNG, JPEG, GIF, WebP) or a PDF, for a prompt or a tool's result. Its type is read from its bytes.
 * @param source The bytes, or a file, which is read now.
 * @example step(["What is the total?", attachment("receipt.png")])
 */
export function attachment(
  source: Uint8Array | ArrayBuffer | string | URL,
  options: { name?: string } = {},
): Attachment {
  checkOptions("attachment", options, { name: is.text });
  const isFile = typeof source === "string" || source instanceof URL;
  checkOption("attachment", "the source", source, [
    "bytes or a file's path",
    () => isFile || source instanceof Uint8Array || source instanceof ArrayBuffer,
  ]);
  const { bytes, name = options.name } = isFile
    ? read(source)
    : { bytes: Buffer.from(new Uint8Array(source)), name: undefined };
  const mediaType = typeOf(bytes);
  if (!mediaType) {
    throw misconfigured(
      `attachment: ${name ?? "the data"} is not a PNG, JPEG, GIF, WebP or PDF. Pass text as context.`,
    );
  }
  const part: Attachment = {
    type: "file",
    mediaType,
    data: bytes.toString("base64"),
    ...(name && { name: options.name ?? name }),
  };
  made.add(part);
  isAnyMade = true;
  return part;
}

function typeOf(bytes: Buffer): FilePart["mediaType"] | undefined {
  const start = bytes.toString("latin1", 0, 1024);
  const [mediaType] = SIGNATURES.find(([, signature]) => signature.test(start)) ?? [];
  // Readers take a PDF with other bytes ahead of its header. Its ending tells it from a text that only mentions one.
  const endsAsPdf = /startxref\s+\d+\s+%%EOF/.test(bytes.subarray(-1024).toString("latin1"));
  return mediaType ?? (endsAsPdf && /%PDF-\d/.test(start) ? "application/pdf" : undefined);
}

function read(file: string | URL): { bytes: Buffer; name: string } {
  if (/^https?:/i.test(String(file)))
    throw misconfigured("attachment: it downloads nothing. Fetch the URL, and pass the bytes.");
  try {
    const path = typeof file === "string" ? file : fileURLToPath(file);
    return { bytes: readFileSync(path), name: basename(path) };
  } catch (error) {
    throw misconfigured(`attachment: ${messageOf(error).slice(0, 300)}`, error);
  }
}

function isAttachment(value: unknown): value is Attachment {
  return made.has(value as object);
}

/**
 * `json`, which was made from `value`, with a numbered mark in place of each attachment. Those go into `files`. One
 * that `json` leaves out, as an undeclared property, is left out of `files` too.
 */
export function liftAttachments(value: unknown, files: FilePart[], json: unknown): unknown {
  if (!isAnyMade || typeof json !== "object" || json === null || Object(value) !== value) return json;
  if (isAttachment(value)) return `[attachment ${files.push(value)}: ${value.name ?? value.mediaType}]`;
  const lift = (key: string | number, child: unknown) =>
    liftAttachments(Reflect.get(value as object, key), files, child);
  return Array.isArray(json)
    ? json.map((item, index) => lift(index, item))
    : Object.fromEntries(Object.entries(json).map(([key, child]) => [key, lift(key, child)]));
}
