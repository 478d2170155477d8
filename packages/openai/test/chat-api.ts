import { isRecord } from "@proviso/core";
import { readArguments } from "@proviso/provider";
import { pieces } from "../../anthropic/test/events.ts";
import { demand } from "../../anthropic/test/wire.ts";
import { checkPlain, checkStrict, checkTool } from "./schema-rules.ts";
import { type Api, type Body, PIECE_LENGTH, type Said, USAGE } from "./script.ts";

/** `compatible` is as strict as OpenAI's own endpoint. The others add the habits that are reported of them. */
export type Flavour = "compatible" | "gemini" | "ollama";

type Message = Omit<Body, "model">;

const SIGNATURES = ["signed by gemini", "skip_thought_signature_validator"];
const FIELDS =
  "model messages tools response_format reasoning_effort stream stream_options temperature".split(" ");
const PARTS = {
  compatible: ["text", "image_url", "file"],
  gemini: ["text", "image_url"],
  ollama: ["text", "image_url"],
};

/** A Chat Completions server. */
export function chatApi(flavour: Flavour): Api {
  return {
    path: "/v1/chat/completions",
    check(body) {
      checkSettings(body, flavour);
      checkMessages(body.messages, flavour);
    },
    answer: (said, body, index) => answer(said, body, `${index}x${body.messages.length}`, flavour),
  };
}

function checkSettings(body: Body, flavour: Flavour): void {
  const known = [...FIELDS, flavour === "compatible" ? "max_completion_tokens" : "max_tokens"];
  for (const field of Object.keys(body)) demand(known.includes(field), `Unknown parameter: ${field}`);
  demand(body.stream || !body.stream_options, "stream_options: only with stream");
  demand(body.tools?.length !== 0, "tools: must not be empty");
  for (const tool of body.tools ?? []) {
    checkTool(tool.function);
    if (flavour !== "compatible") checkPlain(tool.function.parameters);
  }
  if (!body.response_format) return;
  checkStrict(body.response_format.json_schema.schema);
  demand(flavour === "compatible" || !body.tools, "response_format: the tools could not be called");
}

function checkMessages(messages: Message[], flavour: Flavour): void {
  const seen = new Set<string>();
  const open = new Set<string>();
  for (const [index, message] of messages.entries()) {
    const { role, content, tool_calls: calls = [] } = message;
    if (role === "tool") {
      demand(open.delete(message.tool_call_id), `tool message without a call: ${message.tool_call_id}`);
      demand(typeof content === "string", "tool message: only text");
      continue;
    }
    demand(open.size === 0, `tool_calls without a tool message: ${[...open].join()}`);
    demand(content?.length > 0 || calls.length > 0, `messages.${index}: no content`);
    demand(role !== "system" || index === 0, "the system message must be first");
    demand(messages[index - 1]?.role !== role, "roles must alternate");
    const fields = ["role", "content", "tool_calls", ...(flavour === "ollama" ? ["reasoning"] : [])];
    for (const field of Object.keys(message))
      demand(fields.includes(field), `messages.${index}: unknown ${field}`);
    for (const part of Array.isArray(content) ? content : []) {
      demand(PARTS[flavour].includes(part.type), `Invalid content part type: ${part.type}`);
      demand(
        flavour === "gemini" || !part.image_url || part.image_url.url.startsWith("data:image/"),
        "Invalid image",
      );
    }
    for (const [position, call] of calls.entries()) {
      demand(/^.{1,40}$/.test(call.id) && !seen.has(call.id), `Invalid or repeated call id "${call.id}"`);
      const { name, arguments: json } = call.function;
      demand(name && json && isRecord(readArguments(json)), "Invalid tool call arguments");
      demand(/^[\w-]{1,64}$/.test(name), `Invalid function name "${name}"`);
      const signature = call.extra_content?.google?.thought_signature;
      if (flavour !== "gemini") demand(!call.extra_content, "Unknown field extra_content");
      else
        demand(
          position > 0 || SIGNATURES.includes(signature),
          "Function call is missing a thought_signature",
        );
      seen.add(call.id);
      open.add(call.id);
    }
  }
  demand(open.size === 0, `tool_calls without a tool message: ${[...open].join()}`);
  demand(messages.at(-1)?.role !== "assistant", "the request must not end with the model's turn");
}

function answer({ text, calls = [], finish }: Said, body: Body, turn: string, flavour: Flavour) {
  const isGemini = flavour === "gemini";
  const toolCalls = calls.map(({ name, json, id }, at) => ({
    id: id ?? { compatible: `call_${turn}_${at}`, gemini: "", ollama: `call_${at}` }[flavour],
    type: "function",
    function: { name, arguments: json },
    ...(isGemini && at === 0 && { extra_content: { google: { thought_signature: SIGNATURES[0] } } }),
  }));
  const words: Record<string, string | undefined> = {
    ...(flavour === "ollama" && { reasoning: "Let me think." }),
    [finish === "refused" ? "refusal" : "content"]: text,
  };
  const finish_reason =
    finish === "truncated" ? "length" : calls.length > 0 && !isGemini ? "tool_calls" : "stop";
  const usage = {
    prompt_tokens: USAGE.input,
    prompt_tokens_details: { cached_tokens: USAGE.cached },
    total_tokens: USAGE.input + USAGE.output,
    ...(isGemini
      ? { completion_tokens: USAGE.output - USAGE.reasoning }
      : {
          completion_tokens: USAGE.output,
          completion_tokens_details: { reasoning_tokens: USAGE.reasoning },
        }),
  };

  const fragments = toolCalls.flatMap(({ extra_content, ...call }, index): object[] => {
    if (flavour === "ollama") return [{ ...call, index: 0 }];
    if (isGemini) return extra_content ? [call, { extra_content }] : [call];
    const rest = pieces(call.function.arguments, PIECE_LENGTH).map((json) => ({
      index,
      function: { arguments: json },
    }));
    return [{ ...call, index, function: { ...call.function, arguments: "" } }, ...rest];
  });
  const deltas = [
    { role: "assistant", content: null },
    ...Object.entries(words).flatMap(([field, all]) =>
      (all ? pieces(all, PIECE_LENGTH) : []).map((piece) => ({ [field]: piece })),
    ),
    ...fragments.map((fragment) => ({ tool_calls: [fragment] })),
  ];
  const message = {
    role: "assistant",
    annotations: [],
    refusal: null,
    ...words,
    ...(calls.length > 0 && { tool_calls: toolCalls }),
  };
  return {
    whole: { choices: [{ index: 0, message, finish_reason }], usage },
    events: [
      ...deltas.map((delta) => ({ choices: [{ index: 0, delta, finish_reason: null }] })),
      { choices: [{ index: 0, delta: {}, finish_reason }] },
      { choices: [], ...(body.stream_options?.include_usage && { usage }) },
    ],
  };
}
