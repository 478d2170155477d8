export { type AiModelOptions, fromAiModel } from "./model/model.ts";
