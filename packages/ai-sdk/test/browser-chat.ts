import {
  AbstractChat,
  type ChatState,
  DefaultChatTransport,
  lastAssistantMessageIsCompleteWithApprovalResponses,
  type UIMessage,
} from "ai";

/** The client that `useChat` wraps, with a route in place of the network. */
export class BrowserChat extends AbstractChat<UIMessage> {
  constructor(route: (messages: UIMessage[]) => Response, messages: UIMessage[] = []) {
    const state: ChatState<UIMessage> = {
      status: "ready",
      error: undefined,
      messages,
      pushMessage: (message) => void state.messages.push(structuredClone(message)),
      popMessage: () => void state.messages.pop(),
      replaceMessage: (index, message) => void state.messages.splice(index, 1, structuredClone(message)),
      snapshot: (value) => structuredClone(value),
    };
    const fetch = async (_url: unknown, init?: RequestInit) => route(JSON.parse(String(init?.body)).messages);
    super({
      state,
      transport: new DefaultChatTransport({ fetch }),
      sendAutomaticallyWhen: ({ messages }) =>
        messages.some((message) =>
          lastAssistantMessageIsCompleteWithApprovalResponses({ messages: [message] }),
        ),
    });
  }

  /** The last message, as its texts and the state of each tool call. */
  get shown(): string[] {
    return (this.lastMessage?.parts ?? []).flatMap((part) => {
      if (part.type === "text") return [part.text];
      return "toolCallId" in part ? [`${part.type} ${part.state}`] : [];
    });
  }
}
