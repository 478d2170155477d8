import type { APIError } from "@anthropic-ai/sdk";
import { type Failure, PROMPT_TOO_LONG, SPEND_LIMIT } from "@proviso/provider";

/** Read by shape, since a user's own client may come from another copy of the SDK. */
type Thrown = Partial<
  Pick<APIError, "name" | "status" | "headers" | "type" | "apiMessage" | "errorCode" | "requestID">
>;

const SPEND_CAP = "enforced_spend_limit_reached";
const TRANSIENT_TYPES = new Set(["api_error", "overloaded_error", "rate_limit_error", "timeout_error"]);

/** What an error of the SDK says. */
export function readFailure(thrown: unknown): Failure {
  const error: Thrown = thrown instanceof Error ? thrown : {};
  return {
    provider: "Anthropic",
    status: error.status,
    headers: error.headers,
    kind: error.type ?? undefined,
    said: error.apiMessage ?? undefined,
    requestId: error.requestID,
    advice: adviceFor(error),
    transient: isTransient(error),
  };
}

function isTransient({ name, status, type, errorCode }: Thrown): boolean | undefined {
  if (errorCode === SPEND_CAP || name === "CredentialsError") return false;
  // An error event inside a stream has a type and no status.
  return status === undefined && type ? TRANSIENT_TYPES.has(type) : undefined;
}

function adviceFor({ status, errorCode, apiMessage }: Thrown): string | undefined {
  if (errorCode === SPEND_CAP) return SPEND_LIMIT;
  if (status === 401) return "The API key was not accepted. Check ANTHROPIC_API_KEY or the apiKey option.";
  if (status === 404) return "Check the model id, and that baseURL does not end in /v1.";
  const isTooLong = /(prompt|input) is too long|exceed context limit/i.test(apiMessage ?? "");
  return status === 413 || isTooLong ? PROMPT_TOO_LONG : undefined;
}
