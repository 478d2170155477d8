import {
  type Attachment,
  attachment,
  type ConversationSnapshot,
  checkOption,
  fingerprint,
  given,
  isSummary,
  misconfigured,
  ProvisoError,
  type StoredConversation,
  type Work,
} from "@proviso/core";
import type { FileUIPart, UIMessage } from "ai";

type Part = UIMessage["parts"][number];

/**
 * What a request from `useChat` asks of a stored conversation: to answer the last message, or to act on the answers to
 * approvals. Nothing else is read, since the conversation has its own history, which the browser cannot change.
 * @param options.by Who is deciding, for the record of each approval.
 */
export function fromUIMessages(
  chat: StoredConversation,
  messages: readonly UIMessage[],
  { by }: { by?: string } = {},
): Work<string> {
  checkOption("fromUIMessages", "its first argument", chat, [
    "a stored conversation: conversation({ id })",
    (value) => typeof Object(value).approve === "function",
  ]);
  const sent: Partial<UIMessage>[] = Array.isArray(messages) ? messages.map(Object) : [];
  const partsOf = ({ parts }: Partial<UIMessage>): Part[] => (Array.isArray(parts) ? parts.map(Object) : []);
  const last = sent.at(-1);

  if (last?.role === "user") {
    const prompt = partsOf(last).flatMap((part): (string | Attachment)[] => {
      if (part.type === "text" && String(part.text ?? "").trim()) return [String(part.text)];
      return part.type === "file" ? [attached(part)] : [];
    });
    // The message's id makes a request that is sent twice count once. An edited message keeps its id, and is new.
    if (prompt.length > 0)
      return chat.send(prompt, given({ key: last.id && fingerprint([last.id, prompt]) }));
  }

  const answers: { id: string; approved: unknown; reason?: string }[] = sent
    .flatMap(partsOf)
    .flatMap((part) =>
      "state" in part && part.state === "approval-responded" ? [Object(part.approval)] : [],
    );
  const latest = answers.at(-1);
  if (!latest)
    throw misconfigured(
      "fromUIMessages: the last message has no text or file, and no approval has an answer.",
    );
  const decide = ({ id, approved, reason }: typeof latest) =>
    approved === true ? chat.approve(id, { by }) : chat.deny(id, { by, reason: reason || undefined });
  return async () => {
    // Anyone may decide on a conversation's call, but only its own caller may load it, and this is the user's route.
    const { pending } = await chat.load();
    const due = answers.filter(({ id }) => pending.some((call) => call.id === id));
    // With none due, the request is a repeat, and is given the first outcome.
    const final = due.pop() ?? latest;
    for (const answer of due) await decide(answer).then(undefined, unlessWaiting);
    return decide(final);
  };
}

/** The model cannot go on until the last call of its turn is decided. */
function unlessWaiting(error: unknown): void {
  if (!(error instanceof ProvisoError && error.stopReason === "needs_approval")) throw error;
}

/** The server fetches no address that a browser names. */
function attached({ url, filename }: FileUIPart): Attachment {
  const [, base64] = /^data:[^,]*;base64,(.*)$/s.exec(url) ?? [];
  if (base64 === undefined) throw misconfigured("fromUIMessages: a file must be sent as a data: URL.");
  return attachment(Buffer.from(base64, "base64"), given({ name: filename }));
}

/**
 * A stored conversation as the `messages` that `useChat` starts from: what the user and the model said, and the calls that
 * wait for approval.
 * @example const messages = toUIMessages(await chat.load());
 */
export function toUIMessages({ history, pending }: ConversationSnapshot): UIMessage[] {
  const messages: UIMessage[] = [];
  const add = (role: UIMessage["role"], parts: Part[]) => {
    const last = messages.at(-1);
    if (role === "assistant" && last?.role === role) last.parts.push(...parts);
    else if (parts.length > 0) messages.push({ id: `stored-${crypto.randomUUID()}`, role, parts });
  };
  for (const message of history.filter((each) => !isSummary(each) && !("notice" in each && each.notice))) {
    const parts = message.content.flatMap((part): Part[] => {
      if (part.type === "text") return [{ type: "text", text: part.text }];
      if (part.type !== "file") return [];
      const { mediaType, data, name } = part;
      return [
        { type: "file", mediaType, url: `data:${mediaType};base64,${data}`, ...given({ filename: name }) },
      ];
    });
    add(message.role, parts);
  }
  const requests = pending
    .filter(({ inDoubt }) => !inDoubt)
    .map(
      ({ id, callId = id, name, arguments: input }): Part => ({
        type: `tool-${name}`,
        toolCallId: callId,
        state: "approval-requested",
        input,
        approval: { id },
      }),
    );
  add("assistant", requests);
  return messages;
}
