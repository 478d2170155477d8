import { defineTool, type ToolOptions } from "proviso";
import { expect, onTestFinished, vi } from "vitest";
import { type Block, type Script, standIn, toolUse } from "../../anthropic/test/stand-in.ts";

export { toolUse };

/** A stand-in for the Messages API that fails the test if it had to refuse a request. */
export async function api(script: Script) {
  const server = await standIn(script);
  onTestFinished(() => expect(server.refusals).toEqual([]));
  return { ...server, sent: (index: number) => JSON.stringify(server.requests[index]?.messages.at(-1)) };
}

/** A reply that makes these tool calls. */
export const calling = (...content: Block[]) => ({ content });

/** A tool with no arguments, a spy on its body, and a reply that calls it. */
export function spyTool(name: string, options: ToolOptions = {}, work: () => unknown = () => "ok") {
  const body = vi.fn(work);
  const input = { type: "object", properties: {} };
  const tool = defineTool({ input, ...options, name, description: `Runs ${name}.`, run: body });
  return { tool, body, reply: calling(toolUse(name, {})) };
}
