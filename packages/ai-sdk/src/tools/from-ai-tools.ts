import {
  attachment,
  type CurrentCall,
  checkOption,
  checkOptions,
  currentCall,
  defineTool,
  given,
  is,
  isAnyChecks,
  isRecord,
  type JsonSchema,
  messageOf,
  misconfigured,
  onWholeResult,
  type Schema,
  ToolError,
  type Toolset,
  type TypeSchema,
  toolset,
} from "@proviso/core";
import { asSchema, type InferToolInput, type InferToolOutput, type Tool, type ToolSet } from "ai";

/** What Proviso adds to one of the AI SDK's tools: the options of `defineTool`, contracts included. */
export type AiToolOptions<Input = unknown, Output = unknown> = Omit<
  Parameters<typeof defineTool<TypeSchema<Input>, Output>>[0],
  "name" | "input" | "output" | "run"
> & {
  /** The `context` that its `execute` is given. */
  context?: unknown;
};

const READABLE = /^(image\/(png|jpeg|gif|webp)|application\/pdf)$/;

type ModelOutput = Awaited<ReturnType<NonNullable<Tool["toModelOutput"]>>>;

/**
 * Makes a toolset of the AI SDK's tools. `options` gives any of them an effect, contracts and guards, by its name.
 * @example fromAiTools({ refund }, { refund: { effect: "write", require: [[({ cents }) => cents > 0, "Refund more."]] } })
 */
export function fromAiTools<Tools extends ToolSet>(
  tools: Tools,
  options: {
    [Name in keyof Tools]?: AiToolOptions<InferToolInput<Tools[Name]>, InferToolOutput<Tools[Name]>>;
  } = {},
): Toolset {
  checkOption("fromAiTools", "its first argument", tools, ["an object of tools, by name", isRecord]);
  checkOptions(
    "fromAiTools",
    options,
    Object.fromEntries(Object.keys(tools).map((name) => [name, is.object])),
  );
  const own = options as Record<string, AiToolOptions | undefined>;
  return toolset(Object.entries(tools).map(([name, tool]) => adopted(name, tool as Tool, own[name])));
}

function adopted(name: string, tool: Tool, { context, ...options }: AiToolOptions = {}) {
  const { execute, needsApproval, description, toModelOutput } = tool;
  if (typeof execute !== "function") {
    throw misconfigured(
      `fromAiTools: ${name} has no execute. If its provider runs it, pass it as fromAiModel(model, { serverTools }).`,
    );
  }
  for (const kind of ["ensure", "ensureChange"] as const)
    checkOption("fromAiTools", `${name}.${kind}`, options[kind] ?? [], isAnyChecks);
  const execution = () => {
    const { id, signal } = currentCall() as CurrentCall;
    return { toolCallId: id, messages: [], abortSignal: signal, context };
  };

  // A model is shown what `toModelOutput` makes of a result, but a postcondition is written for the result itself.
  const outputs = new WeakMap<object, unknown>();
  // A mock takes the place of both `execute` and `toModelOutput`.
  const outputOf = (shown: unknown, input: object) => (outputs.has(input) ? outputs.get(input) : shown);

  return defineTool({
    name,
    input: schemaFor(name, tool),
    ...given({
      description: typeof description === "function" ? description({ context }) : description,
      approval:
        typeof needsApproval === "function"
          ? async (input: unknown) => needsApproval(input, execution())
          : needsApproval,
    }),
    ...options,
    ...(toModelOutput && onWholeResult(options, outputOf)),
    async run(input) {
      const call = execution();
      const output = await lastOf(execute.call(tool, input, call));
      if (!toModelOutput) return output;
      outputs.set(Object(input), output);
      return shown(await toModelOutput({ toolCallId: call.toolCallId, input, output }));
    },
  });
}

/** The tool's own library validates, so its refinements and transforms apply. */
function schemaFor(name: string, { inputSchema }: Tool): Schema {
  if (Object(inputSchema)["~standard"]?.jsonSchema) return inputSchema as Schema;
  const { jsonSchema, validate } = asSchema(inputSchema);
  if ("then" in jsonSchema)
    throw misconfigured(
      `fromAiTools: the schema of ${name} is a promise. Await it, and pass it to jsonSchema().`,
    );
  if (!validate) return jsonSchema as JsonSchema;
  const standard = {
    version: 1,
    vendor: "ai",
    jsonSchema: { input: () => jsonSchema, output: () => ({}) },
    async validate(value: unknown) {
      const result = await validate(value);
      if (result.success) return { value: result.value };
      return { issues: Object(result.error).issues ?? [{ message: messageOf(result.error) }] };
    },
  };
  return { "~standard": standard } as Schema;
}

/** A tool may yield early results, of which the last is its own. */
async function lastOf(result: unknown): Promise<unknown> {
  if (!(Symbol.asyncIterator in Object(result))) return result;
  let last: unknown;
  for await (const each of result as AsyncIterable<unknown>) last = each;
  return last;
}

function shown(output: ModelOutput): unknown {
  switch (output.type) {
    case "text":
    case "json":
      return output.value;
    case "error-text":
      throw new ToolError(output.value);
    case "error-json":
      throw new ToolError(JSON.stringify(output.value));
    case "execution-denied":
      throw new ToolError(output.reason ?? "The call was denied.");
    case "content":
      return output.value.map((part) => {
        if (part.type === "text") return part.text;
        const { data, mediaType } = Object(part);
        const content = data?.type === "data" ? data.data : data;
        const bytes = typeof content === "string" ? Buffer.from(content, "base64") : content;
        return bytes instanceof Uint8Array && READABLE.test(mediaType)
          ? attachment(bytes)
          : `[a part of the type ${mediaType ?? part.type} was left out]`;
      });
  }
}
