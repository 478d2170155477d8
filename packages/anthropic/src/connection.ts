import type { Anthropic, Middleware } from "@anthropic-ai/sdk";
import { ModelError, type ModelRequest } from "@proviso/core";
import { isReported, noApiKey, readApiKey, secretsOf, toModelError } from "@proviso/provider";
import { readFailure, refusesCredential } from "./failure.ts";
import type { WireMessage } from "./messages.ts";
import type { AnthropicOptions } from "./options.ts";
import { marked, serialised } from "./request.ts";
import { type Received, readingExactly, readMessage, readStream } from "./response.ts";

/** Above this the SDK expects a reply to outlast its ten-minute timeout, and insists on a stream. */
const MAX_PLAIN_TOKENS = 21_333;

const OPEN_TELEMETRY = Symbol.for("opentelemetry.js.api.1");

const exactMiddleware: Middleware = (request, next) => next(request).then(readingExactly);

/** A request's messages: as JSON less its brackets, and as objects for an SDK that must see them. */
interface Messages {
  json: string;
  parsed(): WireMessage[];
}

type Send = (
  body: Anthropic.MessageCreateParamsNonStreaming,
  messages: Messages,
  request: ModelRequest,
) => Promise<Received>;

/** A function that makes one request, and loads the SDK the first time that it is called. */
export function connect(options: AnthropicOptions): Send {
  let plain = options.client as Anthropic | undefined;
  let untraced: Anthropic | undefined;
  return async (body, messages, request) => {
    plain ??= await createClient(options);
    if (isReported()) untraced ??= withoutSpans(plain);
    const client = (isReported() && untraced) || plain;
    const isStreamed = !!request.onDelta || body.max_tokens > MAX_PLAIN_TOKENS;
    // The SDK would walk and serialise the whole history again. But other clouds' clients rewrite it, and tracing reads it.
    const isSerialised = !options.client && (client === untraced || !(OPEN_TELEMETRY in globalThis));
    const params = isStreamed ? { ...body, stream: true } : body;
    const create = () =>
      client.messages.create(...argumentsFor(params, messages, request, options, isSerialised));
    try {
      const response = await (client.apiKey || client.authToken ? create() : withFreshCredential(create));
      return isStreamed
        ? await readStream(response as AsyncIterable<Anthropic.RawMessageStreamEvent>, request)
        : readMessage(response as Anthropic.Message, request);
    } catch (error) {
      request.signal.throwIfAborted();
      if (error instanceof ModelError) throw error;
      const secrets = secretsOf([client.apiKey, client.authToken], options.headers);
      throw toModelError(error, readFailure(error), secrets);
    }
  };
}

function argumentsFor(
  params: Anthropic.MessageCreateParams,
  messages: Messages,
  { signal }: ModelRequest,
  options: AnthropicOptions,
  isSerialised: boolean,
): [Anthropic.MessageCreateParams, Anthropic.RequestOptions] {
  // The runtime retries. If the SDK did too, the two counts would multiply.
  const settings: Anthropic.RequestOptions = { signal, maxRetries: 0, headers: options.headers };
  if (isSerialised) {
    settings.body = serialised(params, messages.json);
    settings.headers = { ...options.headers, "content-type": "application/json" };
    return [{ ...params, tools: undefined }, settings];
  }
  // The SDK's middleware is slow, so a client of our own reads exactly through its `fetch`.
  if (options.client && !params.stream) settings.middleware = [exactMiddleware];
  return [{ ...params, messages: marked(messages.parsed(), options) }, settings];
}

/** A client with no fixed key gets a new credential once the old one is refused, which its own retries would use. */
async function withFreshCredential(create: () => PromiseLike<unknown>): Promise<unknown> {
  try {
    return await create();
  } catch (error) {
    if (!refusesCredential(error)) throw error;
    return create();
  }
}

/** A client that is not the SDK's own, or is from before its tracing, makes no spans. */
function withoutSpans(client: Anthropic): Anthropic {
  const { openTelemetry } = client;
  return openTelemetry ? client.withOptions({ openTelemetry: { ...openTelemetry, traces: false } }) : client;
}

async function createClient({ apiKey, baseURL, fetch: own }: AnthropicOptions): Promise<Anthropic> {
  // The SDK sends a key and a token alike, as a bearer token.
  const key = readApiKey("Anthropic", apiKey, ["ANTHROPIC_API_KEY", "ANTHROPIC_AUTH_TOKEN"]);
  if (!key) throw noApiKey("Anthropic", "ANTHROPIC_API_KEY", "anthropic");
  const { default: Client } = await import("@anthropic-ai/sdk");
  const send = own ?? fetch;
  return new Client({
    apiKey: key,
    authToken: null,
    baseURL,
    fetch: (url, init) => Promise.resolve(send(url, init)).then(readingExactly),
  });
}
