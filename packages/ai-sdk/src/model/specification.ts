// The AI SDK's provider interface. `ai` does not export these types, and the package that does is not our peer.
import type { wrapLanguageModel } from "ai";

export type ProviderModel = ReturnType<typeof wrapLanguageModel>;
export type CallOptions = Parameters<ProviderModel["doGenerate"]>[0];
export type PromptMessage = CallOptions["prompt"][number];
export type AssistantPart = Extract<PromptMessage, { role: "assistant" }>["content"][number];
export type Generated = Awaited<ReturnType<ProviderModel["doGenerate"]>>;
export type Content = Generated["content"][number];
export type PartStream = Awaited<ReturnType<ProviderModel["doStream"]>>["stream"];
