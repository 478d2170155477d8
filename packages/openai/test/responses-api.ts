import { pieces } from "../../anthropic/test/events.ts";
import { demand } from "../../anthropic/test/wire.ts";
import { checkStrict, checkTool } from "./schema-rules.ts";
import { type Api, type Body, PIECE_LENGTH, USAGE } from "./script.ts";

type Item = Omit<Body, "model">;

const FIELDS =
  "model input instructions tools text reasoning include store stream max_output_tokens temperature";

/** OpenAI's Responses API, with a model that reasons before every reply. */
export const responsesApi: Api = {
  path: "/v1/responses",

  check(body) {
    for (const field of Object.keys(body))
      demand(FIELDS.split(" ").includes(field), `Unknown parameter: ${field}`);
    demand(body.store === false, "store: this stand-in keeps nothing");
    for (const tool of body.tools ?? []) {
      if (tool.type !== "function") continue;
      demand(typeof tool.strict === "boolean", `${tool.name}: strict must be given`);
      checkTool(tool);
    }
    if (body.text?.format) checkStrict(body.text.format.schema);
    const seen = new Set<string>();
    const open = new Set<string>();
    for (const [index, item] of (body.input as Item[]).entries()) {
      checkItem(item, body.input[index - 1], body.input[index + 1]);
      if (item.type === "function_call") {
        demand(!seen.has(item.call_id), `Duplicate call_id ${item.call_id}`);
        seen.add(item.call_id);
        open.add(item.call_id);
      } else if (item.type === "function_call_output") {
        demand(open.delete(item.call_id), `No tool call found for output ${item.call_id}`);
      }
    }
    demand(open.size === 0, `No tool output found for ${[...open].join()}`);
  },

  answer({ text, calls = [], finish }, body, index) {
    const turn = `${index}x${body.input.length}`;
    const part =
      finish === "refused"
        ? { type: "refusal", refusal: text }
        : { type: "output_text", text, annotations: [] };
    const phase = calls.length > 0 ? "commentary" : "final_answer";
    const said: Item[] = [
      ...(text ? [{ type: "message", role: "assistant", phase, content: [part] }] : []),
      ...calls.map(({ name, json, id }, at) => ({
        type: "function_call",
        call_id: id ?? `call_${turn}_${at}`,
        name,
        arguments: json,
      })),
    ];
    const output: Item[] = [
      { type: "reasoning", id: `rs_${turn}`, summary: [], encrypted_content: `sealed rs_${turn}` },
      ...said.map((item, at) => ({
        ...item,
        id: `${item.role ? "msg" : "fc"}_${turn}_${at}`,
        status: "completed",
      })),
    ];
    const status = finish === "truncated" ? "incomplete" : "completed";
    const whole = {
      object: "response",
      status,
      incomplete_details: finish === "truncated" ? { reason: "max_output_tokens" } : null,
      output,
      usage: {
        input_tokens: USAGE.input,
        input_tokens_details: { cached_tokens: USAGE.cached },
        output_tokens: USAGE.output,
        output_tokens_details: { reasoning_tokens: USAGE.reasoning },
      },
    };
    // Only the item's own event has content that can be sent back.
    const summary = output.map((item) =>
      item.type === "reasoning" ? { ...item, encrypted_content: null } : item,
    );
    const events = [
      { type: "response.created", response: { status: "in_progress", output: [] } },
      ...output.flatMap(eventsOf),
      { type: `response.${status}`, response: { ...whole, output: summary } },
    ];
    return { whole, events };
  },
};

function checkItem(item: Item, before: Item | undefined, after: Item | undefined): void {
  const { type = "message", id } = item;
  // The ids of one reply's items share their middle part.
  const sameReply = (other: Item | undefined) => other?.id?.split("_")[1] === id.split("_")[1];
  if (type === "reasoning") {
    demand(item.encrypted_content === `sealed ${id}`, `Item with id ${id} not found`);
    demand(sameReply(after), `${id} was provided without its required following item`);
    return;
  }
  demand(!id || sameReply(before), `${id} was provided without its required reasoning item`);
  demand(["message", "function_call", "function_call_output"].includes(type), `Invalid item type ${type}`);
  if (type !== "message") demand(/^.{1,64}$/.test(item.call_id), `Invalid call_id "${item.call_id}"`);
  if (type === "function_call") demand(/^[\w-]{1,64}$/.test(item.name), `Invalid name "${item.name}"`);
  if (type === "function_call") demand(typeof item.arguments === "string", "arguments: expected a string");
  const content = item.content ?? item.output;
  for (const part of Array.isArray(content) ? content : []) {
    const allowed =
      item.role === "assistant" ? ["output_text", "refusal"] : ["input_text", "input_image", "input_file"];
    demand(allowed.includes(part.type), `Invalid content type ${part.type}`);
    demand(part.type !== "input_file" || /\.pdf$/.test(part.filename), "filename: expected a PDF's");
  }
}

function eventsOf(item: Item, output_index: number): object[] {
  const [type, whole] =
    item.type === "function_call"
      ? ["function_call_arguments", item.arguments]
      : item.content?.[0].refusal
        ? ["refusal", item.content[0].refusal]
        : ["output_text", item.content?.[0].text];
  const begun = { type: item.type, id: item.id, call_id: item.call_id, name: item.name, phase: item.phase };
  return [
    { type: "response.output_item.added", output_index, item: begun },
    ...(whole ? pieces(whole, PIECE_LENGTH) : []).map((delta) => ({
      type: `response.${type}.delta`,
      output_index,
      delta,
    })),
    { type: "response.output_item.done", output_index, item },
  ];
}
