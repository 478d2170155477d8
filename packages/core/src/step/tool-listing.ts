import { Derived } from "../base/derived.ts";
import { WeakTree } from "../base/weak-tree.ts";
import { unknownPrerequisites } from "../contracts/called.ts";
import type { ToolSpec } from "../model/model.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { takesFrom } from "../settings/bind.ts";
import type { Settings } from "../settings/settings.ts";
import type { PlanStage } from "../stages/stage.ts";
import { describeTools } from "../tools/describe.ts";
import { lookalikeWarnings } from "../tools/lookalikes.ts";
import { checkIsBound, type Tool } from "../tools/offer.ts";

/** What a step's tools come to, whichever instances and bound values they have. It holds nothing of any request. */
export class ToolListing {
  /** Of the tools that the model is shown. An adapter converts and serialises each list once. */
  readonly specs: readonly ToolSpec[];
  readonly described: PlanStage["tools"];
  readonly hasAgent: boolean;
  readonly hasMock: boolean;
  /** One of them needs a call of a tool that is not among them. */
  readonly needsOtherTools: boolean;
  /** Some tool takes a value that the run binds. */
  readonly takesRunBound: boolean;
  readonly warnings: string[];
  #digest: string | undefined;

  private constructor(all: readonly Tool[], shown: readonly Tool[], settings: Settings) {
    this.specs = shown.map(({ spec }) => spec);
    this.takesRunBound = shown.some((tool) => takesFrom(settings.bind ?? {}, tool));
    this.warnings = [...lookalikeWarnings(shown, settings.bind).values()].flat();
    for (const tool of shown) checkIsBound(tool);
    this.described = describeTools(all, settings);
    this.hasAgent = all.some(({ isAgent }) => isAgent);
    this.needsOtherTools = unknownPrerequisites(all).length > 0;
    this.hasMock = all.some(({ isMocked }) => isMocked);
  }

  /** @param shown Those of `all` that no policy forbids, in the same order. */
  static of(all: readonly Tool[], shown: readonly Tool[], settings: Settings): ToolListing {
    const key = JSON.stringify([
      shown.length < all.length && shown.map(({ spec }) => spec.name),
      all.filter(({ isMocked }) => isMocked).map(({ spec }) => spec.name),
      // A warning of a lookalike goes by the name and the class of each value that the run binds.
      Object.entries(settings.bind ?? {}).map(([name, value]) => [name, Object(value).constructor?.name]),
    ]);
    const owner = specLists.at(all.map(({ spec }) => spec));
    return listings.of(owner, key, () => new ToolListing(all, shown, settings));
  }

  get digest(): string {
    this.#digest ??= fingerprint(this.specs);
    return this.#digest;
  }
}

const specLists = new WeakTree<never>();
const listings = new Derived<ToolListing>();
