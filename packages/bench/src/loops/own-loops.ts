// The loops whose packages the repository has already.
import { generateText, stepCountIs } from "ai";
import { MockLanguageModelV4 } from "ai/test";
import { resolve, step } from "proviso";
import { toAiTools } from "proviso/ai-sdk";
import { scriptedModel } from "proviso/testing";
import type { Loop, ScriptedCall } from "./loop.ts";

export const proviso: Loop = async (tools, { name, args }, { caller }) => {
  let told = "";
  const model = scriptedModel(({ messages }) => {
    const result = messages.at(-1)?.content.find((part) => part.type === "tool_result");
    told = result?.text ?? "";
    return result ? "Done." : { toolCalls: [{ name, arguments: args }] };
  });
  await resolve(step("Help.", { tools: [tools] }), { model, caller });
  return told;
};

/** An AI SDK model that makes one call, and what it was told of it. Mastra runs on these too. */
export function aiSdkModel({ name, args }: ScriptedCall) {
  const reply = (part: object, unified: string) =>
    ({
      content: [part],
      finishReason: { unified },
      usage: { inputTokens: {}, outputTokens: {} },
      warnings: [],
    }) as never;
  const model = new MockLanguageModelV4({
    doGenerate: [
      reply(
        { type: "tool-call", toolCallId: "one", toolName: name, input: JSON.stringify(args) },
        "tool-calls",
      ),
      reply({ type: "text", text: "Done." }, "stop"),
    ],
  });
  const told = () => {
    const [result] = model.doGenerateCalls[1]?.prompt.at(-1)?.content ?? [];
    const { value } = Object(result).output;
    return typeof value === "string" ? value : JSON.stringify(value);
  };
  return { model, told };
}

export const aiSdk: Loop = async (tools, call, { caller, conversation, journal }) => {
  const { model, told } = aiSdkModel(call);
  const options = { caller, conversation, journal };
  await generateText({ model, prompt: "Help.", tools: toAiTools(tools, options), stopWhen: stepCountIs(2) });
  return told();
};
