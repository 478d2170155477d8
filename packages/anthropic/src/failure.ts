import { inspect } from "node:util";
import type { APIError } from "@anthropic-ai/sdk";
import { ModelError, messageOf } from "@proviso/core";

/** Read by shape, since a user's own client may come from another copy of the SDK. */
type Failure = Partial<
  Pick<APIError, "name" | "status" | "headers" | "type" | "apiMessage" | "errorCode" | "requestID">
>;

const SPEND_CAP = "enforced_spend_limit_reached";
const TRANSIENT_STATUSES = new Set([408, 409, 429]);
const TRANSIENT_TYPES = new Set(["api_error", "overloaded_error", "rate_limit_error", "timeout_error"]);
/** Anything shorter is a placeholder, and blanking it out would only garble the words that contain it. */
const SHORTEST_SECRET = 8;

/** What the SDK threw, as an error that says whether to try again and holds none of `credentials`. */
export function toModelError(thrown: unknown, credentials: readonly unknown[]): ModelError {
  const failure: Failure = thrown instanceof Error ? thrown : {};
  const secrets = credentials.filter(
    (secret): secret is string => typeof secret === "string" && secret.length >= SHORTEST_SECRET,
  );
  const message = secrets.reduce(
    (text, secret) => text.replaceAll(secret, "[redacted]"),
    describe(thrown, failure),
  );
  // Gateways have been known to quote the key back, in a body or a header.
  const printed = inspect(thrown, { depth: null, maxStringLength: null, showHidden: true });
  return new ModelError(message, {
    status: failure.status,
    transient: isTransient(failure),
    retryAfterMs: retryAfterMs(failure.headers),
    ...(secrets.some((secret) => printed.includes(secret)) ? {} : { cause: thrown }),
  });
}

function isTransient({ name, status, headers, type, errorCode }: Failure): boolean {
  if (errorCode === SPEND_CAP || name === "CredentialsError") return false;
  // With no status, either an error event came inside a stream or the connection or the body broke.
  if (status === undefined) return type ? TRANSIENT_TYPES.has(type) : true;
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

function describe(thrown: unknown, failure: Failure): string {
  const { status, type, apiMessage, requestID } = failure;
  if (status === undefined && !type) return `The request to Anthropic failed: ${withRootCause(thrown)}`;
  const label = [status, type].filter(Boolean).join(" ");
  // A proxy's error page can be of any length.
  const said = String(apiMessage ?? messageOf(thrown)).slice(0, 2000);
  const answer = `Anthropic answered ${label}: ${said}${requestID ? ` (request ${requestID})` : ""}`;
  const advice = adviceFor(failure, said);
  return advice ? `${advice} ${answer}` : answer;
}

function adviceFor({ status, errorCode }: Failure, said: string): string | undefined {
  if (errorCode === SPEND_CAP) return "The account has reached its spend limit, so waiting will not help.";
  if (status === 401) return "The API key was not accepted. Check ANTHROPIC_API_KEY or the apiKey option.";
  if (status === 404) return "Check the model id, and that baseURL does not end in /v1.";
  if (status === 413 || (status === 400 && /prompt is too long|exceed context limit/i.test(said))) {
    return "The prompt is too long for this model. Send less context, lower limits.maxResultChars, or split the step.";
  }
  return undefined;
}

/** "Connection error." alone does not tell a wrong port from a bad certificate. */
function withRootCause(thrown: unknown): string {
  let root = thrown;
  for (let depth = 0; depth < 8 && root instanceof Error && root.cause !== undefined; depth++)
    root = root.cause;
  const [outer, inner] = [messageOf(thrown), messageOf(root)];
  return outer.includes(inner) ? outer : `${outer} (${inner})`;
}
