import { childSignal, isRecord, ModelError, type ModelRequest, peerError } from "@proviso/core";
import { noApiKey, readApiKey, secretsOf, toModelError } from "@proviso/provider";
import type OpenAI from "openai";
import { readFailure } from "./failure.ts";
import type { SharedOptions } from "./options.ts";
import type { Server } from "./server.ts";

/** What to make one request with. */
export interface Attempt {
  client: OpenAI;
  settings: OpenAI.RequestOptions;
  streams: boolean;
}

type Send = <Reply>(request: ModelRequest, make: (attempt: Attempt) => Promise<Reply>) => Promise<Reply>;

/** A function that makes one request and reports its failure. It loads the SDK the first time that it is called. */
export function connect(server: Server, options: SharedOptions): Send {
  let client = options.client as OpenAI | undefined;
  return async ({ signal, onDelta }, make) => {
    client ??= await createClient(server, options);
    signal.throwIfAborted();
    // The SDK never removes its listener from a signal, and a run's signal serves many requests.
    const own = childSignal(signal);
    // The runtime retries. If the SDK did too, the two counts would multiply.
    const settings = { signal: own.signal, maxRetries: 0, headers: options.headers };
    const attempt = { client, settings, streams: options.stream ?? onDelta !== undefined };
    try {
      const reply = await make(attempt).catch((error) =>
        error?.status === 401 && renewsKey(attempt.client) ? make(attempt) : Promise.reject(error),
      );
      // The SDK ends an aborted stream as if it were whole.
      signal.throwIfAborted();
      return reply;
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof ModelError) throw error;
      throw toModelError(error, readFailure(error, server), secretsOf([client.apiKey], options.headers));
    } finally {
      own.release();
    }
  };
}

/** Whether a client asks a function for its key before each request, as one for Azure's identities does. */
function renewsKey(client: OpenAI): boolean {
  return typeof Reflect.get(client, "_options")?.apiKey === "function";
}

async function createClient(server: Server, options: SharedOptions): Promise<OpenAI> {
  const { title, maker, keyVariables } = server;
  const key = readApiKey(title, options.apiKey, keyVariables);
  if (!key && server.needsKey) throw noApiKey(title, String(keyVariables[0]), maker);
  const baseURL = options.baseURL ?? server.baseURL?.();

  class Client extends (await loadSdk(maker)) {
    // Version 6 throws away a body that is not `{ error }`, such as Gemini's list and vLLM's bare object.
    protected override makeStatusError(
      status: number,
      body: object,
      text: string | undefined,
      headers: Headers,
    ) {
      const wrapped = !body || (isRecord(body) && body.error) ? body : { error: body };
      return super.makeStatusError(status, wrapped, text, headers);
    }
  }
  return new Client({
    // The SDK insists on a key, and would otherwise take OpenAI's from the environment.
    apiKey: key ?? "none",
    baseURL,
    fetch: options.fetch,
    // Unasked, it prints each chunk that it cannot parse.
    ...(!process.env.OPENAI_LOG && { logLevel: "off" }),
    ...(!server.isOpenAI && withoutOpenAIEnvironment(key)),
  });
}

/** Client options that keep what the environment holds for OpenAI from going to another server. */
function withoutOpenAIEnvironment(key: string | undefined) {
  const custom = [...(process.env.OPENAI_CUSTOM_HEADERS ?? "").matchAll(/^([^:\n]+):/gm)];
  return {
    adminAPIKey: null,
    organization: null,
    project: null,
    webhookSecret: null,
    defaultHeaders: [
      ...custom.map(([, name = ""]) => [name.trim(), null]),
      ["authorization", null],
      ...(key ? [["authorization", `Bearer ${key}`]] : []),
    ],
  };
}

/**
 * Every bundle of Proviso holds this, with or without the package. Bundlers let a missing one pass only if its
 * `import()` is written directly inside a `try`, and some then put an empty module in its place.
 */
async function loadSdk(maker: string): Promise<typeof OpenAI> {
  let cause: unknown;
  try {
    const sdk = await import("openai");
    if (typeof sdk.OpenAI?.Responses === "function") return sdk.OpenAI;
  } catch (error) {
    cause = error;
  }
  throw peerError(
    "openai",
    cause,
    `${maker}() needs the package openai, which could not be loaded. Run: npm install openai`,
  );
}
