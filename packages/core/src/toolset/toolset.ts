import { misconfigured, ProvisoError } from "../base/errors.ts";
import { checkOption, checkOptions, is, nearest, type Rule } from "../base/options.ts";
import { unknownPrerequisites } from "../contracts/called.ts";
import type { ToolSpec } from "../model/model.ts";
import type { JsonSchema } from "../schema/json-schema.ts";
import { type Bound, checkBound } from "../settings/bind.ts";
import { rehearse } from "../tool-call/rehearse.ts";
import { type Definition, FunctionTool } from "../tools/definition.ts";
import { describeTools } from "../tools/describe.ts";
import { hasMethodTools, methodTools } from "../tools/method-tools.ts";
import { offer, type Tool } from "../tools/offer.ts";
import { type CallOptions, DirectCalls, type ToolResult } from "./direct-calls.ts";
import { type ListedSpec, listed } from "./listed-spec.ts";

/** An instance with `@tool` methods, a class with static ones, a toolset, or a tool from `defineTool`. */
export type ToolSource = object;

/** Which tools a toolset has, and how they look. */
export interface ToolsetOptions {
  /** Keeps only these tools. */
  only?: readonly string[];
  /** Leaves these out. */
  except?: readonly string[];
  /** Goes before each name, exactly as written: `"shop_"` gives `shop_search`. */
  prefix?: string;
  /** Fixes arguments by name, and hides them from the model. */
  bind?: Readonly<Record<string, unknown>>;
}

interface GatheredTool {
  name: string;
  bind: Record<string, unknown>;
  self?: object;
  define(bind: Bound): Definition;
}

export const isToolSources: Rule = [
  "a list of instances, toolsets or defined tools",
  (value) => Array.isArray(value) && value.every((source) => Object(source) === source),
];

/** Tools, for a step or for your own loop. */
export class Toolset {
  readonly #entries: GatheredTool[];
  readonly #tools: ReadonlyMap<string, Tool>;
  readonly #rebound = new WeakMap<Bound, ReadonlyMap<string, Tool>>();
  #calls: DirectCalls | undefined;

  /** @param around What each call will bind, for parameters that have no schema without it. */
  constructor(
    sources: readonly ToolSource[],
    { only, except, prefix = "", bind = {} }: ToolsetOptions = {},
    around?: Bound,
  ) {
    const all = sources.flatMap((source) => Toolset.#entriesOf(source));
    const names = all.map(({ name }) => name);
    const stray = [...(only ?? []), ...(except ?? [])].find((name) => !names.includes(name));
    if (stray !== undefined) {
      throw misconfigured(
        `toolset: there is no tool "${stray}". The tools are ${nearest(stray, names).join(", ")}.`,
      );
    }
    this.#entries = all
      .filter(({ name }) => (only?.includes(name) ?? true) && !except?.includes(name))
      // What an inner toolset has bound is hidden, so an outer one cannot change it.
      .map((entry) => ({ ...entry, name: prefix + entry.name, bind: { ...bind, ...entry.bind } }));

    checkBound("toolset", bind);
    this.#tools = offerAll(this.#entries, around);
    // A slip in a name would leave the model free to choose what the server meant to fix.
    for (const key of Object.keys(bind)) {
      if (![...this.#tools.values()].some(({ bound }) => Object.hasOwn(bound, key))) {
        throw misconfigured(`toolset: bind.${key} matches no parameter of these tools. Check its spelling.`);
      }
    }
  }

  /** @internal The tools of some sources under what a run binds, in which a name that no tool has is no error. */
  static gather(sources: readonly ToolSource[], around?: Bound): ReadonlyMap<string, Tool> {
    return offerAll(
      sources.flatMap((source) => Toolset.#entriesOf(source)),
      around,
    );
  }

  #under(around: Bound | undefined): ReadonlyMap<string, Tool> {
    if (!around) return this.#tools;
    const tools = this.#rebound.get(around) ?? offerAll(this.#entries, around);
    this.#rebound.set(around, tools);
    return tools;
  }

  static #entriesOf(source: ToolSource): GatheredTool[] {
    if (source instanceof Toolset) return source.#entries;
    if (source instanceof FunctionTool) {
      const definition = FunctionTool.definition(source);
      return [{ name: definition.name, bind: {}, define: () => definition }];
    }
    return methodTools(source).map(({ tool, self }) => ({
      name: tool.name,
      bind: {},
      self,
      define: (bind) => tool.define(bind),
    }));
  }

  /** @internal Whether an object is meant as a source of tools, though they may have faults. */
  static isSource(value: object): boolean {
    return value instanceof Toolset || value instanceof FunctionTool || hasMethodTools(value);
  }

  /** @internal */
  static tools(set: Toolset): ReadonlyMap<string, Tool> {
    return set.#tools;
  }

  /**
   * Its tools as a plan shows them, each with the warnings of its `called`. Only this copy of Proviso knows its contracts.
   * @internal
   */
  static described(set: Toolset) {
    const tools = [...Toolset.tools(set).values()];
    const unknown = unknownPrerequisites(tools);
    return describeTools(tools).map((each) => ({
      ...each,
      warnings: unknown.flatMap(({ tool, warning }) => (tool === each.name ? warning : [])),
    }));
  }

  /** The tools as a model sees them, with what another loop needs to know of each. */
  specs(): ListedSpec[];
  /** The `tools` of a request to Anthropic's Messages API. */
  specs(format: "anthropic"): { name: string; description: string; input_schema: ObjectSchema }[];
  /** The `tools` of a request to OpenAI's Chat Completions API. */
  specs(
    format: "openai",
  ): { type: "function"; function: { name: string; description: string; parameters: ObjectSchema } }[];
  specs(format?: string): unknown[] {
    return [...this.#tools.values()].map((tool) => {
      const spec = JSON.parse(JSON.stringify(tool.spec)) as ToolSpec;
      const { name, description, inputSchema } = spec;
      if (format === "anthropic") return { name, description, input_schema: inputSchema };
      if (format === "openai")
        return { type: "function", function: { name, description, parameters: inputSchema } };
      if (format === undefined) return listed(spec, tool.options);
      throw misconfigured(`specs: the format must be "anthropic" or "openai", not "${format}".`);
    });
  }

