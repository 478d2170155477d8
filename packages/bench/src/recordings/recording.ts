import type { JsonSchema } from "proviso";

/** A content block as it travels. */
export interface Block {
  type: string;
  text?: string;
  id?: string;
  name?: string;
  input?: unknown;
  [field: string]: unknown;
}

/** The parts of a request that the check reads. */
export interface RequestBody {
  model: string;
  messages: { role: string; content: Block[] }[];
  stream?: boolean;
  tools?: { name: string; input_schema?: JsonSchema }[];
  tool_choice?: { type: string };
  output_config?: { format?: { schema: JsonSchema } };
}

/** A successful reply. */
export interface Reply {
  content: Block[];
  stop_reason: string;
  usage: Record<string, number | null | undefined>;
}

/** One recorded request and its response. A streamed body is the text of its events. */
export interface Exchange {
  request: RequestBody | null;
  status: number;
  contentType: string;
  body: string | Reply | { error: { message: string } };
}

/** The reply in an exchange, or undefined for an error. */
export function replyOf({ status, body }: Exchange): Reply | undefined {
  if (status !== 200) return undefined;
  return typeof body === "string" ? assemble(body) : (body as Reply);
}

/** The calls that a reply asks the client to run. */
export function callsOf(reply: Reply | undefined): Block[] {
  return reply?.stop_reason === "tool_use" ? reply.content.filter(({ type }) => type === "tool_use") : [];
}

/** A reply's text. */
export function textOf(reply: Reply): string {
  return reply.content.map((block) => (block.type === "text" ? block.text : "")).join("");
}

/** Reads a stream without the SDK, so that what is expected does not come from the code being checked. */
function assemble(stream: string): Reply {
  const reply: Reply = { content: [], stop_reason: "", usage: {} };
  let json = "";
  for (const [, data = ""] of stream.matchAll(/^data: (.*)$/gm)) {
    const { type, index, delta, usage, message, content_block } = JSON.parse(data);
    const block = reply.content[index];
    if (type === "message_start") reply.usage = message.usage;
    else if (type === "content_block_start") reply.content[index] = content_block;
    else if (type === "message_delta") {
      reply.stop_reason = delta.stop_reason;
      for (const key of Object.keys(usage)) reply.usage[key] = usage[key] ?? reply.usage[key];
    } else if (type === "content_block_delta" && block) {
      json += delta.partial_json ?? "";
      for (const key of ["text", "thinking", "signature"]) {
        if (key in delta) block[key] = `${block[key] ?? ""}${delta[key]}`;
      }
    } else if (type === "content_block_stop" && block && json) {
      block.input = JSON.parse(json);
      json = "";
    }
  }
  return reply;
}
