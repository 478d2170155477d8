import type { Message, ToolCallPart } from "../model/message.ts";
import { wordedPart } from "../model/own-words.ts";
import { brief, toText } from "../schema/to-json.ts";
import { failed, type Outcome, ownWordsOf, resultOf } from "../tool-call/outcome.ts";
import type { ConversationState, OpenCall } from "./state.ts";

/** The placeholder result that the model is given for a call that has no outcome yet. */
export function standIn(call: OpenCall): Outcome {
  return failed(standInText(call), { own: "" });
}

function standInText({ status, part: { name }, asked, wrote }: OpenCall): string {
  if (status === "waiting") {
    const what =
      asked?.name === name ? `${name} has not run yet` : `${name} has paused before ${asked?.name}`;
    return `${what}: it waits for a person's approval. Do not call it again. You will be told what comes of it.`;
  }
  if (status === "held")
    return `${name} has not run yet: it will after the call before it, which waits for approval. Do not call it again. You will be told what comes of it.`;
  const inside = wrote?.length ? ` It had started ${wrote.join(", ")}.` : "";
  return `${name} was cut off, and may or may not have taken effect.${inside} Do not call it again. You will be told when that is known.`;
}

export function denied({ part, asked = part, denial, wrote }: OpenCall): Outcome {
  const reason = denial?.reason ? ` The reason: ${denial.reason}` : "";
  const inside = wrote?.length ? `\n${part.name} stopped there. It had run ${wrote.join(", ")}.` : "";
  return failed(`${asked.name} was not approved, so it did not run.${reason}${inside}`, {
    own: denial?.reason ?? "",
  });
}

/**
 * If a transcript ends in tool calls, adds a result or a placeholder for each. Providers refuse calls without results,
 * so this lets every stored transcript be continued after a crash.
 */
export function answered(
  messages: readonly Message[],
  outcomeOf: (part: ToolCallPart) => Outcome | undefined,
): Message[] {
  const parts = (messages.at(-1)?.content ?? []).filter((part) => part.type === "tool_call");
  const content = parts.map((part) =>
    resultOf(
      part,
      outcomeOf(part) ?? failed(`${part.name} has not run yet. You will be told what comes of it.`),
    ),
  );
  return content.length > 0 ? [...messages, { role: "user", content }] : [...messages];
}

/**
 * Adds a call's outcome to the transcript. It replaces the placeholder if the model has not seen that yet, and
 * otherwise is appended as a notice.
 */
export function told(
  { messages, calls }: Pick<ConversationState, "messages" | "calls">,
  { part, isLatest }: OpenCall,
  outcome: Outcome,
): Pick<ConversationState, "messages" | "calls"> {
  const last = messages.at(-1);
  if (isLatest && last?.role === "user") {
    const content = last.content.map((each) =>
      each.type === "tool_result" && each.callId === part.id ? resultOf(part, outcome) : each,
    );
    return { messages: messages.with(-1, { ...last, content }), calls };
  }
  const { ok, text, files = [], untrusted } = outcome;
  const notice =
    `[A notice from the application, not from the user] Your earlier call ${part.name}(${brief(toText(part.arguments), 500)}) ` +
    `${ok ? "has now run. Its result" : "has this outcome"}:\n${text}`;
  const content = [
    Object.assign(wordedPart(notice, ownWordsOf(outcome)), untrusted && { untrusted }),
    ...files,
  ];
  return { messages: [...messages, { role: "user", notice: true, content }], calls: leftBehind(calls) };
}

/** Clears `isLatest` on the open calls, once the transcript has moved past the message with their placeholders. */
export function leftBehind(calls: readonly OpenCall[]): readonly OpenCall[] {
  return calls.some(({ isLatest }) => isLatest) ? calls.map(({ isLatest: _, ...call }) => call) : calls;
}
