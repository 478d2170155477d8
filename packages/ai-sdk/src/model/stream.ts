import type { Delta } from "@proviso/core";
import { endedEarly } from "@proviso/provider";
import type { Content, Generated, PartStream } from "./specification.ts";

type Written = Extract<Content, { type: "text" | "reasoning" }>;

/** Reads a stream to its end, showing each piece, and gives what a plain request would have. */
export async function collect(
  stream: PartStream,
  provider: string,
  nameCall: (sent: unknown) => string,
  onDelta: (delta: Delta) => void,
): Promise<Generated> {
  const content: Content[] = [];
  const written = new Map<string, Written>();
  /** Calls whose input has begun, in order. Some servers give several calls one id. */
  const begun: { sent: string; callId: string; name: string; isShown: boolean }[] = [];
  let warnings: Generated["warnings"] = [];
  let ending: Pick<Generated, "finishReason" | "usage" | "providerMetadata"> | undefined;

  for await (const part of stream) {
    switch (part.type) {
      case "text-start":
      case "text-delta":
      case "text-end":
      case "reasoning-start":
      case "reasoning-delta":
      case "reasoning-end": {
        const type = part.type.startsWith("text") ? "text" : "reasoning";
        const key = `${type} ${part.id}`;
        let block = part.type.endsWith("start") ? undefined : written.get(key);
        if (!block) {
          block = { type, text: "" } as Written;
          written.set(key, block);
          content.push(block);
        }
        if (part.providerMetadata) block.providerMetadata = part.providerMetadata;
        if ("delta" in part) block.text += part.delta;
        if (part.type === "text-delta" && part.delta) onDelta({ type: "text", text: part.delta });
        break;
      }
      case "tool-input-start":
        if (!part.providerExecuted)
          begun.push({ sent: part.id, callId: nameCall(part.id), name: part.toolName, isShown: false });
        break;
      case "tool-input-delta": {
        const call = begun.findLast(({ sent }) => sent === part.id);
        if (!call || !part.delta) break;
        call.isShown = true;
        onDelta({ type: "tool_input", callId: call.callId, name: call.name, json: part.delta });
        break;
      }
      case "tool-call": {
        if (part.providerExecuted) {
          content.push(part);
          break;
        }
        const at = begun.findIndex(({ sent }) => sent === part.toolCallId);
        const [call] = at < 0 ? [] : begun.splice(at, 1);
        const callId = call?.callId ?? nameCall(part.toolCallId);
        if (!call?.isShown) onDelta({ type: "tool_input", callId, name: part.toolName, json: part.input });
        content.push({ ...part, toolCallId: callId });
        break;
      }
      case "tool-result":
      case "custom":
      case "file":
      case "reasoning-file":
        content.push(part);
        break;
      case "stream-start":
        warnings = part.warnings;
        break;
      case "finish":
        ending = part;
        break;
      case "error":
        throw part.error;
    }
  }
  // A call that was begun and never made would be lost from a reply that looked whole.
  const isCutShort = begun.length > 0 && ["stop", "tool-calls"].includes(ending?.finishReason.unified ?? "");
  if (!ending || isCutShort) throw endedEarly(provider);
  return { ...ending, content, warnings };
}
