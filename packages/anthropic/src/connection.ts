import type Anthropic from "@anthropic-ai/sdk";
import { misconfigured } from "@proviso/core";
import { toModelError } from "./failure.ts";
import type { AnthropicOptions } from "./options.ts";

/** Above this the SDK expects a reply to outlast its ten-minute timeout, and insists on a stream. */
const MAX_PLAIN_TOKENS = 21_333;

type Send = (
  body: Anthropic.MessageCreateParamsNonStreaming,
  signal: AbortSignal,
) => Promise<Anthropic.Message>;

/** A function that makes one request, and loads the SDK the first time that it is called. */
export function connect(options: AnthropicOptions): Send {
  let client = options.client as Anthropic | undefined;
  return async (body, signal) => {
    client ??= await createClient(options);
    // The runtime retries. If the SDK did too, the two counts would multiply.
    const settings = { signal, maxRetries: 0, headers: options.headers };
    try {
      return body.max_tokens > MAX_PLAIN_TOKENS
        ? await client.messages.stream(body, settings).finalMessage()
        : await client.messages.create(body, settings);
    } catch (error) {
      signal.throwIfAborted();
      throw toModelError(error, [client.apiKey, client.authToken]);
    }
  };
}

async function createClient({ apiKey, baseURL, fetch }: AnthropicOptions): Promise<Anthropic> {
  const { ANTHROPIC_API_KEY, ANTHROPIC_AUTH_TOKEN } = process.env;
  // The SDK sends a key and a token alike, as a bearer token.
  const key = (apiKey ?? (ANTHROPIC_API_KEY || ANTHROPIC_AUTH_TOKEN))?.trim();
  if (!key) {
    throw misconfigured("No Anthropic API key. Set ANTHROPIC_API_KEY, or pass anthropic(id, { apiKey }).");
  }
  if (/[^!-~]/.test(key)) {
    throw misconfigured("The Anthropic API key holds a space or a character that no key has. Copy it again.");
  }
  const { default: Client } = await import("@anthropic-ai/sdk");
  return new Client({ apiKey: key, authToken: null, baseURL, fetch });
}
