import type { CallOptions, Toolset } from "proviso";

/** One call that a scripted model makes. */
export interface ScriptedCall {
  name: string;
  args: unknown;
}

/** Runs a framework's real loop, on a model that makes one call and then answers. Gives what the model was told of it. */
export type Loop = (tools: Toolset, call: ScriptedCall, options: CallOptions) => Promise<string>;
