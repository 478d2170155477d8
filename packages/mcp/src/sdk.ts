import { MAX_TIMER_MS, peerError } from "@proviso/core";

/** The longest that a timer can wait. It stands for "no limit" where the SDK would give up after a minute. */
export const NO_TIMEOUT = MAX_TIMER_MS;

/** A version of the SDK, or why it could not be loaded. */
export type Loaded<Sdk> = { sdk: Sdk } | { cause: unknown };

/** The SDK is an optional peer. Its 2.x packages are preferred, and its 1.x package speaks only the older revisions. */
export async function newestSdk<Sdk>(
  side: "client" | "server",
  current: () => Promise<Loaded<Sdk>>,
  older: () => Promise<Loaded<Sdk>>,
): Promise<Sdk> {
  const preferred = await current();
  const loaded = "sdk" in preferred ? preferred : await older();
  if ("sdk" in loaded) return loaded.sdk;
  const advice = `MCP needs another package. Run: npm install @modelcontextprotocol/${side}`;
  throw peerError(`@modelcontextprotocol/${side}`, Reflect.get(preferred, "cause"), advice);
}

/** A bundler may put an empty module in the place of an optional peer that is missing. */
export function checkLoaded(...members: unknown[]): void {
  if (members.includes(undefined))
    throw Object.assign(new Error("The package lacks an export."), { code: "ERR_PACKAGE_PATH_NOT_EXPORTED" });
}
