import { checkOptions, is, isRecord, misconfigured, type ProvisoError, type Rule } from "@proviso/core";

/** The options by which every adapter reaches its server. */
export interface ConnectionOptions {
  apiKey?: string | undefined;
  baseURL?: string | undefined;
  fetch?: typeof globalThis.fetch;
  client?: object;
  headers?: Readonly<Record<string, string>>;
}

const isString = (value: unknown) => typeof value === "string";

// A rule that fails shows the text that it was given, and any of these may be given a secret by mistake.
const CONNECTION_RULES: Record<string, Rule> = {
  apiKey: ["text", isString],
  baseURL: ["text", isString],
  fetch: is.function,
  client: is.object,
  headers: is.anything,
  maxTokens: ["a positive whole number", is.count[1]],
};

/** The rule for tools that are given in a provider's own form. */
export const TOOL_LIST: Rule = [
  "a list of objects, each with a type",
  (value) => Array.isArray(value) && value.every((tool) => isRecord(tool) && isString(tool.type)),
];

/** Throws for a mistake in `maker(id, options)`. `rules` cover the options that are the adapter's own. */
export function checkModelOptions(
  maker: string,
  id: string,
  options: ConnectionOptions,
  rules: Readonly<Record<string, Rule>>,
): void {
  if (!is.text[1](id)) throw misconfigured(`${maker}() needs a model id as its first argument.`);
  const mistake = (what: string) => misconfigured(`${maker}("${id}"): ${what}`);
  if (!isRecord(options as unknown)) throw mistake("options must be an object, such as { apiKey }.");
  checkOptions(`${maker}("${id}")`, options, { ...CONNECTION_RULES, ...rules });
  const { apiKey, baseURL, fetch, client, headers } = options;
  if (baseURL !== undefined) {
    if (!/^https?:\/\//i.test(baseURL) || !URL.canParse(baseURL)) {
      throw mistake("baseURL must start with http:// or https://, and name a host.");
    }
    const { username, password } = new URL(baseURL);
    if (username || password) throw mistake("baseURL cannot hold a password. Use apiKey or headers.");
  }
  if (headers !== undefined && !areHeaders(headers)) {
    throw mistake("headers must be a plain object of header names, each with one line of text.");
  }
  if (client && (apiKey || baseURL || fetch)) {
    throw mistake("with client, set apiKey, baseURL and fetch on that client.");
  }
}

function areHeaders(headers: unknown): boolean {
  if (!isRecord(headers) || Symbol.iterator in headers) return false;
  return Object.entries(headers).every(
    ([name, value]) => /^[\w!#$%&'*+.^`|~-]+$/.test(name) && isString(value) && /^[\t -~]*$/.test(value),
  );
}

/** The key that was given, or else that of the first of `variables` that is set. */
export function readApiKey(
  provider: string,
  given: string | undefined,
  variables: readonly string[],
): string | undefined {
  const key = (given ?? variables.map((name) => process.env[name]).find(Boolean))?.trim();
  if (key && /[^!-~]/.test(key)) {
    throw misconfigured(
      `The API key for ${provider} holds a space or a character that no key has. Copy it again.`,
    );
  }
  return key || undefined;
}

/** The error for a provider that needs a key and has none. */
export function noApiKey(provider: string, variable: string, maker: string): ProvisoError {
  return misconfigured(`No ${provider} API key. Set ${variable}, or pass ${maker}(id, { apiKey }).`);
}

/** Anything shorter is a placeholder, and blanking it out would only garble the words that contain it. */
const SHORTEST_SECRET = 8;

/** What no error may show: these keys, and the values of the headers that look like credentials. */
export function secretsOf(keys: readonly unknown[], headers: ConnectionOptions["headers"] = {}): string[] {
  const inHeaders = Object.entries(headers)
    .filter(([name]) => /auth|key|token|secret|cookie/i.test(name))
    .map(([, value]) => value.replace(/^(Bearer|Basic) +/i, ""));
  return [...keys, ...inHeaders].filter(isString).filter((secret) => secret.length >= SHORTEST_SECRET);
}
