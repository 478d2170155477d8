import { isRecord, messageOf } from "@proviso/core";
import { type Failure, SPEND_LIMIT, saysTooLong } from "@proviso/provider";
import type { Server } from "./server.ts";

/** The SDK's errors, read by shape, since a user's own client may come from another copy of it. */
interface Thrown {
  status?: number;
  headers?: Headers;
  requestID?: string | null;
  error?: unknown;
}

const OUT_OF_CREDIT = /insufficient_quota|billing_hard_limit|spend_limit/;
/** Errors inside a 200 that the same request would meet again. Any other is taken for the server's own trouble. */
const LASTING = /invalid|policy|not_found|permission|authentication|unsupported|image|residency/i;
/** The model wrote something that the server could not read. Another sample may be better. */
const BAD_SAMPLES = new Set(["tool_use_failed", "json_validate_failed", "output_parse_failed"]);

/** An error that came inside a 200 response, in the shape that the SDK gives to one. */
export function reported(error: unknown): Error {
  return Object.assign(new Error(messageOf(error)), { error });
}

/** The server's own account of a failure, whichever way it was wrapped. */
export function errorBody(thrown: unknown): Record<string, unknown> {
  let body = thrown instanceof Error ? (thrown as Thrown).error : undefined;
  if (Array.isArray(body)) body = body[0]?.error ?? body[0];
  return typeof body === "string" ? { message: body } : isRecord(body) ? body : {};
}

/** What an error of the SDK says. */
export function readFailure(thrown: unknown, server: Server): Failure {
  const error: Thrown = thrown instanceof Error ? (thrown as Thrown) : {};
  const body = errorBody(thrown);
  const names = [body.code, body.type, body.status].filter((name) => typeof name === "string");
  // Inside a 200, a gateway gives the status that it got from further on.
  const inner = [body.code, body.status_code].map(Number).find((code) => code >= 400 && code < 600);
  const status = error.status ?? inner;
  const said = typeof body.message === "string" ? body.message : undefined;
  const isTooLong = saysTooLong(status, [...names, said]);
  const isOutOfCredit = OUT_OF_CREDIT.test(names.join());

  function isTransient(): boolean | undefined {
    if (isOutOfCredit) return false;
    if (BAD_SAMPLES.has(String(body.code))) return true;
    return status === undefined ? !LASTING.test(names.join()) : undefined;
  }

  function advice(): string | undefined {
    if (isTooLong) return server.tooLong;
    if (isOutOfCredit) return SPEND_LIMIT;
    if (status === 404)
      return server.notFound ?? "Check the model id, and that baseURL has its path, such as /v1.";
    if (status === 401 || /valid API key|API key not valid/i.test(said ?? "")) {
      const places = [...server.keyVariables.slice(0, 1), "the apiKey option"].join(" or ");
      return `The API key was not accepted. Check ${places}.`;
    }
    return thrown instanceof Error && thrown.message.startsWith("Connection error")
      ? server.unreachable
      : undefined;
  }

  return {
    provider: server.title,
    status,
    headers: error.headers,
    kind: names[0],
    said,
    requestId: error.requestID,
    advice: advice(),
    transient: isTransient(),
    retryAfterMs: waitIn(body),
    promptTooLong: isTooLong,
  };
}

/** Gemini gives its wait among the details. An error inside a stream has no header, and OpenAI gives it in words. */
function waitIn({ details, message }: Record<string, unknown>): number | undefined {
  const delay = Array.isArray(details) && details.find((detail) => detail?.retryDelay)?.retryDelay;
  const [, minutes = 0, amount, unit] =
    /^(?:(\d+)m)?([\d.]+)(s)$/.exec(String(delay)) ??
    /(?:try again|retry) in (?:(\d+)m)?([\d.]+) ?(ms|s)/i.exec(String(message)) ??
    [];
  const wait = Math.ceil(Number(minutes) * 60_000 + Number(amount) * (unit === "ms" ? 1 : 1000));
  return Number.isFinite(wait) ? wait : undefined;
}
