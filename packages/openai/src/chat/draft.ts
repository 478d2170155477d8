import { isRecord, ModelError, type ModelRequest } from "@proviso/core";
import { callIds, endedEarly, readArguments, textIn } from "@proviso/provider";
import type OpenAI from "openai";
import { reported } from "../failure.ts";
import { argumentsJson } from "../parts.ts";

type Fields = Record<string, unknown>;

/** A call, or a piece of one, as any server may send it. */
interface Fragment extends Fields {
  index?: number | null;
  id?: string | null;
  function?: { name?: string | null; arguments?: unknown } | null;
}

/** A call as far as it has come. */
export interface DraftCall {
  id: string;
  name: string;
  json: string;
  /** The server's own additions, such as Gemini's signature. */
  extras: Fields;
  /** How the server refers to it. */
  sent: Pick<Fragment, "index" | "id">;
}

/** Fields of text that come in pieces. Any other is repeated whole. */
const GROWING = new Set(["content", "refusal", "reasoning", "reasoning_content", "text", "summary"]);

/** A reply being put together, from one message or from many pieces of one. */
export class Draft {
  /** The message, less its calls. */
  readonly fields: Fields = {};
  readonly calls: DraftCall[] = [];
  finishReason: string | undefined;
  usage: OpenAI.CompletionUsage | undefined;
  readonly #idFor: (sent: unknown) => string;

  constructor(private readonly request: ModelRequest) {
    this.#idFor = callIds(request.messages);
  }

  readCompletion(completion: OpenAI.ChatCompletion): void {
    const choice = this.#choiceOf(completion);
    if (!isRecord(choice?.message)) {
      throw new ModelError(
        "The answer is not a Chat Completions reply. Check baseURL, and any proxy on the way.",
      );
    }
    this.readMessage(choice.message);
  }

  readMessage(message: Fields): void {
    for (const call of this.#addFields(message)) this.#extend(this.#start(call), call);
  }

  async readStream(
    chunks: AsyncIterable<OpenAI.ChatCompletionChunk>,
    provider: string,
    isShown = true,
  ): Promise<void> {
    const onDelta = isShown ? this.request.onDelta : undefined;
    for await (const chunk of chunks) {
      const delta = this.#choiceOf(chunk)?.delta ?? {};
      const text = textOf(delta.content);
      if (text) onDelta?.({ type: "text", text });
      for (const fragment of this.#addFields({ ...delta })) {
        const call = this.#callFor(fragment);
        if (!call) continue;
        // Pieces that came before the name were held back.
        const shown = call.name ? call.json.length : 0;
        const piece = this.#extend(call, fragment);
        const json = shown > 0 ? piece : call.json;
        if (call.name && json) onDelta?.({ type: "tool_input", callId: call.id, name: call.name, json });
      }
    }
    if (!this.finishReason) throw endedEarly(provider);
  }

  #choiceOf<Choice extends { finish_reason: string | null }>(body: {
    choices: Choice[];
    usage?: OpenAI.CompletionUsage | null;
  }): Choice | undefined {
    const choice = body?.choices?.[0];
    const error = Object(body).error ?? Object(choice).error;
    if (error) throw reported(error);
    this.usage = body?.usage || this.usage;
    this.finishReason = choice?.finish_reason || this.finishReason;
    return choice;
  }

  #addFields({ tool_calls, content, ...rest }: Fields): Fragment[] {
    grow(this.fields, { ...rest, content: content == null ? null : textOf(content) });
    return Array.isArray(tool_calls) ? tool_calls.filter(isRecord) : [];
  }

  /**
   * The call that a piece belongs to, or undefined if it says nothing new. Pieces should be told apart by `index`,
   * but Ollama has given 0 to every call, Gemini leaves out both index and id, and others repeat the name each time.
   */
  #callFor(fragment: Fragment): DraftCall | undefined {
    const { index, id } = fragment;
    const name = fragment.function?.name;
    const here = this.calls.filter(({ sent }) => index == null || sent.index === index);
    const call = here.findLast(({ sent }) => id && sent.id === id) ?? here.at(-1);
    if (!call) return this.#start(fragment);
    if (!name || !call.name) return call;
    if (name !== call.name || (id && call.sent.id && id !== call.sent.id)) return this.#start(fragment);
    const json = argumentsJson(fragment.function?.arguments);
    const startsAgain =
      json.trimStart().startsWith("{") && call.json !== "" && isRecord(readArguments(call.json));
    if (!startsAgain) return call;
    // One call sent twice must not run twice.
    return id && json === call.json ? undefined : this.#start(fragment);
  }

  #start({ index, id }: Fragment): DraftCall {
    const call = { id: this.#idFor(id), name: "", json: "", extras: {}, sent: { index, id } };
    this.calls.push(call);
    return call;
  }

  /** Gives the piece of JSON that was added. */
  #extend(call: DraftCall, fragment: Fragment): string {
    const { index: _index, id: _id, type: _type, function: named, ...extras } = fragment;
    const json = argumentsJson(fragment.function?.arguments);
    call.name ||= textIn("the server", named?.name);
    // Arguments that come as an object are whole, and no piece of others.
    if (call.json) textIn("the server", named?.arguments);
    call.json += json;
    grow(call.extras, extras);
    return json;
  }
}

/** Some servers send a list of parts, with thinking among them. */
function textOf(content: unknown): string {
  if (!Array.isArray(content)) return typeof content === "string" ? content : "";
  return content.map((part) => (part?.type === "text" ? part.text : "")).join("");
}

function grow(whole: Fields, piece: Fields): void {
  for (const [field, more] of Object.entries(piece)) {
    const known = whole[field];
    if (more == null || field === "__proto__") continue;
    if (typeof known === "string" && typeof more === "string") {
      whole[field] = GROWING.has(field) ? known + more : more || known;
    } else if (Array.isArray(known) && Array.isArray(more)) for (const entry of more) append(known, entry);
    else if (isRecord(known) && isRecord(more)) grow(known, more);
    else whole[field] = more;
  }
}

/** OpenRouter sends each entry of `reasoning_details` in pieces, and the signature at the end covers the whole. */
function append(list: unknown[], entry: unknown): void {
  const last = list.at(-1);
  const goesOn = isRecord(last) && isRecord(entry) && last.type === entry.type && last.index === entry.index;
  if (goesOn && /^reasoning\.(text|summary)$/.test(String(entry.type))) grow(last, entry);
  else list.push(entry);
}
