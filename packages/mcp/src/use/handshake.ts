import { misconfigured } from "@proviso/core";
import { NO_TIMEOUT } from "../sdk.ts";
import { statusOf, UNSUPPORTED_REVISION, within } from "./failures.ts";
import type { ClientSdk, Speaker } from "./sdk.ts";
import type { Channel } from "./transports.ts";

/** An older server may never answer a question that it does not know. */
const LONGEST_PROBE_MS = 10_000;

/** Connects in a revision that both sides speak, within `timeout`. */
export async function handshake(
  sdk: ClientSdk,
  kind: "http" | "stdio",
  newTransport: () => Channel,
  timeout: number,
): Promise<Speaker> {
  let transport: Channel | undefined;
  let isLate = false;

  async function attempt(probeMs?: number): Promise<Speaker> {
    await transport?.close();
    if (isLate) throw new Error("it timed out");
    transport = newTransport();
    const speaker = sdk.speaker(probeMs);
    await speaker.client.connect(transport, { timeout: NO_TIMEOUT });
    return speaker;
  }

  /** The SDK falls back by itself only for an older server that declines the question in good form. */
  const newestFirst = () =>
    attempt(Math.min(timeout / 2, LONGEST_PROBE_MS)).catch((first) => {
      if ([401, 403].includes(statusOf(first) ?? 0)) throw first;
      return attempt().catch((second) => Promise.reject(wantsNewer(second) ? first : second));
    });

  /** Some processes end at a question that they do not know, and the new revision gains a process nothing. */
  const oldestFirst = () =>
    attempt().catch((error) => {
      if (sdk.isCurrent && error instanceof sdk.RpcError) return attempt(timeout);
      if (!wantsNewer(error)) throw error;
      throw misconfigured(
        "it speaks only a newer revision of MCP. Run: npm install @modelcontextprotocol/client",
      );
    });

  try {
    // The SDK's own timeout covers only the first message.
    return await within(timeout, kind === "http" && sdk.isCurrent ? newestFirst : oldestFirst);
  } catch (error) {
    isLate = true;
    await transport?.close();
    throw error;
  }
}

/** Over HTTP the error is only in the text of the response. */
function wantsNewer(error: unknown): boolean {
  const { code, message } = Object(error);
  return code === UNSUPPORTED_REVISION || String(message).includes(`"code":${UNSUPPORTED_REVISION}`);
}
