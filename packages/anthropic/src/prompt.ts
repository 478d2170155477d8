import type Anthropic from "@anthropic-ai/sdk";
import { fingerprint, type Message, type ModelReply, type ModelRequest } from "@proviso/core";
import { Fold, transcriptFor } from "@proviso/provider";
import { fromNative, keeping, toMessage, type WireMessage } from "./messages.ts";

/** Marks the native content that this adapter wrote, and may send back. */
const PROVIDER = "anthropic";

type Block = Anthropic.ContentBlockParam;

/** A reply's native form. `seal` is a digest of the whole prompt up to and including this reply. */
type Native = NonNullable<ModelReply["native"]>;

const toolDigests = new WeakMap<ModelRequest["tools"], string>();

/** Transcripts as they were last sent. */
const prompts = new Fold<Prompt>();

/**
 * A transcript in the API's form.
 *
 * The API refuses a thinking block unless all that comes before it is as it was when the block was written. A
 * transcript that moves to another step, is compacted or passes through another provider breaks that, so each reply
 * with thinking is sealed with a digest of its prompt, and goes back without its thinking once the seal no longer
 * matches.
 */
export class Prompt {
  /** The messages whose thinking is being sent. */
  readonly withThinking: Message[] = [];
  /** The messages as JSON, less the brackets. */
  json = "";
  /** Each of them as JSON, which is all that most requests need, and much smaller. */
  readonly #written: string[] = [];
  #parsed: WireMessage[] | undefined;
  /** No message in it can come to be read differently because of a later one. */
  #isSettled: boolean;
  #digest: string | undefined;
  #digested = 0;
  #container: string | undefined;
  #openServerCalls: readonly string[] = [];

  /** `refused` is one model's own. It holds the messages whose thinking the API has refused, whatever their seal says. */
  private constructor(
    private readonly fixed: Pick<ModelRequest, "system" | "tools">,
    transcript: readonly Message[],
    private readonly serverTools: unknown,
    private readonly refused: WeakSet<Message>,
  ) {
    const messages = transcriptFor(PROVIDER, transcript);
    for (const [index, message] of messages.entries()) this.#add(message, wasLeft(messages, index));
    this.#isSettled = transcript.at(-1)?.role === "user" && !messages.some(hasOpenServerCall);
  }

  static of(
    { system, tools, messages }: ModelRequest,
    serverTools: unknown,
    refused: WeakSet<Message>,
  ): Prompt {
    return prompts.of(
      messages,
      (prompt, added) =>
        prompt.refused === refused &&
        prompt.fixed.system === system &&
        prompt.fixed.tools === tools &&
        prompt.#extend(added),
      () => new Prompt({ system, tools }, messages, serverTools, refused),
    );
  }

  get length(): number {
    return this.#written.length;
  }

