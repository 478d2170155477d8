import type { ModelRequest } from "proviso";
import { type ScriptedReply, scriptedModel } from "proviso/testing";

/** Claude if there is a key, and otherwise a script. */
export const model = process.env.ANTHROPIC_API_KEY ? "anthropic:claude-sonnet-5-5" : scriptedModel(reply);

/** Asks for nothing, then for too much, and then for what the contract says is left. */
function reply({ messages }: ModelRequest): ScriptedReply {
  const id = /A-\d+/.exec(JSON.stringify(messages[0]))?.[0];
  if (!id) return { value: { reply: "Which order is it?" } };
  const refund = (cents: number) => ({
    toolCalls: [{ name: "refund", arguments: { id, refund: { cents } } }],
  });
  const result = messages.at(-1)?.content.find((part) => part.type === "tool_result");
  if (!result) return refund(0);
  if (result.text.includes("must not be less than 1")) return refund(9000);
  if (!result.isError) return { value: { reply: `Refunded: ${result.text}` } };
  const left = Number(/Only (\d+) cents/.exec(result.text)?.[1]);
  return left > 0 ? refund(left) : { value: { reply: `Order ${id} has nothing to refund.` } };
}
