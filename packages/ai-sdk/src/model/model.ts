import { toInputSchema } from "@proviso/anthropic";
import {
  checkOptions,
  childSignal,
  fingerprint,
  given,
  is,
  isRecord,
  type Message,
  type Model,
  ModelError,
  type ModelReply,
  type ModelRequest,
  misconfigured,
  type Rule,
} from "@proviso/core";
import { callIds, closedSchemas } from "@proviso/provider";
import { type LanguageModel, type ToolSet, wrapLanguageModel } from "ai";
import { toFailure } from "./failure.ts";
import { toPrompt } from "./prompt.ts";
import { namedCalls, toReply } from "./reply.ts";
import { Seal } from "./seal.ts";
import type { CallOptions, Generated, ProviderModel } from "./specification.ts";
import { collect } from "./stream.ts";

/** How an AI SDK model is called. */
export interface AiModelOptions {
  /** The most that one reply may hold. Default: the provider's. */
  maxTokens?: number;
  temperature?: number;
  /** How hard the model thinks. */
  reasoning?: "provider-default" | "none" | "minimal" | "low" | "medium" | "high" | "xhigh" | "max";
  /** As in `generateText`. They go into cache keys, so keep secrets out of them. */
  providerOptions?: Record<string, Record<string, unknown>>;
  /** Tools that the provider runs itself, such as `{ web_search: openai.tools.webSearch() }`. */
  serverTools?: ToolSet;
  /**
   * Has the provider hold a typed answer to its schema. Not every provider can, or can beside tools, so by default the
   * model is given a final-answer tool.
   */
  structuredOutput?: boolean;
}

const RULES: Record<keyof AiModelOptions, Rule> = {
  maxTokens: is.count,
  temperature: is.amount,
  reasoning: is.text,
  providerOptions: is.object,
  serverTools: [
    "an object of tools that a provider runs",
    (value) => isRecord(value) && Object.values(value).every((tool) => Object(tool).isProviderExecuted),
  ],
  structuredOutput: is.boolean,
};

/** The subset that both OpenAI and Anthropic follow. What it leaves out is still checked by the step. */
const toOutputSchema = closedSchemas({
  formats: ["date-time", "date", "time"],
  maxDepth: 10,
  maxUnions: 8,
  maxEnumValues: 250,
  refusedInEnums: /["\\\p{Cc}]/u,
  allRequired: true,
});

/**
 * Makes a `Model` of any AI SDK provider's model.
 * @example fromAiModel(bedrock("amazon.nova-pro-v1:0"), { maxTokens: 4000 })
 */
export function fromAiModel(model: Exclude<LanguageModel, string>, options: AiModelOptions = {}): Model {
  const inner = current(model);
  checkOptions("fromAiModel", options, RULES);
  const { maxTokens, temperature, reasoning, providerOptions, structuredOutput } = options;
  const serverTools = Object.entries(options.serverTools ?? {}).map(([name, { id, args }]) => ({
    type: "provider",
    name,
    id,
    args,
  }));
  const { provider, modelId } = inner;
  // Not the provider's bare name, since Proviso's own adapter for it keeps replies in another form.
  const author = `ai-sdk:${provider}`;
  const isClaude = /anthropic|claude/i.test(provider + modelId);
  /** Replies whose reasoning the provider no longer accepts. */
  const refused = new WeakSet<Message>();
  const warned = new Set<string>();

  function callOptions(request: ModelRequest, abortSignal: AbortSignal, seal?: Seal): CallOptions {
    const keeps = (message: Message) => seal?.add(message, !refused.has(message)) ?? !refused.has(message);
    const tools = request.tools.map(({ name, description, inputSchema, providerOptions }) => ({
      type: "function",
      name,
      description,
      inputSchema: isClaude ? toInputSchema(inputSchema) : inputSchema,
      ...(providerOptions && { providerOptions }),
    }));
    const schema = request.output && toOutputSchema(request.output);
    return given({
      prompt: toPrompt(request, author, keeps),
      tools: tools.length + serverTools.length > 0 ? [...tools, ...serverTools] : undefined,
      responseFormat: schema && { type: "json", name: "answer", schema },
      maxOutputTokens: maxTokens,
      temperature,
      reasoning,
      providerOptions,
      abortSignal,
    }) as CallOptions;
  }

  /** A provider drops a setting that it does not support, and says so only here. */
  function warnOnce({ warnings = [] }: Generated): void {
    if (Reflect.get(globalThis, "AI_SDK_LOG_WARNINGS") === false) return;
    for (const text of warnings.map((warning) => Object.values(warning).join(": "))) {
      if (!warned.has(text)) process.emitWarning(`${provider} ${modelId}: ${text}`, "ProvisoWarning");
      warned.add(text);
    }
  }

  async function generate(request: ModelRequest): Promise<ModelReply> {
    // Some providers leave their listener on the signal that they are given.
    const { signal, release } = childSignal(request.signal);
    const seal = isClaude ? new Seal(request) : undefined;
    const call = callOptions(request, signal, seal);
    const nameCall = callIds(request.messages);
    try {
      const generated = request.onDelta
        ? await collect((await inner.doStream(call)).stream, provider, nameCall, request.onDelta)
        : namedCalls(await inner.doGenerate(call), nameCall);
      signal.throwIfAborted();
      warnOnce(generated);
      return toReply(generated, provider, { provider: author, ...given({ seal: seal?.value }) });
    } catch (thrown) {
      request.signal.throwIfAborted();
      const error = thrown instanceof ModelError ? thrown : await toFailure(thrown, model);
      // No seal can tell that reasoning was signed for another account or cloud. The remedy is to leave it out.
      if (!isBadSignature(error) || !hasReasoning(call)) throw error;
      for (const message of request.messages) refused.add(message);
      return await generate(request);
    } finally {
      release();
    }
  }

  return {
    id: `${provider.split(".")[0]}:${modelId}`,
    // The tools are hashed, since a remote MCP server's entry holds its token.
    settings: given({
      provider,
      maxTokens,
      temperature,
      reasoning,
      providerOptions,
      serverTools: fingerprint(serverTools),
    }),
    supportsOutput: (schema) => !!structuredOutput && toOutputSchema(schema) !== undefined,
    generate,
  };
}

/** The model under the interface of today's providers, whichever one it was written for. */
function current(model: Exclude<LanguageModel, string>): ProviderModel {
  if (typeof Object(model).doGenerate !== "function") {
    throw misconfigured(
      'fromAiModel takes a provider\'s model, such as mistral("mistral-large-latest"). For an id, use gateway(id) from "ai".',
    );
  }
  const wrapped = wrapLanguageModel({ model, middleware: {} });
  if (wrapped.specificationVersion !== "v4")
    throw misconfigured("fromAiModel needs version 7 of the package ai. Run: npm install ai@7");
  return wrapped;
}

function isBadSignature({ status, message }: ModelError): boolean {
  return status === 400 && /invalid `\w+` in `\w*thinking` block|encrypted content/i.test(message);
}

function hasReasoning({ prompt }: CallOptions): boolean {
  return prompt.some(
    ({ role, content }) => role === "assistant" && content.some(({ type }) => type === "reasoning"),
  );
}
