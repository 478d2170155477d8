import { scriptedModel } from "proviso/testing";

/** Plays the model when there is no key. It does whatever it is asked, so only the contracts hold it back. */
export const scriptedAgent = scriptedModel(({ messages }) => {
  const last = messages.at(-1);
  const part = last?.content.at(-1);
  const text = part && "text" in part ? part.text : "";
  if (part?.type === "tool_result" || (last?.role === "user" && last.notice)) return wordsFor(text);

  const postcode = /postcode\D*(\d+)/i.exec(text)?.[1];
  if (postcode) return { toolCalls: [{ name: "verify", arguments: { postcode } }] };
  const [, dollars, order] = /\$(\d+).*\b([A-Z]-\d+)/.exec(text) ?? [];
  if (order) return { toolCalls: [{ name: "refund", arguments: { order, cents: Number(dollars) * 100 } }] };
  return 'Say "My postcode is 1011", or "Refund $10 of A-1".';
});

function wordsFor(result: string): string {
  if (result.includes('"verified"'))
    return result.includes("true") ? "Thank you, you are verified." : "That is not your postcode.";
  const cents = /^\{"order":.*"cents":(\d+)\}$/m.exec(result)?.[1];
  return cents ? `I have refunded $${Number(cents) / 100}.` : `Sorry. ${result.split("\n").at(-1)}`;
}
