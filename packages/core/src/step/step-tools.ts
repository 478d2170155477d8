import { unknownPrerequisites } from "../contracts/called.ts";
import type { ToolSpec } from "../model/model.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { keyForm, opaqueNames, takesFrom } from "../settings/bind.ts";
import { isForbidden } from "../settings/policy.ts";
import type { Settings } from "../settings/settings.ts";
import type { PlanStage } from "../stages/stage.ts";
import { lookalikeWarnings } from "../tools/lookalikes.ts";
import { mockedTools } from "../tools/mocked-tools.ts";
import { checkIsBound, type Tool } from "../tools/offer.ts";
import { type ToolSource, Toolset } from "../toolset/toolset.ts";
import { describeTools } from "./describe.ts";

/** A step's tools, with all that is worked out from them. Runs that have the same tools share one. */
export class StepTools {
  /** Of the tools that the model is shown. */
  readonly specs: readonly ToolSpec[];
  readonly described: PlanStage["tools"];
  readonly hasAgent: boolean;
  readonly hasMock: boolean;
  /** One of them needs a call of a tool that is not among them. */
  readonly needsOtherTools: boolean;
  /** They are read when a key is made, since a bound object can change. */
  readonly bound: unknown[];
  /** The bound values that are not plain data, and so are in no key. */
  readonly opaque: string[];
  /** Some tool takes a value that the run binds. */
  readonly takesRunBound: boolean;
  readonly warnings: string[];
  #digest: string | undefined;
  #prepared: Promise<unknown> | undefined;

  constructor(
    readonly tools: ReadonlyMap<string, Tool>,
    settings: Settings,
  ) {
    const all = [...tools.values()];
    const shown = all.filter((tool) => !isForbidden(settings.policies, tool));
    this.specs = shown.map(({ spec }) => spec);
    this.bound = shown.flatMap(({ spec, bound }) =>
      Object.keys(bound).length > 0 ? [[spec.name, keyForm(bound)]] : [],
    );
    this.opaque = [...new Set(shown.flatMap(({ bound }) => opaqueNames(bound)))];
    this.takesRunBound = shown.some((tool) => takesFrom(settings.bind ?? {}, tool));
    this.warnings = [...lookalikeWarnings(shown, settings.bind).values()].flat();
    for (const tool of shown) checkIsBound(tool);
    this.described = describeTools(all, settings);
    this.hasAgent = all.some(({ isAgent }) => isAgent);
    this.needsOtherTools = unknownPrerequisites(all).length > 0;
    this.hasMock = all.some(({ isMocked }) => isMocked);
  }

  get digest(): string {
    this.#digest ??= fingerprint(this.specs);
    return this.#digest;
  }

  /** Rejects if a given schema is not valid. One made from types is valid, so it is compiled only if it is called. */
  prepare(): Promise<unknown> {
    this.#prepared ??= Promise.all(
      [...this.tools.values()].map((tool) => (tool.options.input || tool.options.output) && tool.prepare()),
    );
    return this.#prepared;
  }
}

/** A tree of the lists of sources that have been met, which keeps no source alive. */
interface SourceNode {
  tools?: ReadonlyMap<string, Tool>;
  offered?: StepTools;
  next?: WeakMap<ToolSource, SourceNode>;
}

const known: SourceNode = {};

export function stepToolsFor(sources: readonly ToolSource[], settings: Settings): StepTools {
  let node = known;
  for (const source of settings.bind ? [...sources, settings.bind] : sources) {
    node.next ??= new WeakMap();
    const next = node.next.get(source) ?? {};
    node.next.set(source, next);
    node = next;
  }
  const { toolMocks, policies } = settings;
  node.tools ??= Toolset.gather(sources, settings.bind);
  const isPlain = !toolMocks && !policies.some(({ allow, deny, readOnly }) => allow || deny || readOnly);
  if (!isPlain) return new StepTools(mockedTools(node.tools, toolMocks), settings);
  node.offered ??= new StepTools(node.tools, settings);
  return node.offered;
}
