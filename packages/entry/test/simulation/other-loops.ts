// The loops that are not Proviso's: the application's own, the AI SDK's, and an MCP client's.
import { generateText, type ModelMessage, stepCountIs } from "ai";
import { MockLanguageModelV4 } from "ai/test";
import { type Message, ProvisoError, type ToolResult } from "proviso";
import { toAiTools } from "proviso/ai-sdk";
import { connectInMemory } from "./mcp-in-memory.ts";
import { askModel, comparable, USUAL_REFUSAL } from "./model.ts";
import { bindFor, boundFor, Request } from "./server.ts";

type ToolCall = Extract<Message["content"][number], { type: "tool_call" }>;

const userSays = (text: string): Message => ({ role: "user", content: [{ type: "text", text }] });

/** Waits for something that heeds no signal, as the simulated model does not, until the request is aborted. */
function untilAborted<T>(pending: Promise<T>): Promise<T> {
  const { signal } = Request.current().state.controller;
  return new Promise((resolve, reject) => {
    const abort = () => reject(new ProvisoError("aborted", "The request was aborted."));
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    pending.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** A hand-written loop. It gives the model's answer. */
export async function ownLoop(
  prompt: string,
  input: unknown,
  call: (call: ToolCall, said: Message[]) => Promise<ToolResult>,
): Promise<string> {
  // Proviso does not send these messages, so it cannot scrub the input.
  const messages = [userSays(`${prompt}\n<input>\n${comparable(JSON.stringify(input) ?? "")}\n</input>`)];
  while (true) {
    const { content } = await untilAborted(askModel(messages)).catch((error) => {
      // No journal knows of this loop's requests, so a resumed run does not meet the failure again.
      Request.current().world.hasDiverged = true;
      throw error;
    });
    const [first] = content;
    if (first?.type === "text") return first.text;
    if (!first) continue;
    const results = [];
    for (const part of content.filter((each) => each.type === "tool_call")) {
      const { ok, text, stopReason } = await call(part, [userSays(prompt)]);
      if (stopReason) throw new ProvisoError(stopReason, text);
      // A later call may fail for this refusal and be stored so, though a crash keeps the model from seeing either.
      if (!ok && !USUAL_REFUSAL.test(text)) Request.current().world.hasDiverged = true;
      results.push({ type: "tool_result" as const, callId: part.id, text, isError: !ok });
    }
    messages.push({ role: "assistant", content }, { role: "user", content: results });
  }
}

function callOptions({ server, user, state }: Request) {
  const policy = { killSwitch: server.killSwitch };
  return { caller: user, journal: server.journal, policy, signal: state.controller.signal };
}

/** @param conversation With it, each call has a key, and one that needs approval is stopped and then made again. */
export function toolsetLoop(request: Request, prompt: string, conversation?: string): Promise<string> {
  const { server, world } = request;
  const approve = ({ arguments: args }: { arguments: unknown }) => world.approves(args);
  return ownLoop(prompt, undefined, async ({ id, name, arguments: args }, messages) => {
    const options = { ...callOptions(request), bind: bindFor, messages };
    if (!conversation) return server.tools.call(name, args, { ...options, approve });
    const keyed = { ...options, conversation, key: id };
    const result = await server.tools.call(name, args, keyed);
    return result.stopReason === "needs_approval"
      ? server.tools.call(name, args, { ...keyed, approve })
      : result;
  });
}

export async function mcpLoop(request: Request, prompt: string, hasSession: boolean): Promise<string> {
  const client = await connectInMemory(request, hasSession);
  const { signal } = request.state.controller;
  try {
    return await ownLoop(prompt, undefined, async ({ name, arguments: args }) => {
      const sent = { name, arguments: args as Record<string, unknown> };
      const { isError, content } = await untilAborted(client.callTool(sent, { signal }));
      return { ok: !isError, text: String(Object(content[0]).text) };
    });
  } finally {
    await client.close();
  }
}

/**
 * One request of the AI SDK's loop. It gives the answer, or else the messages for the next request, which end with a
 * person's answers to the calls that need approval.
 */
export async function aiSdkLoop(
  request: Request,
  messages: ModelMessage[],
  conversation: string,
): Promise<string | ModelMessage[]> {
  const { server, world, user } = request;
  const { signal, ...options } = callOptions(request);
  const model = new MockLanguageModelV4({
    async doGenerate({ prompt }) {
      let content: Message["content"] = [];
      while (content.length === 0) ({ content } = await untilAborted(askModel(prompt.map(asProvisoMessage))));
      const parts = content.map((part) =>
        part.type === "tool_call"
          ? {
              type: "tool-call",
              toolCallId: part.id,
              toolName: part.name,
              input: JSON.stringify(part.arguments),
            }
          : part,
      );
      const finishReason = { unified: content[0]?.type === "text" ? "stop" : "tool-calls" };
      return {
        content: parts,
        finishReason,
        usage: { inputTokens: {}, outputTokens: {} },
        warnings: [],
      } as never;
    },
  });
  const tools = toAiTools(server.tools, { ...options, conversation, bind: boundFor(user) });
  const loop = { model, tools, messages, stopWhen: stepCountIs(99), abortSignal: signal, maxRetries: 0 };
  const { text, content, responseMessages } = await generateText(loop);
  const answers = content
    .filter((part) => part.type === "tool-approval-request")
    .map(({ approvalId, toolCall }) => ({
      type: "tool-approval-response" as const,
      approvalId,
      approved: world.approves(toolCall.input),
    }));
  if (answers.length === 0) return text;
  // A browser sends copies back.
  return JSON.parse(JSON.stringify([...messages, ...responseMessages, { role: "tool", content: answers }]));
}

type AiMessage = Parameters<MockLanguageModelV4["doGenerate"]>[0]["prompt"][number];

/** As much of a message as the simulated model reads. */
function asProvisoMessage({ role, content }: AiMessage): Message {
  if (role === "user") return userSays(content.map((part) => Object(part).text).join(""));
  if (role !== "tool") return { role: "assistant", content: [] };
  const results = content
    .filter((part) => part.type === "tool-result")
    .map(({ toolCallId: callId, output }) => ({
      type: "tool_result" as const,
      callId,
      text: "value" in output ? JSON.stringify(output.value) : "It was not approved, so it did not run.",
      isError: !["text", "json"].includes(output.type),
    }));
  return { role: "user", content: results };
}
