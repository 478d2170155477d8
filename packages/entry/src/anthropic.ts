export { type AnthropicOptions, anthropic } from "@proviso/anthropic";
