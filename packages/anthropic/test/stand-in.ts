import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { type Model, messageOf } from "@proviso/core";
import { onTestFinished } from "vitest";
import { anthropic } from "../src/index.ts";
import { event, toEvents } from "./events.ts";
import { checkMessages, checkSettings } from "./message-rules.ts";
import { checkSchemas } from "./schema-rules.ts";
import { canonical, checkSignatures, sign } from "./signatures.ts";
import { type Block, blocksOf, demand, type RequestBody, rawJson, toWire } from "./wire.ts";

export type { Block, RequestBody } from "./wire.ts";

/** A message to answer with. Unless it is empty or has its own, a signed thinking block is put first. */
export interface MessageReply {
  content: Block[];
  /** Defaults to `tool_use` if there is a call, and otherwise `end_turn`. */
  stop_reason?: string;
  stop_details?: object;
  container?: { id: string };
  /** Defaults to 10 tokens in and 5 out. */
  usage?: object;
  /** Breaks the reply: the body just ends, the connection drops, or a stream reports an overload. */
  cut?: "end" | "drop" | "error";
  /** The characters in each delta of a stream. By default a block is one delta. */
  pieceLength?: number;
}

/** An error to answer with. Without `headers` it asks for a wait of 1 ms. */
export interface ErrorReply {
  status: number;
  headers?: Record<string, string>;
  message?: string;
  errorCode?: string;
}

/** One answer. A string is that text, ending the turn. */
export type Reply = string | MessageReply | ErrorReply;

/** The answers, in order. A refused request does not use one up. */
export type Script = readonly Reply[] | ((body: RequestBody, index: number) => Reply | Promise<Reply>);

/** A running stand-in. */
export interface StandIn {
  url: string;
  /** The real adapter, pointed at `url`. */
  model: Model;
  /** Every request's body, refused ones included. */
  requests: RequestBody[];
  /** The message of each 400 that the script did not ask for. */
  refusals: string[];
  close(): Promise<void>;
}

/** The key that a stand-in's `model` sends. */
export const API_KEY = "sk-ant-stand-in-key";

const ERROR_TYPES: Record<number, string> = {
  400: "invalid_request_error",
  401: "authentication_error",
  402: "billing_error",
  403: "permission_error",
  404: "not_found_error",
  409: "conflict_error",
  413: "request_too_large",
  429: "rate_limit_error",
  504: "timeout_error",
  529: "overloaded_error",
};

/** A block that calls a tool. Without `id`, the stand-in gives it a new one in each reply. */
export function toolUse(name: string, input: unknown, id?: string): Block {
  return { type: "tool_use", name, input, ...(id !== undefined && { id }) };
}

/** Serves the Messages API on loopback until the test ends, refusing what the real one is known to refuse. */
export async function standIn(script: Script): Promise<StandIn> {
  const requests: RequestBody[] = [];
  const refusals: string[] = [];
  const pausedEndings = new Set<string>();
  let answered = 0;

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (request.method !== "POST" || request.url !== "/v1/messages")
      return sendError(response, { status: 404 });
    if (!request.headers.authorization) return sendError(response, { status: 401 });
    const body = (await json(request)) as RequestBody;
    requests.push(body);
    checkSettings(body);
    checkSchemas(body);
    checkMessages(body, pausedEndings.has(ending(blocksOf(body.messages?.at(-1)?.content))));
    checkSignatures(body);

    const index = answered++;
    const scripted = typeof script === "function" ? await script(body, index) : script[index];
    demand(scripted !== undefined, `The script has no reply for request ${index + 1}.`);
    const reply = typeof scripted === "string" ? { content: [{ type: "text", text: scripted }] } : scripted;
    if ("status" in reply) return sendError(response, reply);
    const message = toMessage(body, reply, index);
    if (message.stop_reason === "pause_turn") pausedEndings.add(ending(message.content));
    sendMessage(response, message, body.stream === true, reply);
  }

  const server = createServer((request, response) => {
    // A script that throws is reported like a refusal, so that it is seen and never retried.
    answer(request, response).catch((error) => {
      refusals.push(messageOf(error));
      sendError(response, { status: 400, message: messageOf(error) });
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const close = () =>
    new Promise<void>((resolve) => {
      server.close(() => resolve());
      server.closeAllConnections();
    });
  onTestFinished(close);
  return {
    url,
    model: anthropic("claude-sonnet-5-5", { baseURL: url, apiKey: API_KEY }),
    requests,
    refusals,
    close,
  };
}

/** What tells a paused reply, sent back, from a prefill. */
function ending(content: Block[]): string {
  return canonical(content.findLast((block) => block.type !== "text" || block.text?.trim()) ?? null);
}

function toMessage(
  body: RequestBody,
  { cut: _cut, pieceLength: _length, ...reply }: MessageReply,
  index: number,
) {
  // The transcript's length keeps ids unique when it is continued against another stand-in.
  const content = reply.content.map((block, position) =>
    block.type === "tool_use"
      ? { ...block, id: block.id ?? `toolu_${index}_${body.messages.length}_${position}` }
      : block,
  );
  if (content.length > 0 && !content.some(({ type }) => type === "thinking")) {
    content.unshift({ type: "thinking", thinking: "" });
  }
  return {
    id: `msg_${index}`,
    type: "message",
    role: "assistant",
    model: body.model,
    usage: { input_tokens: 10, output_tokens: 5 },
    ...reply,
    stop_reason:
      reply.stop_reason ?? (content.some(({ type }) => type === "tool_use") ? "tool_use" : "end_turn"),
    content: sign(body, content),
  };
}

function sendMessage(
  response: ServerResponse,
  message: ReturnType<typeof toMessage>,
  stream: boolean,
  { cut, pieceLength }: MessageReply,
): void {
  response.writeHead(200, { "content-type": stream ? "text/event-stream" : "application/json" });
  const end = cut ? -2 : undefined;
  let text = stream
    ? toEvents(message, pieceLength).slice(0, end).join("")
    : toWire({ ...message, content: message.content.map(withRawInput) }).slice(0, end);
  if (stream && cut === "error")
    text += event("error", { error: { type: "overloaded_error", message: "Overloaded" } });
  if (cut === "drop") response.write(text, () => response.destroy());
  else response.end(text);
}

/** As in a stream, text stands for the JSON that the model wrote. */
function withRawInput(block: Block): Block {
  return typeof block.input === "string" ? { ...block, input: rawJson(block.input) } : block;
}

function sendError(response: ServerResponse, { status, headers, message, errorCode }: ErrorReply): void {
  const type = ERROR_TYPES[status] ?? "api_error";
  const error = { type, message: message ?? type, ...(errorCode && { details: { error_code: errorCode } }) };
  response.writeHead(status, {
    "content-type": "application/json",
    ...(headers ?? { "retry-after-ms": "1" }),
  });
  response.end(JSON.stringify({ type: "error", error }));
}
