import type Anthropic from "@anthropic-ai/sdk";
import { ModelError, type ModelRequest } from "@proviso/core";
import { noApiKey, readApiKey, secretsOf, toModelError } from "@proviso/provider";
import { readFailure } from "./failure.ts";
import type { AnthropicOptions } from "./options.ts";
import { serialised } from "./request.ts";
import { readMessage, readStream } from "./response.ts";

/** Above this the SDK expects a reply to outlast its ten-minute timeout, and insists on a stream. */
const MAX_PLAIN_TOKENS = 21_333;

const OPEN_TELEMETRY = Symbol.for("opentelemetry.js.api.1");

type Send = (
  body: Anthropic.MessageCreateParamsNonStreaming,
  messagesJson: string,
  request: ModelRequest,
) => Promise<Anthropic.Message>;

/** A function that makes one request, and loads the SDK the first time that it is called. */
export function connect(options: AnthropicOptions): Send {
  let client = options.client as Anthropic | undefined;
  const headers = { ...options.headers, "content-type": "application/json" };
  return async (body, messagesJson, request) => {
    const { signal, onDelta } = request;
    client ??= await createClient(options);
    const isStreamed = !!onDelta || body.max_tokens > MAX_PLAIN_TOKENS;
    let params: Anthropic.MessageCreateParams = isStreamed ? { ...body, stream: true } : body;
    // The runtime retries. If the SDK did too, the two counts would multiply.
    const settings: Anthropic.RequestOptions = { signal, maxRetries: 0, headers: options.headers };
    // The SDK would walk and serialise the whole history again. But other clouds' clients rewrite it, and tracing reads it.
    if (!options.client && !(OPEN_TELEMETRY in globalThis)) {
      settings.body = serialised(params, messagesJson);
      settings.headers = headers;
      params = { ...params, tools: undefined, messages: [] };
    }
    try {
      const response = await client.messages.create(params, settings);
      return isStreamed
        ? await readStream(response as AsyncIterable<Anthropic.RawMessageStreamEvent>, request)
        : readMessage(response as Anthropic.Message, request);
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof ModelError) throw error;
      const secrets = secretsOf([client.apiKey, client.authToken], options.headers);
      throw toModelError(error, readFailure(error), secrets);
    }
  };
}

async function createClient({ apiKey, baseURL, fetch }: AnthropicOptions): Promise<Anthropic> {
  // The SDK sends a key and a token alike, as a bearer token.
  const key = readApiKey("Anthropic", apiKey, ["ANTHROPIC_API_KEY", "ANTHROPIC_AUTH_TOKEN"]);
  if (!key) throw noApiKey("Anthropic", "ANTHROPIC_API_KEY", "anthropic");
  const { default: Client } = await import("@anthropic-ai/sdk");
  return new Client({ apiKey: key, authToken: null, baseURL, fetch });
}
