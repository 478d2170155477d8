import { inspect } from "node:util";
import { ModelError, messageOf } from "@proviso/core";

/** What an adapter has read from the error that its SDK threw. */
export interface Failure {
  /** Who failed, as a sentence names them. */
  provider: string;
  status?: number | undefined;
  headers?: Headers | undefined;
  /** The server's name for the error. With neither this nor a status, no answer came. */
  kind?: string | undefined;
  /** The server's words. */
  said?: string | undefined;
  requestId?: string | null | undefined;
  /** What the user can do about it. */
  advice?: string | undefined;
  /** Given where the adapter knows better than the status. */
  transient?: boolean | undefined;
  /** The wait that the body asks for. A header comes first. */
  retryAfterMs?: number | undefined;
  /** The prompt is beyond the context window, or the size of a request. */
  promptTooLong?: boolean;
}

const PROMPT_TOO_LONG = "The prompt is too long for this model. Send less context.";
/** The advice for a 429 that is not a rate limit. */
export const SPEND_LIMIT = "The account has reached its spend limit, so waiting will not help.";

const TOO_LONG =
  /(prompt|input) is too long|(?<!search_)context[ _](length|limit|size|window)|too many (input tokens|tokens|total text bytes)|input token count.{0,40}exceeds|exceeds the maximum number of tokens|maximum (prompt|model) length|reduce the length of the messages/i;
/** A rate limit can speak of too many tokens, and inside a stream it has no status. Bedrock's asks to wait. */
const RATE_LIMIT = /throttl|rate[ _]limit|please wait/i;
const TRANSIENT_STATUSES = new Set([408, 409, 429]);
const MISREADING =
  /of (undefined|null)|is not (a function|(async )?iterable|an object)|Cannot (destructure|create|convert)/;
/** A proxy's error page can be of any length. */
const LONGEST_QUOTE = 2000;

/** What an SDK threw, as an error that says whether to try again and holds none of `secrets`. */
export function toModelError(thrown: unknown, failure: Failure, secrets: readonly string[]): ModelError {
  if (isMisreading(thrown)) return malformed(failure.provider, thrown);
  const scrub = (text: string) =>
    secrets.reduce((rest, secret) => rest.replaceAll(secret, "[redacted]"), text);
  // Scrubbed before it is cut, which could otherwise leave the start of a key.
  const said = scrub(failure.said ?? withRootCause(thrown)).slice(0, LONGEST_QUOTE);
  // Gateways have been known to quote the key back, in a body or a header.
  const printed = inspect(thrown, { depth: null, maxStringLength: null, showHidden: true });
  return new ModelError(scrub(describe(failure, said)), {
    status: failure.status,
    transient: !failure.promptTooLong && (failure.transient ?? isTransient(failure)),
    promptTooLong: failure.promptTooLong,
    retryAfterMs: retryAfterMs(failure.headers) ?? failure.retryAfterMs,
    ...(secrets.some((secret) => printed.includes(secret)) ? {} : { cause: thrown }),
  });
}

/** Whether a server has refused a prompt for its size. `words` are its names for the error, and what it said. */
export function saysTooLong(status: number | undefined, words: readonly unknown[]): boolean {
  if (status === 413 || status === 429) return status === 413;
  const text = words.filter((word) => typeof word === "string").join();
  return TOO_LONG.test(text) && !RATE_LIMIT.test(text);
}

/** The error for a stream that closed without saying that its reply was whole. */
export function endedEarly(provider: string): ModelError {
  return new ModelError(`The stream from ${provider} ended before the reply did.`, { transient: true });
}

/** The error for a reply that does not have the form that its API promises. */
export function malformed(provider: string, cause?: unknown): ModelError {
  const detail = cause === undefined ? "" : ` (${messageOf(cause)})`;
  return new ModelError(`The reply from ${provider} is malformed${detail}. Check any proxy on the way.`, {
    transient: true,
    ...(cause !== undefined && { cause }),
  });
}

/** Whether an error came of reading a field that a reply lacks, here or in an SDK. One from `fetch` has a cause. */
export function isMisreading(thrown: unknown): boolean {
  return thrown instanceof TypeError && thrown.cause === undefined && MISREADING.test(thrown.message);
}

/** A field of a reply that must be text if it is there. Joined to the text before it, anything else would pass for more. */
export function textIn(provider: string, field: unknown): string {
  if (typeof field === "string" || field == null) return field ?? "";
  throw malformed(provider);
}

function isTransient({ status, headers }: Failure): boolean {
  // With no status, the connection or the body broke.
  if (status === undefined) return true;
  const verdict = headers?.get("x-should-retry");
  if (verdict === "true" || verdict === "false") return verdict === "true";
  return status >= 500 || TRANSIENT_STATUSES.has(status);
}

function retryAfterMs(headers: Headers | undefined): number | undefined {
  const after = headers?.get("retry-after") ?? "";
  const readings = [
    Number.parseFloat(headers?.get("retry-after-ms") ?? ""),
    Number.parseFloat(after) * 1000,
    Date.parse(after) - Date.now(),
  ];
  const wait = readings.find(Number.isFinite);
  return wait === undefined ? undefined : Math.max(0, wait);
}

function describe(
  { provider, status, kind, requestId, advice, promptTooLong }: Failure,
  said: string,
): string {
  const label = [status, kind].filter(Boolean).join(" ");
  const account = label
    ? `${provider.charAt(0).toUpperCase()}${provider.slice(1)} answered ${label}: ${said}`
    : `The request to ${provider} failed: ${said}`;
  return [promptTooLong && PROMPT_TOO_LONG, advice, account, requestId && `(request ${requestId})`]
    .filter(Boolean)
    .join(" ");
}

/** "Connection error." alone does not tell a wrong port from a bad certificate. */
function withRootCause(thrown: unknown): string {
  let root = thrown;
  for (let depth = 0; depth < 8 && root instanceof Error && root.cause !== undefined; depth++)
    root = root.cause;
  const [outer, inner] = [messageOf(thrown), messageOf(root)];
  return outer.includes(inner) ? outer : `${outer} (${inner})`;
}
