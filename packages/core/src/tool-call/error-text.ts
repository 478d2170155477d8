import { messageOf } from "../base/errors.ts";
import { toText } from "../schema/to-json.ts";

const MAX_ERRORS = 10;
const MAX_DEPTH = 3;

/** What a model is told of a thrown error: its message, and what it keeps elsewhere that was meant for the caller. */
export function errorText(error: unknown, depth = 0): string {
  if (error instanceof AggregateError && depth < MAX_DEPTH) {
    const errors = [...error.errors];
    const lines = errors
      .slice(0, MAX_ERRORS)
      .map((each) => `- ${errorText(each, depth + 1).replaceAll("\n", "\n  ")}`);
    if (errors.length > MAX_ERRORS) lines.push(`- and ${errors.length - MAX_ERRORS} more`);
    return [error.message ? messageOf(error) : error.name, ...lines].join("\n");
  }
  const message = messageOf(error);
  const body = clientErrorBody(error);
  return body ? `${message}\n${toText(body)}` : message;
}

/** The body of a Nest `HttpException` for a client's mistake, less what its message says. A 5xx body may be private. */
function clientErrorBody(error: unknown): object | undefined {
  const { getStatus, getResponse, message } = Object(error);
  if (typeof getStatus !== "function" || typeof getResponse !== "function") return undefined;
  const [status, body] = [getStatus.call(error), getResponse.call(error)];
  if (!(status >= 400 && status < 500) || typeof body !== "object" || body === null) return undefined;
  const isKnown = ([key, value]: [string, unknown]) =>
    value === message ||
    value === status ||
    (key === "error" && "statusCode" in body && typeof value === "string" && /^[A-Z][A-Za-z ]+$/.test(value));
  return Object.entries(body).every(isKnown) ? undefined : body;
}
