import { MAX_TIMER_MS, misconfigured } from "@proviso/core";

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
  throw misconfigured(advice, Reflect.get(preferred, "cause"));
}

/** A bundler may put an empty module in the place of an optional peer that is missing. */
export function checkLoaded(...members: unknown[]): void {
  if (members.includes(undefined)) throw new Error("The package lacks an export.");
}
