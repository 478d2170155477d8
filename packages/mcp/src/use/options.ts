import { statSync } from "node:fs";
import {
  type AnyCheck,
  type ChangeCheck,
  checkOption,
  checkOptions,
  type Duration,
  type EnsureOptions,
  is,
  isRecord,
  misconfigured,
  type RequireOptions,
  type Rule,
  type ToolOptions,
  type ToolsetOptions,
} from "@proviso/core";

/** A server to start and speak to over stdio. */
export interface StdioServer {
  /** Run with no shell. */
  command: string;
  args?: readonly string[];
  /** The server gets these, and of this process's variables only a few harmless ones, such as `PATH` and `HOME`. */
  env?: Readonly<Record<string, string | undefined>>;
  /** The folder that it runs in. Default: this process's. */
  cwd?: string;
}

/** A server to reach over streamable HTTP. */
export interface HttpServer {
  /** Its endpoint, such as `"https://example.com/mcp"`. It may not hold a password. */
  url: string | URL;
  /**
   * Sent with every request, such as `authorization`. A function is called for each request, and once more with
   * `renew: true` if the server answers 401.
   */
  headers?: HeaderValues | ((request: { renew: boolean }) => HeaderValues | Promise<HeaderValues>);
  /** The MCP SDK's `OAuthClientProvider`, such as a `ClientCredentialsProvider`, or from its 2.x, an `AuthProvider`. */
  authProvider?: { tokens(): unknown } | { token(): unknown };
}

type HeaderValues = Readonly<Record<string, string | undefined>>;

/** What a server's tool gave, as a postcondition sees it. */
export interface McpResult {
  /** Its text parts, joined. */
  text: string;
  /** An integer too long for a number is a `bigint`. Data that is not an object is under `result`. */
  structuredContent?: Record<string, unknown>;
}

// biome-ignore lint/suspicious/noExplicitAny: a server's schemas are not known until it runs.
type Input = any;

/** Your own contracts and options for one of a server's tools. */
export interface McpToolOptions
  extends Omit<ToolOptions<undefined, [input: Input]>, "input" | "output" | "onInvalidResult" | "untrusted"> {
  /** Default: the server's name for it, changed only if providers would refuse it. */
  name?: string;
  /** Default: the server's description. */
  description?: string;
  /** Reads of one turn run concurrently, and may be run again. Default: `"read"` if the server marks the tool read-only, and otherwise `"write"`. */
  effect?: "read" | "write";
  /** Preconditions, in the forms that `defineTool` takes. If one fails, nothing is sent to the server. */
  require?: readonly AnyCheck<[input: Input], RequireOptions>[];
  /** Postconditions, in the same forms. */
  ensure?: readonly AnyCheck<[result: McpResult, input: Input], EnsureOptions>[];
  /** Postconditions that see the state before the call. */
  ensureChange?: readonly ChangeCheck<Input, McpResult>[];
  /** Its results are delimited as data from outside, and set off `policy.afterUntrusted`. Default: true. */
  untrusted?: boolean;
}

/** Which of a server's tools to use, and how. Tools are named as the server names them. */
export interface ConnectOptions extends ToolsetOptions {
  /** Your own contracts and options for some of the tools, by name. */
  tools?: Readonly<Record<string, McpToolOptions>>;
  /** The longest wait for the server to start, and for each page of its tools. Default: 1 minute. */
  connectTimeout?: Duration;
}

const isTexts = (value: unknown) =>
  isRecord(value) && Object.values(value).every((text) => text === undefined || typeof text === "string");
const isUrl: Rule = [
  "an http or https URL",
  (url) => /^https?:$/.test(URL.parse(String(url))?.protocol ?? ""),
];
// Fetch would quote a value that it cannot send, and that may be a secret.
export const isHeaders: Rule = [
  "an object of one-line Latin-1 strings",
  (headers) =>
    isTexts(headers) &&
    Object.values(headers as object).every((text = "") => /^[\t -~\x80-\xff]*$/.test(text.trim())),
];
const isHeadersOption: Rule = [
  `${isHeaders[0]}, or a function that gives one`,
  (headers) => typeof headers === "function" || isHeaders[1](headers),
];
const isAuthProvider: Rule = [
  "an OAuth provider of the MCP SDK",
  (provider) => isRecord(provider) && typeof (provider.tokens ?? provider.token) === "function",
];
// Node would report that the command is missing.
const isFolder: Rule = [
  "a folder that exists",
  (path) => typeof path === "string" && !!statSync(path, { throwIfNoEntry: false })?.isDirectory(),
];

/** Throws for a server or an option that is malformed. */
export function checkConnection(server: StdioServer | HttpServer, options: ConnectOptions): void {
  checkOption("connectMcp", "the server", server, [
    "{ command, args } or { url }",
    (value) => isRecord(value) && (value.command === undefined) !== (value.url === undefined),
  ]);
  const texts: Rule = ["an object of strings", isTexts];
  checkOptions(
    "connectMcp",
    server,
    "url" in server
      ? { url: isUrl, headers: isHeadersOption, authProvider: isAuthProvider }
      : { command: is.text, args: ["a list of strings", is.names[1]], env: texts, cwd: isFolder },
  );
  const url = "url" in server ? new URL(server.url) : undefined;
  if (url?.username || url?.password)
    throw misconfigured("connectMcp: url may not hold a user name or password. Send them in headers.");
  checkOptions("connectMcp", options, {
    only: is.names,
    except: is.names,
    prefix: is.text,
    bind: is.object,
    tools: [
      "an object with options for each tool",
      (tools) => isRecord(tools) && Object.values(tools).every(isRecord),
    ],
    connectTimeout: is.duration,
  });
}
