import type { ProvisoError } from "../base/errors.ts";
import type { Breach } from "../contracts/contract.ts";
import type { FilePart } from "../model/message.ts";

/** How a call went. */
export interface Outcome {
  ok: boolean;
  /** For the model. Never empty. */
  text: string;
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
}

export const failed = (text: string, more?: Partial<Outcome>): Outcome => ({ ok: false, text, ...more });
