import { checkOption, type ResponseOptions, type Run, type RunEvent } from "@proviso/core";
import { UI_MESSAGE_STREAM_HEADERS, type UIMessageChunk } from "ai";
import { MessageWriter } from "./writer.ts";

/**
 * Streams a run to `useChat`: its text, its tool calls, and the calls that wait for approval. The options are those of
 * `run.toResponse`. Without `detail`, arguments, results and errors stay on the server, but for the arguments of a call
 * that needs approval.
 * @example return toUIMessageResponse(run(fromUIMessages(chat, messages)));
 */
export function toUIMessageResponse(run: Run<unknown>, options: ResponseOptions = {}): Response {
  checkOption("toUIMessageResponse", "its first argument", run, [
    "what run(...) gives, before it is awaited",
    (value) => typeof Object(value).toResponse === "function",
  ]);
  const writer = new MessageWriter(!!options.detail);
  const encode = (chunks: UIMessageChunk[]) =>
    chunks.map((chunk) => `data: ${JSON.stringify(chunk)}\n\n`).join("");

  // The run's own response decides what a closed tab does to it, and keeps the connection alive.
  const source = run.toResponse({ ...options, detail: true });
  let unread = "";
  const translate = new TransformStream<string, string>({
    start: (output) => output.enqueue(encode([{ type: "start" }])),
    async transform(text, output) {
      const frames = (unread + text).split("\n\n");
      unread = frames.pop() ?? "";
      for (const frame of frames) {
        const event: RunEvent | { type: "result" } | { type: "keep_alive" } = JSON.parse(
          frame.slice("data: ".length),
        );
        if (event.type === "keep_alive") output.enqueue(": keep-alive\n\n");
        else if (event.type === "result") output.enqueue(`${encode(writer.end(await run))}data: [DONE]\n\n`);
        else output.enqueue(encode(writer.add(event)));
      }
    },
  });
  const body = source.body
    ?.pipeThrough(new TextDecoderStream())
    .pipeThrough(translate)
    .pipeThrough(new TextEncoderStream());
  const response = new Response(body, source);
  for (const [name, value] of Object.entries(UI_MESSAGE_STREAM_HEADERS))
    if (!response.headers.has(name)) response.headers.set(name, value);
  return response;
}
