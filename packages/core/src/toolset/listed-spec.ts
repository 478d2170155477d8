import { given } from "../base/options.ts";
import type { ToolOptions } from "../contracts/tool-options.ts";
import type { ToolSpec } from "../model/model.ts";

// biome-ignore lint/suspicious/noExplicitAny: each framework has a type of its own for JSON Schema, and only this fits all.
type Keyword = any;

/** The JSON Schema of a tool's input, typed so that the AI SDK, LangChain, OpenAI Agents and Mastra all take it. */
interface InputSchema {
  type: "object";
  properties: Record<string, Keyword>;
  required: string[];
  additionalProperties: Keyword;
  $defs?: Record<string, Keyword>;
  [keyword: string]: Keyword;
}

/** A tool, as `specs()` lists it. */
export interface ListedSpec extends ToolSpec {
  inputSchema: InputSchema;
  /** Absent if the tool declares none. */
  effect?: "read" | "write";
  /** `true` if every call needs approval, and `"sometimes"` if that depends on the arguments. */
  approval?: true | "sometimes";
}

/** A copy of a tool's spec, with its effect and whether it needs approval. */
export function listed(copy: ToolSpec, { effect, approval }: ToolOptions): ListedSpec {
  const schema = copy.inputSchema;
  // The type promises this list. It is not enumerable, so that the schema's JSON stays as it is until one is set.
  if (!schema.required) {
    const set = (value: unknown) =>
      Object.defineProperty(schema, "required", { value, enumerable: true, writable: true });
    Object.defineProperty(schema, "required", { get: () => [], set, configurable: true });
  }
  const when = typeof approval === "function" ? "sometimes" : approval || undefined;
  return { ...copy, ...given({ effect, approval: when }) } as ListedSpec;
}
