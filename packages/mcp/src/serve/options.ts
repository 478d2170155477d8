import type { IncomingMessage } from "node:http";
import {
  type Approver,
  type Bind,
  type Bound,
  type Caller,
  type Duration,
  is,
  isBind,
  isCaller,
  isJournalStore,
  type JournalStore,
  type Rule,
} from "@proviso/core";

/** How a server presents itself, and who approves its calls. */
export interface ServeOptions {
  /** Default: `"proviso"`. */
  name?: string;
  /** Default: `"0.0.0"`. */
  version?: string;
  /** Advice on the tools, which a client may give its model. */
  instructions?: string;
  /** Decides on calls that need approval. `"client"` asks the client's user. Without it, they are refused. */
  approve?: Approver | "client";
  /** Where the keys of `lock` are held, so that they hold across processes: a SQLite file, or a journal store. */
  locks?: string | JournalStore;
}

/** How a server on stdio presents itself, and whom it serves. */
export interface StdioServeOptions extends ServeOptions {
  /** On whose behalf the client calls. */
  caller?: Caller;
  /** Values for parameters, by name, which the client neither sees nor supplies. */
  bind?: Bind;
}

/** Who may reach a server over HTTP. */
export interface HandlerOptions extends ServeOptions {
  /** Says who sent a request, as plain data. If it gives nothing or throws, the answer is 401. */
  caller?(request: IncomingMessage): Caller | null | undefined | PromiseLike<Caller | null | undefined>;
  /** Gives a request's values for parameters, by name, which the client neither sees nor supplies. */
  bind?(request: IncomingMessage, caller: Caller): Bound | PromiseLike<Bound>;
  /** Clients must send it as a bearer token. `false` says that none is wanted. */
  token?: string | false;
  /** Names that the Host header may have, besides `localhost`, `127.0.0.1` and `[::1]`. */
  allowHosts?: readonly string[];
  /** Web origins that may call it, besides its own, such as `"https://app.example.com"`. */
  allowOrigins?: readonly string[];
  /** Past this many, a new client ends the session that has been idle longest. Default: 1,000. */
  maxSessions?: number;
  /** In revision 2026-07-28, which has no sessions, how long one client's calls count as one run. Default: 1 hour. */
  forgetAfter?: Duration;
}

/** Where a server listens. */
export interface HttpServeOptions extends HandlerOptions {
  /** Default: any free port. */
  port?: number;
  /** Default: `"127.0.0.1"`. An address beyond loopback needs `token` or `caller`. */
  host?: string;
}

const listOf = (test: (text: string) => boolean) => (value: unknown) =>
  Array.isArray(value) && value.every((text) => typeof text === "string" && test(text));

const SERVE_RULES: Record<keyof ServeOptions, Rule> = {
  name: is.text,
  version: is.text,
  instructions: is.text,
  approve: ['a function or "client"', (value) => value === "client" || typeof value === "function"],
  locks: isJournalStore,
};

export const STDIO_RULES: Record<keyof StdioServeOptions, Rule> = {
  ...SERVE_RULES,
  caller: isCaller,
  bind: isBind,
};

const isOfRequest: Rule = ["a function of the request", is.function[1]];

export const HANDLER_RULES: Record<keyof HandlerOptions, Rule> = {
  ...SERVE_RULES,
  caller: isOfRequest,
  bind: isOfRequest,
  token: ["text that is not empty, or false", (value) => value === false || is.text[1](value)],
  allowHosts: [
    "a list of host names with no scheme or port",
    listOf((host) => URL.parse(`http://${host}`)?.hostname === host.toLowerCase()),
  ],
  allowOrigins: [
    'a list of origins such as "https://app.example.com", with no final slash',
    listOf((origin) => /^[\w-]+:\/\/[^/*\s]+$/.test(origin)),
  ],
  maxSessions: is.count,
  forgetAfter: is.duration,
};

export const HTTP_RULES: Record<keyof HttpServeOptions, Rule> = {
  ...HANDLER_RULES,
  port: ["a port from 0 to 65535", (port) => is.countOrZero[1](port) && Number(port) <= 65_535],
  host: is.text,
};
