import { attached } from "../base/attached.ts";
import { WeakTree } from "../base/weak-tree.ts";
import { keyForm, opaqueNames } from "../settings/bind.ts";
import { isForbidden } from "../settings/policy.ts";
import type { Settings } from "../settings/settings.ts";
import { mockedTools } from "../tools/mocked-tools.ts";
import type { Tool } from "../tools/offer.ts";
import { type ToolSource, Toolset } from "../toolset/toolset.ts";
import { ToolListing } from "./tool-listing.ts";

/** A step's tools, with all that is worked out from them. Runs that have the same tools share one. */
export class StepTools {
  readonly listing: ToolListing;
  readonly #shown: readonly Tool[];
  #bound: unknown[] | undefined;
  #opaque: string[] | undefined;
  #prepared: Promise<unknown> | undefined;

  constructor(
    readonly tools: ReadonlyMap<string, Tool>,
    settings: Settings,
  ) {
    const all = [...tools.values()];
    this.#shown = all.filter((tool) => !isForbidden(settings.policies, tool));
    this.listing = ToolListing.of(all, this.#shown, settings);
  }

  /** They are read when a key is made, since a bound object can change. */
  get bound(): unknown[] {
    this.#bound ??= this.#shown.flatMap(({ spec, bound }) =>
      Object.keys(bound).length > 0 ? [[spec.name, keyForm(bound)]] : [],
    );
    return this.#bound;
  }

  /** The bound values that are not plain data, and so are in no key. */
  get opaque(): string[] {
    this.#opaque ??= [...new Set(this.#shown.flatMap(({ bound }) => opaqueNames(bound)))];
    return this.#opaque;
  }

  /** Rejects if a given schema is not valid. One made from types is valid, so it is compiled only if it is called. */
  prepare(): Promise<unknown> {
    this.#prepared ??= Promise.all(
      [...this.tools.values()]
        .filter(({ options }) => options.input || options.output)
        .map((tool) => tool.prepare()),
    );
    return this.#prepared;
  }
}

const known = new WeakTree<{ tools: ReadonlyMap<string, Tool>; offered?: StepTools }>(attached());

export function stepToolsFor(sources: readonly ToolSource[], settings: Settings): StepTools {
  const { bind, toolMocks, policies } = settings;
  const node = known.at(bind ? [...sources, bind] : sources);
  node.value ??= { tools: Toolset.gather(sources, bind) };
  const { value } = node;
  const isPlain = !toolMocks && !policies.some(({ allow, deny, readOnly }) => allow || deny || readOnly);
  if (!isPlain) return new StepTools(mockedTools(value.tools, toolMocks), settings);
  value.offered ??= new StepTools(value.tools, settings);
  return value.offered;
}
