import type { ModelRequest } from "proviso";
import { type ScriptedReply, scriptedModel } from "proviso/testing";
import type { Outcome, Ticket } from "./desk.ts";

/** Plays the model when there is no key. It knows no order or amount beforehand: it reacts to what it is sent. */
export function scriptedClerk() {
  return scriptedModel(reply, { id: "scripted-clerk" });
}

function reply({ messages, tools }: ModelRequest): ScriptedReply {
  const opening = JSON.stringify(messages[0]);
  const id = /A-\d+/.exec(opening)?.[0];
  if (tools.length === 0) {
    return { value: { intent: /refund/i.test(opening) ? "refund" : "other", orderId: id } satisfies Ticket };
  }
  if (!id || /intent\W+other/.test(opening)) return escalate();

  const result = messages.at(-1)?.content.find((part) => part.type === "tool_result");
  if (!result) return call("findOrder", { id });
  if (result.isError) {
    const cents = Number(/Only (\d+) cents/.exec(result.text)?.[1]);
    return cents > 0 ? call("refund", { id, cents }) : escalate();
  }
  const seen: { paidCents: number } | { cents: number } = JSON.parse(result.text);
  if ("paidCents" in seen) return call("refund", { id, cents: seen.paidCents });
  const reply = `Sorry about that. $${(seen.cents / 100).toFixed(2)} is on its way back to you.`;
  return { value: { status: "refunded", refundedCents: seen.cents, reply } satisfies Outcome };
}

function call(name: string, args: object): ScriptedReply {
  return { toolCalls: [{ name, arguments: args }] };
}

function escalate(): ScriptedReply {
  const outcome: Outcome = { status: "escalated", refundedCents: 0, reply: "A colleague will write to you." };
  return { value: outcome };
}
