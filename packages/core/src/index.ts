export * from "./errors.ts";
export type * from "./model/message.ts";
export type * from "./model/model.ts";
export type { TokenUsage, Usage } from "./model/usage.ts";
export * from "./schema/extraction.ts";
export * from "./schema/json-schema.ts";
