import "./index.ts";

export * from "@proviso/ai-sdk";
