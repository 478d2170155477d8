import type { IncomingMessage } from "node:http";
import type { AuthInfo } from "@modelcontextprotocol/server";
import {
  caller as ambientCaller,
  type Bound,
  type Caller,
  checkBound,
  checkOption,
  isCaller,
  KnownCaller,
  messageOf,
} from "@proviso/core";
import { log } from "./log.ts";
import type { HandlerOptions } from "./options.ts";
import { Refusal } from "./web.ts";

/** What the application says of the sender of one request. */
export interface Visitor {
  caller?: KnownCaller;
  bind?: Bound;
}

/** Asks the application who sent a request. It refuses one that the application does not know. */
export async function callerOf(
  request: IncomingMessage,
  options: HandlerOptions,
): Promise<KnownCaller | undefined> {
  // The application's middleware may have used withCaller.
  if (!options.caller) return KnownCaller.of(ambientCaller());
  let found: unknown;
  try {
    found = await options.caller(request);
  } catch (error) {
    // Most libraries throw for a token that is bad or has expired, and a 401 makes the client renew it.
    log(`an MCP request was refused, as caller threw: ${messageOf(error)}`);
  }
  // `isValid && user` gives false, which is plain data but nobody.
  if (!found) throw new Refusal(401, "This server does not know who is calling. Sign in again.");
  checkOption("mcpHandler", "what caller gives", found, isCaller);
  return KnownCaller.of(found);
}

/** The values that the application binds for a request. Only the requests that concern tools need them. */
export async function boundFor(
  request: IncomingMessage,
  body: unknown,
  caller: KnownCaller | undefined,
  options: HandlerOptions,
): Promise<Bound | undefined> {
  const concernsTools = [body].flat().some((message) => /^tools\//.test(Object(message).method));
  if (!options.bind || !concernsTools) return undefined;
  const bound = await options.bind(request, caller?.value as Caller);
  checkBound("mcpHandler", bound);
  return bound;
}

/** This is the one thing that the SDK carries from an HTTP request to its handler. */
export function asAuthInfo(visitor: Visitor): AuthInfo {
  return { token: "", clientId: "", scopes: [], extra: { visitor } };
}

export function visitorIn(authInfo: AuthInfo | undefined): Visitor | undefined {
  return authInfo?.extra?.visitor as Visitor | undefined;
}
