import type { ProvisoError } from "../base/errors.ts";
import type { Breach } from "../contracts/contract.ts";
import type { FilePart, ToolCallPart, ToolResultPart } from "../model/message.ts";
import { withOwnWords } from "../model/own-words.ts";

/** How a call went. */
export interface Outcome {
  ok: boolean;
  /** For the model. Never empty. */
  text: string;
  /** The words of `text` that are the program's, which is all that a recording compares. */
  own?: string;
  files?: FilePart[];
  value?: unknown;
  /** The value as the model may see it. */
  json?: unknown;
  /** A copy of the value as its type declares it, for the history. It is neither scrubbed nor narrowed. */
  result?: unknown;
  breach?: Breach;
  /** What the tool threw. */
  error?: unknown;
  /** The run must end with this. */
  stop?: ProvisoError;
  /** Only reads may follow. */
  degraded?: boolean;
  /** The text came from outside. */
  untrusted?: boolean;
  /** Where only a part of the result can be trusted, the texts of that part. */
  trusted?: string[];
}

export const failed = (text: string, more?: Partial<Outcome>): Outcome => ({ ok: false, text, ...more });

/** The outcome of a call that the end of its run has kept from starting. */
export function neverStarted(name: string, stop: ProvisoError): Outcome {
  return failed(`${name} did not run, because the run stopped.`, { stop });
}

/** What the program said in an outcome: its result, its error or its contract's message. The rest is Proviso's. */
export function ownWordsOf(outcome: Outcome): string {
  const { own, ok, text, value, breach, error } = outcome;
  if (own !== undefined) return own;
  if (ok) return "value" in outcome && value === undefined ? "" : text;
  return breach?.message ?? (error === undefined ? "" : text);
}

export function resultOf(
  { id }: ToolCallPart,
  { ok, text, own, files, untrusted, trusted }: Outcome,
): ToolResultPart {
  const part: ToolResultPart = { type: "tool_result", callId: id, text, isError: !ok };
  if (files) part.files = files;
  if (untrusted) part.untrusted = untrusted;
  if (trusted) part.trusted = trusted;
  return own === undefined ? part : withOwnWords(part, text, own);
}
