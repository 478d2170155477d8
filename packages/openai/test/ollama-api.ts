import { isRecord } from "@proviso/core";
import { pieces } from "../../anthropic/test/events.ts";
import { demand, rawJson } from "../../anthropic/test/wire.ts";
import { checkPlain, checkTool } from "./schema-rules.ts";
import { type Api, PIECE_LENGTH, USAGE } from "./script.ts";

const FIELDS = "model messages stream format keep_alive tools options think truncate shift".split(" ");
const MESSAGE_FIELDS = "role content thinking images tool_calls tool_name tool_call_id".split(" ");

/** Ollama's own chat API. The real one ignores a field that it does not know, which would hide a mistake here. */
export const ollamaApi: Api = {
  path: "/api/chat",
  check(body) {
    for (const field of Object.keys(body)) demand(FIELDS.includes(field), `Unknown field: ${field}`);
    demand(typeof body.stream === "boolean", "stream: it streams unless told not to");
    demand(body.truncate === false && body.shift === false, "A long prompt would lose its start.");
    demand(!body.format || !body.tools, "format: the tools could not be called");
    for (const tool of body.tools ?? []) {
      checkTool(tool.function);
      checkPlain(tool.function.parameters);
    }
    const open = new Map<string, string>();
    for (const message of body.messages) {
      for (const field of Object.keys(message))
        demand(MESSAGE_FIELDS.includes(field), `Unknown field: ${field}`);
      demand(typeof message.content === "string", "content: must be a string");
      for (const image of message.images ?? []) demand(/^[\w+/]+=*$/.test(image), "images: must be base64");
      if (message.role === "tool") {
        demand(open.get(message.tool_call_id) === message.tool_name, "tool message without its call's name");
        open.delete(message.tool_call_id);
      } else demand(open.size === 0, "tool_calls without a tool message");
      for (const { id, function: called } of message.tool_calls ?? []) {
        demand(isRecord(called.arguments), "arguments: must be an object");
        open.set(id, called.name);
      }
    }
  },
  answer({ text = "", calls = [], finish }) {
    const tool_calls = calls.map(({ name, json, id }, at) => ({
      id: id ?? `call_${at}`,
      function: { index: 0, name, arguments: rawJson(json) },
    }));
    const said = (fields: object) => ({
      message: { role: "assistant", content: "", ...fields },
      done: false,
    });
    const end = {
      done: true,
      done_reason: finish === "truncated" ? "length" : "stop",
      prompt_eval_count: USAGE.input,
      eval_count: USAGE.output,
    };
    const thinking = "Let me think.";
    return {
      whole: { ...said({ content: text, thinking, ...(calls.length > 0 && { tool_calls }) }), ...end },
      events: [
        said({ thinking }),
        ...pieces(text, PIECE_LENGTH).map((content) => said({ content })),
        ...tool_calls.map((call) => said({ tool_calls: [call] })),
        said({}),
        { ...said({}), ...end },
      ],
    };
  },
};
