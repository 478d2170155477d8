import { type FilePart, isRecord, type ModelReply, type ToolResultPart, writeJson } from "@proviso/core";
import { wellFormed } from "@proviso/provider";

/** A file's content in the form that both APIs take. */
export function dataUrl({ mediaType, data }: FilePart): string {
  return `data:${mediaType};base64,${data}`;
}

/** The API tells a document's kind by the end of its name. */
export function pdfName({ name = "document" }: FilePart): string {
  return /\.pdf$/i.test(name) ? name : `${name}.pdf`;
}

/** A result's text. Neither API has a flag for an error, so it is said in words. */
export function resultText({ text, isError }: ToolResultPart): string {
  return wellFormed(isError ? `Error: ${text}` : text);
}

/** The JSON of a call's arguments, which some servers send as an object. */
export function argumentsJson(sent: unknown): string {
  return typeof sent === "string" ? sent : sent == null ? "" : writeJson(sent);
}

/** A call's arguments for a later request. Several servers refuse a transcript in which they are not an object. */
export function argumentsText(sent: unknown): string {
  return isRecord(sent) ? JSON.stringify(sent) : "{}";
}

/** How a reply ended that reached its token limit. */
export function outOfTokens(maker: string): Pick<ModelReply, "finish" | "detail"> {
  return {
    finish: "truncated",
    detail: `The reply reached its token limit, or filled the context window. Raise ${maker}(id, { maxTokens }), or send less.`,
  };
}

/** How a reply ended that the provider's filter stopped. */
export const FILTERED = {
  finish: "refused",
  detail: "The provider's content filter stopped the reply.",
} as const;
