export { fromUIMessages, toUIMessages } from "./chat/messages.ts";
export { toUIMessageResponse } from "./chat/response.ts";
export { type AiModelOptions, fromAiModel } from "./model/model.ts";
export { type AiToolOptions, fromAiTools } from "./tools/from-ai-tools.ts";
export { type AiToolsOptions, toAiTools } from "./tools/to-ai-tools.ts";
