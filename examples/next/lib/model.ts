import type { ModelRequest } from "proviso";
import { type ScriptedReply, scriptedModel } from "proviso/testing";

/** Claude if there is a key, and otherwise a script. */
export const model = process.env.ANTHROPIC_API_KEY ? "anthropic:claude-sonnet-5-5" : scriptedModel(reply);

/** Understands "Look up A-1" and "Refund 3000 of A-1", and reports what the tool said. */
function reply({ messages }: ModelRequest): ScriptedReply {
  const part = messages.at(-1)?.content.at(-1);
  const said = part && "text" in part ? part.text : "";
  const balance = /"balance":(\d+)/.exec(said)?.[1];
  if (balance) return `The order has ${balance} cents left.`;
  if (part?.type === "tool_result") return `I could not do that. ${said}`;
  const id = /A-\d+/.exec(said)?.[0];
  const cents = Number(/refund (\d+)/i.exec(said)?.[1]);
  if (!id) return 'Try "Look up A-1", and then "Refund 3000 of A-1".';
  return {
    toolCalls: [cents ? { name: "refund", arguments: { id, cents } } : { name: "find", arguments: { id } }],
  };
}
