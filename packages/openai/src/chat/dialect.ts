import type { FilePart } from "@proviso/core";
import type OpenAI from "openai";
import type { Attempt } from "../connection.ts";
import type { Server } from "../server.ts";
import type { Draft } from "./draft.ts";

/** Sends a request, and reads the reply into `draft`. */
export type Transport = (
  attempt: Attempt,
  body: OpenAI.ChatCompletionCreateParamsNonStreaming,
  draft: Draft,
) => Promise<void>;

/** How one kind of Chat Completions server differs from the others. */
export interface Dialect extends Server {
  /** The first half of its models' ids. */
  provider: string;
  /** Marks the native content that it wrote. A server may refuse the fields that another one adds. */
  nativeTag: string;
  maxTokensField: "max_tokens" | "max_completion_tokens";
  /** Whether it takes a tool's schema whole, or only in the plain subset. */
  toolSchemas: "open" | "plain";
  /** The kind of content part that it reads a PDF from. */
  pdfPart?: "file" | "image_url";
  /** The kinds of file that it cannot read: what to call them, and what to send instead. */
  unreadable?: Partial<Record<FilePart["mediaType"], { kind: string; instead: string }>>;
  /** Given where it is not reached through Chat Completions itself. */
  loadTransport?(): Promise<Transport>;
  /** Fields for the first call of a reply that another provider wrote. */
  foreignCall?: object;
}
