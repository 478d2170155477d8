import type { Tool } from "@modelcontextprotocol/client";
import {
  checkOption,
  currentCall,
  defineTool,
  type FunctionTool,
  given,
  isAnyChecks,
  isRecord,
  type JsonSchema,
  messageOf,
  misconfigured,
  onWholeResult,
  shapeOf,
  toText,
} from "@proviso/core";
import { unmarked } from "../long-integers.ts";
import { contentOf } from "./content.ts";
import type { Link } from "./link.ts";
import type { McpResult, McpToolOptions } from "./options.ts";
import { usableSchema, withoutFormats } from "./remote-schema.ts";

const MOST_FAULTS = 10;

/** A server's tool as one of ours, under `name`, with the user's contracts and options. */
export async function remoteTool(
  link: Link,
  tool: Tool,
  name: string,
  own: McpToolOptions,
): Promise<FunctionTool> {
  const { ensure = [], ensureChange = [], ...options } = given(own);
  checkOption("connectMcp", `tools.${tool.name}.ensure`, ensure, isAnyChecks);
  checkOption("connectMcp", `tools.${tool.name}.ensureChange`, ensureChange, isAnyChecks);
  const [input, output] = await schemasOf(tool).catch((error) => {
    const fix = `Leave it out with except: [${JSON.stringify(tool.name)}].`;
    throw misconfigured(
      `${link.label}, tool ${JSON.stringify(tool.name)}: ${messageOf(error)}. ${fix}`,
      error,
    );
  });

  // The model is shown a result's content, and a postcondition gets all of it. A call's input links the two.
  const results = new WeakMap<object, { result: McpResult; misfit?: string }>();
  const postconditions = onWholeResult(
    { ensure, ensureChange },
    (shown, input) => results.get(input)?.result ?? mocked(shown),
  );
  const misfitOf = (_shown: unknown, input: unknown) => results.get(input as object)?.misfit;
  const fitsSchema = [
    (shown: unknown, input: unknown) => misfitOf(shown, input) === undefined,
    (shown: unknown, input: unknown) =>
      `It does not match the output schema that the server declared:\n${misfitOf(shown, input)}`,
  ] as const;

  return defineTool({
    name,
    description: tool.description,
    effect: tool.annotations?.readOnlyHint ? "read" : "write",
    untrusted: true,
    ...options,
    input,
    ensure: [...(output ? [fitsSchema] : []), ...postconditions.ensure],
    ensureChange: postconditions.ensureChange,
    async run(input) {
      const answer = await link.call(tool, input as Record<string, unknown>, currentCall()?.signal);
      const { text, described, shown } = contentOf(answer);
      if (answer.isError)
        throw new Error(described || `${tool.name} failed, and the server did not say why.`);
      const data = unmarked(answer.structuredContent ?? undefined, BigInt);
      const structuredContent = data === undefined || isRecord(data) ? data : { result: data };
      const misfit = output && (await misfitIn(unmarked(answer.structuredContent, Number), output));
      results.set(input as object, { result: { text, structuredContent }, misfit });
      return shown;
    },
  });
}

/** What a mock gave in the server's place, as a postcondition expects it. */
function mocked(value: unknown): McpResult {
  return { text: toText(value), ...(isRecord(value) && { structuredContent: value }) };
}

async function schemasOf({ inputSchema, outputSchema }: Tool): Promise<[JsonSchema, JsonSchema | undefined]> {
  if (inputSchema.type !== "object") throw new Error("its input is not an object");
  const output = outputSchema && (await usableSchema(withoutFormats(outputSchema as JsonSchema)));
  return [await usableSchema(inputSchema as JsonSchema), output];
}

/** Names the fields that do not fit. Their values are left out, as they are what is being withheld. */
async function misfitIn(data: unknown, schema: JsonSchema): Promise<string | undefined> {
  const { faults } = await shapeOf(schema).encode(data);
  return faults
    ?.slice(0, MOST_FAULTS)
    .map(({ path, expected }) => `- ${["structuredContent", ...path].join(".")}: ${expected}`)
    .join("\n");
}
