import { gemini, openaiCompatible } from "proviso/openai";
import { type Api, eventsOf, failed, type Json, type Reply } from "./recording.ts";

/** Chat Completions, as OpenAI and others serve it. */
export const chatApi: Api = {
  model(options, name) {
    if (name.includes("gemini")) return gemini("recorded", options);
    return openaiCompatible("recorded", { ...options, structuredOutput: "with-tools" });
  },
  transcript: "messages",

  read({ body }) {
    const { error, choices, usage = {} } = typeof body === "string" ? assemble(body) : body;
    if (error)
      return error.code === "tool_use_failed" ? rejected(JSON.parse(error.failed_generation)) : failed(error);
    const { message, finish_reason } = choices[0];
    const ending = message.refusal ? "refused" : finish_reason === "length" ? "truncated" : "complete";
    // Gemini counts its thinking only in the total.
    const outputTokens = usage.total_tokens - usage.prompt_tokens || 0;
    return {
      ending,
      text: message.content ?? "",
      calls: (message.tool_calls ?? []).map(({ id, function: called }: Json) => ({
        id,
        name: called.name,
        input: ending === "complete" ? JSON.parse(called.arguments) : undefined,
      })),
      usage: {
        inputTokens: usage.prompt_tokens,
        outputTokens,
        cacheReadTokens: usage.prompt_tokens_details?.cached_tokens,
        reasoningTokens:
          usage.completion_tokens_details?.reasoning_tokens ?? (outputTokens - usage.completion_tokens || 0),
      },
      echo: [comparable(message)],
    };
  },

  saying: (content) => ({
    body: { choices: [{ message: { content }, finish_reason: "stop" }] },
    events: [{ choices: [{ delta: { content }, finish_reason: "stop" }] }],
  }),

  echoIn: (entries) => entries.filter(({ role }) => role === "assistant").map(comparable),
  resultsIn: (entries) =>
    entries
      .filter(({ role }) => role === "tool")
      .map((entry) => ({ id: entry.tool_call_id, text: entry.content })),
  toolsOf: (request) =>
    request?.tools?.map(({ function: tool }: Json) => ({ name: tool.name, schema: tool.parameters })) ?? [],
  outputOf: (request) => request?.response_format?.json_schema?.schema,
};

/** Groq's quotation of a call that broke its schema. */
function rejected({ name, arguments: input }: Json): Reply {
  const message = { tool_calls: [{ function: { name, arguments: JSON.stringify(input) } }] };
  return {
    ending: "complete",
    text: "",
    calls: [{ name, input, invalid: true }],
    usage: {},
    echo: [comparable(message)],
  };
}

/** A message less what is empty, and less its calls' ids, which are checked against the results. */
function comparable({ role: _role, annotations: _annotations, tool_calls = [], ...fields }: Json): Json {
  return {
    ...Object.fromEntries(Object.entries(fields).filter(([, value]) => value)),
    tool_calls: tool_calls.map((call: Json) => call.function),
  };
}

function assemble(stream: string): Json {
  const message: Json = { content: "", refusal: "", tool_calls: [] };
  const whole: Json = { choices: [{ message }] };
  for (const { choices, usage, error } of eventsOf(stream)) {
    const { delta = {}, finish_reason } = choices[0] ?? {};
    whole.usage = usage ?? whole.usage;
    whole.error ??= error;
    whole.choices[0].finish_reason ??= finish_reason;
    message.content += delta.content ?? "";
    message.refusal += delta.refusal ?? "";
    for (const call of delta.tool_calls ?? []) {
      if (call.id) message.tool_calls[call.index] = call;
      else message.tool_calls[call.index].function.arguments += call.function.arguments;
    }
  }
  return whole;
}
