import type { JsonSchema, StopReason } from "proviso";
import { callsOf, type Exchange, type Reply, replyOf, textOf } from "./recording.ts";

/** The name under which Proviso offers a typed answer as a tool. */
export const ANSWER_TOOL = "final_answer";
const CLOSING_TEXT = "The recording ends here.";

/** What to serve to one step, and how that step must end. */
export interface Scenario {
  exchanges: Exchange[];
  schema?: JsonSchema;
  answersByTool?: boolean;
  stopReason: StopReason;
  value?: unknown;
}

const STOPS: Record<string, StopReason> = {
  max_tokens: "truncated",
  model_context_window_exceeded: "truncated",
  refusal: "refused",
};

/** A recording as steps. One that goes on after a final answer is several. */
export function scenariosOf(exchanges: Exchange[]): Scenario[] {
  const groups: Exchange[][] = [[]];
  for (const exchange of exchanges) {
    groups.at(-1)?.push(exchange);
    if (endsStep(exchange)) groups.push([]);
  }
  return groups.filter((group) => group.length > 0).map(toScenario);
}

function endsStep(exchange: Exchange): boolean {
  const reply = replyOf(exchange);
  if (!reply) return exchange.status !== 429 && exchange.status < 500;
  if (reply.stop_reason in STOPS) return true;
  return reply.stop_reason !== "pause_turn" && callsOf(reply).length === 0 && textOf(reply).trim() !== "";
}

function toScenario(exchanges: Exchange[]): Scenario {
  const last = exchanges.at(-1) as Exchange;
  const reply = replyOf(last);
  if (!reply) return { exchanges, stopReason: "model_error" };
  const schema = last.request?.output_config?.format?.schema;
  const stopReason = STOPS[reply.stop_reason];
  if (stopReason) return { exchanges, schema, stopReason };
  if (endsStep(last)) {
    return {
      exchanges,
      schema,
      stopReason: "done",
      value: schema ? JSON.parse(textOf(reply)) : textOf(reply),
    };
  }

  const [call] = callsOf(reply);
  if (call && ["any", "tool"].includes(last.request?.tool_choice?.type ?? "")) {
    // The recorder took its typed answer through a tool with a name of its own.
    const content = reply.content.map((block) => (block === call ? { ...call, name: ANSWER_TOOL } : block));
    return {
      exchanges: exchanges.with(-1, { ...last, body: { ...reply, content } }),
      schema: last.request?.tools?.find(({ name }) => name === call.name)?.input_schema,
      answersByTool: true,
      stopReason: "done",
      value: call.input,
    };
  }
  // The recording stops at a call or an empty reply, where a step rightly asks again.
  return { exchanges: [...exchanges, closing(last)], stopReason: "done", value: CLOSING_TEXT };
}

function closing(last: Exchange): Exchange {
  const block = { type: "text", text: CLOSING_TEXT };
  const reply: Reply = { content: [block], stop_reason: "end_turn", usage: { output_tokens: 0 } };
  if (typeof last.body !== "string") return { ...last, body: reply };
  const events = [
    { type: "message_start", message: { ...reply, role: "assistant", content: [] } },
    { type: "content_block_start", index: 0, content_block: block },
    { type: "content_block_stop", index: 0 },
    { type: "message_delta", delta: { stop_reason: reply.stop_reason }, usage: reply.usage },
    { type: "message_stop" },
  ];
  return {
    ...last,
    body: events.map((event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`).join(""),
  };
}