  /**
   * Runs a tool with every check that a step makes. A model's mistake gives `ok: false`, and does not throw.
   * Concurrent calls are ordered like the calls of one turn. Inside a run they belong to it, and otherwise the
   * toolset's calls count as one run.
   */
  call(name: string, args?: unknown, options: CallOptions = {}): Promise<ToolResult> {
    this.#calls ??= new DirectCalls((around) => this.#under(around));
    return this.#calls.call(name, args, options);
  }

  /**
   * Whether a call would wait for a person, for a loop that asks before it runs a tool. It is false for one that its
   * arguments, a precondition or a guard would stop first. Nothing runs, and nothing is remembered.
   */
  async needsApproval(
    name: string,
    args?: unknown,
    options: Omit<CallOptions, "approve" | "key"> = {},
  ): Promise<boolean> {
    this.#calls ??= new DirectCalls((around) => this.#under(around));
    return (await this.#calls.call(name, args, options, rehearse)).ok;
  }
}

/** Throws one error with the faults of all the tools, so that a service can be mended in one pass. */
function offerAll(entries: readonly GatheredTool[], around: Bound = {}): ReadonlyMap<string, Tool> {
  const tools = new Map<string, Tool>();
  const faults: ProvisoError[] = [];
  for (const { name, self, define, bind: own } of entries) {
    try {
      const bind = { ...around, ...own };
      const [tool, twin] = [offer(define(bind), name, bind, self), tools.get(name)];
      if (twin) {
        throw misconfigured(
          `Two tools are named "${name}": ${twin.origin} and ${tool.origin}. Give one a prefix: toolset(service, { prefix: "other_" }).`,
        );
      }
      tools.set(name, tool);
    } catch (error) {
      if (!(error instanceof ProvisoError)) throw error;
      faults.push(error);
    }
  }
  if (faults.length > 1) throw misconfigured([...new Set(faults.map(({ message }) => message))].join("\n"));
  if (faults[0]) throw faults[0];
  return tools;
}

type ObjectSchema = Omit<JsonSchema, "type" | "required"> & { type: "object"; required?: string[] };

/**
 * Gathers the tools of one or more services.
 * @example toolset(orders, { except: ["refund"], bind: { customerId } })
 */
export function toolset(sources: ToolSource | readonly ToolSource[], options: ToolsetOptions = {}): Toolset {
  const list = Array.isArray(sources) ? sources : [sources];
  checkOption("toolset", "its first argument", list, isToolSources);
  checkOptions("toolset", options, { only: is.names, except: is.names, prefix: is.text, bind: is.object });
  return new Toolset(list, options);
}
