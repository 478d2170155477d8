import type { JsonSchema } from "@proviso/core";
import { parseJson } from "@proviso/core";

/** A content block as it travels. */
export interface Block {
  type: string;
  text?: string;
  id?: string;
  name?: string;
  input?: unknown;
  tool_use_id?: string;
  content?: unknown;
  is_error?: boolean;
  signature?: string;
  [field: string]: unknown;
}

/** A message as it travels. The adapter always sends blocks; the API takes a string too. */
export interface WireMessage {
  role: string;
  content: Block[];
}

/** The body of a request to the Messages API. */
export interface RequestBody {
  model: string;
  max_tokens: number;
  messages: WireMessage[];
  system?: Block[];
  tools?: { name: string; type?: string; description?: string; input_schema: JsonSchema; strict?: boolean }[];
  tool_choice?: { type: string };
  output_config?: { format?: { type: string; schema: JsonSchema }; effort?: string };
  stream?: boolean;
  [field: string]: unknown;
}

/** Content in either of its forms, as blocks. */
export function blocksOf(content: string | Block[] | undefined): Block[] {
  if (typeof content !== "string") return content ?? [];
  return content === "" ? [] : [{ type: "text", text: content }];
}

/** What the API would answer with a 400. */
export class Refusal extends Error {}

/** Refuses the request unless `condition` holds. */
export function demand(condition: unknown, message: string): asserts condition {
  if (!condition) throw new Refusal(message);
}

/** Stands for JSON that {@link toWire} writes as it is, with numbers and depths that `JSON.stringify` could not. */
export function rawJson(json: string): string {
  const isJson = parseJson(json) !== undefined;
  return isJson ? `raw-json:${Buffer.from(json.replace(/[\r\n]/g, " ")).toString("hex")}` : json;
}

/** A value as JSON, with what each {@link rawJson} in it stands for. */
export function toWire(value: unknown): string {
  return JSON.stringify(value).replace(/"raw-json:(\w*)"/g, (_, hex) => Buffer.from(hex, "hex").toString());
}
