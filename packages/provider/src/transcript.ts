import type { AssistantMessage, Message, UserMessage } from "@proviso/core";
import { fingerprint } from "@proviso/core";

/** What every provider takes as a call's id. */
const PORTABLE_ID = /^[\w-]{1,40}$/;
const GO_ON: UserMessage = { role: "user", content: [{ type: "text", text: "Continue." }] };

/**
 * A transcript that any models may have written, as `provider` can take it. Others' replies lose their native form,
 * their calls get ids that are valid and distinct, and a turn that they left paused is followed by a request to go
 * on. A message that needs no change keeps its identity, and what is made of one does not change as more is added.
 */
export function transcriptFor(provider: string, messages: readonly Message[]): Message[] {
  const result: Message[] = [];
  const used = new Set<string>();
  let renamed: [from: string, to: string][] = [];

  function adopt(message: AssistantMessage): AssistantMessage {
    const content = message.content.flatMap((part): AssistantMessage["content"] => {
      if (part.type === "text") return part.text.trim() ? [part] : [];
      const isValid = PORTABLE_ID.test(part.id) && !used.has(part.id);
      const id = isValid ? part.id : `call_${fingerprint([part.id, used.size]).slice(0, 24)}`;
      used.add(id);
      renamed.push([part.id, id]);
      return [{ ...part, id }];
    });
    return { role: "assistant", content };
  }

  function answer(message: UserMessage): UserMessage {
    if (renamed.every(([from, to]) => from === to)) return message;
    const content = message.content.map((part) => {
      if (part.type !== "tool_result") return part;
      const index = renamed.findIndex(([from]) => from === part.callId);
      const [pair] = index < 0 ? [] : renamed.splice(index, 1);
      return pair ? { ...part, callId: pair[1] } : part;
    });
    return { role: "user", content };
  }

  for (const [index, message] of messages.entries()) {
    if (message.role === "user") {
      result.push(answer(message));
      continue;
    }
    renamed = [];
    if (message.native?.provider === provider) {
      for (const part of message.content) if (part.type === "tool_call") used.add(part.id);
      result.push(message);
      continue;
    }
    const adopted = adopt(message);
    if (adopted.content.length === 0) continue;
    result.push(adopted);
    if (messages[index + 1]?.role !== "user") result.push(GO_ON);
  }
  return result;
}

/** Text cut in the middle of an emoji ends in half a surrogate pair, which providers refuse as invalid Unicode. */
export function wellFormed(text: string): string {
  return text.replace(/\p{Surrogate}/gu, "\uFFFD");
}
