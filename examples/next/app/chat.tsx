"use client";
import { useChat } from "@ai-sdk/react";
import {
  getToolName,
  isToolUIPart,
  lastAssistantMessageIsCompleteWithApprovalResponses,
  type UIMessage,
} from "ai";

export function Chat({ stored }: { stored: UIMessage[] }) {
  const { messages, sendMessage, addToolApprovalResponse, status, error } = useChat({
    messages: stored,
    // The user may go on talking while a call waits, so its answer may be in any message.
    sendAutomaticallyWhen: ({ messages }) =>
      messages.some((message) =>
        lastAssistantMessageIsCompleteWithApprovalResponses({ messages: [message] }),
      ),
  });

  function show(part: UIMessage["parts"][number], key: number) {
    if (part.type === "text") return <p key={key}>{part.text}</p>;
    if (!isToolUIPart(part)) return null;
    const name = getToolName(part);
    if (part.state !== "approval-requested") return <small key={key}>{`${name}: ${part.state} `}</small>;
    const answer = (approved: boolean) => addToolApprovalResponse({ id: part.approval.id, approved });
    return (
      <p key={key}>
        {`Run ${name} with ${JSON.stringify(part.input)}? `}
        <button type="button" onClick={() => answer(true)}>
          Approve
        </button>
        <button type="button" onClick={() => answer(false)}>
          Deny
        </button>
      </p>
    );
  }

  return (
    <main>
      {messages.map(({ id, role, parts }) => (
        <section key={id}>
          <h4>{role === "user" ? "You" : "Support"}</h4>
          {parts.map(show)}
        </section>
      ))}
      {error && <p role="alert">{error.message}</p>}
      <form action={(form) => void sendMessage({ text: String(form.get("text")) })}>
        <input name="text" aria-label="Message" placeholder="Look up A-1" required />
        <button type="submit" disabled={status === "submitted" || status === "streaming"}>
          Send
        </button>
      </form>
    </main>
  );
}