  /** The first `length` messages, since the prompt may have grown. */
  messages(length: number): WireMessage[] {
    this.#parsed ??= [];
    for (const text of this.#written.slice(this.#parsed.length, length)) this.#parsed.push(JSON.parse(text));
    return this.#parsed.slice(0, length);
  }

  /** The sandbox that the API needs to go on with a server tool's call. Otherwise none is named, since they expire. */
  get container(): string | undefined {
    return this.#openServerCalls.length > 0 ? this.#container : undefined;
  }

  /** Has the API's refusal of this prompt's thinking remembered. */
  refuseThinking(): void {
    for (const message of this.withThinking) this.refused.add(message);
    this.#isSettled = false;
  }

  /** The native form of a reply to the first `length` messages, since the prompt may have grown while it was awaited. */
  native({ content, container }: Anthropic.Message, length: number): Native {
    const native: Native = { provider: PROVIDER, content };
    if (container?.id) native.container = container.id;
    if (content.some(isThinking)) native.seal = this.#sealOf(fromNative(content), length);
    return native;
  }

  /** Takes this adapter's own finished replies and the answers to them. Anything else needs the whole transcript read. */
  #extend(added: Message[]): boolean {
    const isOwn = (message: Message) =>
      message.role === "user" || (message.native?.provider === PROVIDER && !hasOpenServerCall(message));
    if (!this.#isSettled || added.at(-1)?.role === "assistant" || !added.every(isOwn)) return false;
    for (const message of added) this.#add(message, false);
    return true;
  }

  #add(message: Message, isLeft: boolean): void {
    const wire = toMessage(message);
    if (isLeft) wire.content = wire.content.filter((block, _at, all) => !isOpenServerCall(block, all));
    if (message.role === "assistant") wire.content = this.#withoutStrayResults(wire.content);
    if (message.role === "assistant" && wire.content.some(isThinking)) {
      const seal = message.native?.seal;
      const holds = !this.refused.has(message) && (!seal || seal === this.#sealOf(wire, this.length));
      if (holds) this.withThinking.push(message);
      else wire.content = wire.content.filter((block) => !isThinking(block));
    }
    if (message.role === "assistant") this.#noteServerCalls(wire, message.native?.container);
    // The API refuses a message with no content.
    if (wire.content.length === 0) return;
    const text = JSON.stringify(wire);
    this.json += this.#written.push(text) > 1 ? `,${text}` : text;
  }

  /** A server tool's call may have been in a reply that a summary has taken the place of. */
  #withoutStrayResults(blocks: Block[]): Block[] {
    const isCalled = (id: string) =>
      this.#openServerCalls.includes(id) || blocks.some((block) => "id" in block && block.id === id);
    return keeping(blocks, (block) => !("tool_use_id" in block) || isCalled(block.tool_use_id));
  }

  #noteServerCalls({ content }: WireMessage, container: string | undefined): void {
    this.#container = container ?? this.container;
    for (const block of content) {
      if (isServerCall(block)) this.#openServerCalls = [...this.#openServerCalls, block.id];
      else if (block.type !== "tool_result" && "tool_use_id" in block)
        this.#openServerCalls = this.#openServerCalls.filter((id) => id !== block.tool_use_id);
    }
  }

  #sealOf(reply: WireMessage, length: number): string {
    if (this.#digest === undefined || this.#digested > length) {
      const { system, tools } = this.fixed;
      if (!toolDigests.has(tools)) toolDigests.set(tools, fingerprint(tools));
      this.#digest = fingerprint([system, toolDigests.get(tools), this.serverTools]);
      this.#digested = 0;
    }
    while (this.#digested < length)
      this.#digest = fingerprint([this.#digest, JSON.parse(this.#written[this.#digested++] as string)]);
    return fingerprint([this.#digest, reply]);
  }
}

function hasOpenServerCall(message: Message | undefined): boolean {
  const blocks = message?.role === "assistant" && message.native?.content;
  return Array.isArray(blocks) && blocks.some((block) => isOpenServerCall(block, blocks));
}

function isThinking({ type }: { type: string }): boolean {
  return type === "thinking" || type === "redacted_thinking";
}

/** Whether a reply stopped on a server tool's call, and the transcript went on without the server's answer. */
function wasLeft(messages: readonly Message[], index: number): boolean {
  if (!hasOpenServerCall(messages[index])) return false;
  const next = messages.slice(index + 1).find(({ content, role }) => {
    return role === "assistant" || content.some(({ type }) => type !== "tool_result");
  });
  return next !== undefined && !(next.role === "assistant" && next.native);
}

/** A call that the API answers itself, perhaps in a later reply: of one of its own tools, or of a remote MCP server's. */
function isServerCall(block: { type: string }): block is Anthropic.ServerToolUseBlockParam {
  return block.type === "server_tool_use" || block.type === "mcp_tool_use";
}

function isOpenServerCall(block: Block, blocks: readonly Block[]): boolean {
  return (
    isServerCall(block) && !blocks.some((each) => "tool_use_id" in each && each.tool_use_id === block.id)
  );
}
