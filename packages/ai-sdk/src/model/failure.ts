import { isRecord, type ModelError } from "@proviso/core";
import { saysTooLong, secretsOf, toModelError } from "@proviso/provider";

/** Read by shape, since a provider may bring its own copy of the SDK's error classes. */
interface Thrown {
  name?: string;
  message?: string;
  /** The server's name for an error that it sent inside a stream. */
  type?: string;
  statusCode?: number;
  responseHeaders?: Record<string, string>;
  isRetryable?: boolean;
}

/** Mistakes that the provider finds before it sends anything. */
const BEFORE_SENDING =
  /^AI_(LoadAPIKey|LoadSetting|UnsupportedFunctionality|InvalidPrompt|InvalidArgument|NoSuch)/;

/** What a provider threw, as an error that says whether to try again. */
export async function toFailure(thrown: unknown, model: { provider: string }): Promise<ModelError> {
  const { name = "", message = "", type, statusCode, responseHeaders, isRetryable }: Thrown = Object(thrown);
  // A body that broke off has the status 200.
  const status = statusCode !== undefined && statusCode >= 400 ? statusCode : undefined;
  const isTooLong = saysTooLong(status, [name, type, message]);
  const isLasting =
    isTooLong || BEFORE_SENDING.test(name) || (statusCode === undefined && isRetryable === false);
  const failure = {
    provider: model.provider,
    status,
    headers: responseHeaders && new Headers(responseHeaders),
    kind: typeof type === "string" ? type : undefined,
    said: (status || type) && message ? message : undefined,
    promptTooLong: isTooLong,
    transient: isLasting ? false : undefined,
  };
  return toModelError(thrown, failure, await secretsIn(model));
}

/** The credentials of a provider that keeps its headers where the official ones do. A server may quote them back. */
async function secretsIn(model: object): Promise<string[]> {
  try {
    const { headers } = Object(Reflect.get(model, "config"));
    const given: unknown = await (typeof headers === "function" ? headers() : headers);
    const texts = Object.entries(isRecord(given) ? given : {}).map(([name, value]) => [name, String(value)]);
    return secretsOf([], Object.fromEntries(texts));
  } catch {
    // The failure is that there is no key.
    return [];
  }
}
