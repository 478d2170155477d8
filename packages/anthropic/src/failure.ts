import type { APIError } from "@anthropic-ai/sdk";
import { type Failure, SPEND_LIMIT, saysTooLong } from "@proviso/provider";

/** Read by shape, since a user's own client may come from another copy of the SDK. */
type Thrown = Partial<
  Pick<APIError, "name" | "status" | "headers" | "type" | "apiMessage" | "errorCode" | "requestID" | "error">
>;

/** The errors inside a stream that pass: the API's own, and then Bedrock's. */
const TRANSIENT_TYPE =
  /^((api|overloaded|rate_limit|timeout)_error|(throttling|internal(Server|Failure)|serviceUnavailable|model(StreamError|Timeout|NotReady))(Exception)?)$/i;

/** What an error of the SDK says. */
export function readFailure(thrown: unknown): Failure {
  const error: Thrown = thrown instanceof Error ? thrown : {};
  const said = wordsOf(error);
  return {
    provider: "Anthropic",
    status: error.status,
    headers: error.headers,
    kind: error.type ?? undefined,
    said,
    requestId: error.requestID,
    advice: adviceFor(error),
    transient: isTransient(error),
    promptTooLong: saysTooLong(error.status, [error.type, said]),
  };
}

/** Whether the server has refused the credential, which AWS does with a 403 when it has expired. */
export function refusesCredential(thrown: unknown): boolean {
  const error: Thrown = thrown instanceof Error ? thrown : {};
  return error.status === 401 || (error.status === 403 && /expired/i.test(wordsOf(error) ?? ""));
}

/** Bedrock's body is a bare `{ message }`, and Vertex may put its own in a list. */
function wordsOf({ apiMessage, error }: Thrown): string | undefined {
  const body = Object(Array.isArray(error) ? error[0]?.error : error);
  return [apiMessage, body.message, body.Message].find((words) => typeof words === "string");
}

function isSpendCap({ errorCode }: Thrown): boolean {
  return !!errorCode?.endsWith("spend_limit_reached");
}

function isTransient(error: Thrown): boolean | undefined {
  if (isSpendCap(error) || error.name === "CredentialsError") return false;
  // An error event inside a stream has a type and no status.
  return error.status === undefined && error.type ? TRANSIENT_TYPE.test(error.type) : undefined;
}

function adviceFor(error: Thrown): string | undefined {
  if (isSpendCap(error)) return SPEND_LIMIT;
  if (error.status === 401)
    return "The API key was not accepted. Check ANTHROPIC_API_KEY or the apiKey option.";
  return error.status === 404 ? "Check the model id, and that baseURL does not end in /v1." : undefined;
}
