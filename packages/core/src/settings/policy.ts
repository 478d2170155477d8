import { Halt } from "../base/errors.ts";
import { is, isSlipOf, oneOf, type Rule } from "../base/options.ts";

/** Stops runs from outside, while they are under way. Made by {@link killSwitch}. */
export class KillSwitch {
  #state: "off" | "writes" | "all" = "off";
  readonly #runs = new Set<() => void>();

  /** What is being stopped. */
  get state(): "off" | "writes" | "all" {
    return this.#state;
  }

  /** Lets only reads start from now on. Runs carry on, and their models are told. */
  stopWrites(): void {
    this.#state = "writes";
  }

  /** Ends every run that has this switch, and each that starts, with `aborted`. */
  stopAll(): void {
    this.#state = "all";
    for (const stop of this.#runs) stop();
  }

  /** Lets everything run again. */
  reset(): void {
    this.#state = "off";
  }

  /**
   * Has `abort` called when everything is stopped. Gives the function that stops watching.
   * @internal
   */
  static watch(watched: KillSwitch, abort: (reason: Halt) => void): () => void {
    const stop = () => abort(new Halt("aborted", "The kill switch stopped the run."));
    if (watched.#state === "all") stop();
    watched.#runs.add(stop);
    return () => watched.#runs.delete(stop);
  }
}

/**
 * A switch to give to runs as `policy.killSwitch`.
 * @example const emergency = killSwitch(); configure({ policy: { killSwitch: emergency } });
 */
export function killSwitch(): KillSwitch {
  return new KillSwitch();
}

/** What a run's tools may do. Policies add up: one inside another can only narrow it. */
export interface Policy {
  /** The only tools that may run. */
  allow?: readonly string[];
  /** Tools that may not run. A name matches with or without its toolset's prefix. */
  deny?: readonly string[];
  /** Only tools with `effect: "read"` may run. */
  readOnly?: boolean;
  /** What happens to any other tool once an `untrusted` one has answered. Default: `"allow"`. */
  afterUntrusted?: "allow" | "approve" | "refuse";
  /** Lets an operator stop writes, or everything, while runs are under way. */
  killSwitch?: KillSwitch;
}

/** A kill switch has no fields of its own, so it would pass for a policy that allows everything. */
export const isPolicy: Rule = [
  "an object such as { readOnly: true } or { killSwitch }",
  (value) => is.object[1](value) && !(value instanceof KillSwitch),
];

export const POLICY_RULES: Record<keyof Policy, Rule> = {
  allow: is.names,
  deny: is.names,
  readOnly: is.boolean,
  afterUntrusted: oneOf("allow", "approve", "refuse"),
  killSwitch: ["what killSwitch() gives", (value) => value instanceof KillSwitch],
};

/** Whether policies rule a tool out for the whole run, so that the model is not even shown it. */
export function isForbidden(
  policies: readonly Policy[],
  { name, spec, options }: { name: string; spec: { name: string }; options: { effect?: string } },
): boolean {
  const isIn = (names: readonly string[]) => names.includes(spec.name) || names.includes(name);
  return policies.some(
    ({ allow, deny, readOnly }) =>
      (allow && !isIn(allow)) || (deny && isIn(deny)) || (readOnly && options.effect !== "read"),
  );
}

/**
 * A problem for each denied name that matches no tool but is a slip away from one that can run. Other strays are let
 * be, since one policy may serve many programs.
 */
export function misspeltDenials(
  { deny = [] }: Policy,
  tools: readonly { name: string; guards?: string[] }[],
): string[] {
  return deny.flatMap((denied) => {
    if (tools.some(({ name }) => name === denied)) return [];
    const near = tools.find(({ name, guards }) => !guards?.includes("forbidden") && isSlipOf(name, denied));
    return near
      ? [
          `policy.deny has "${denied}", which is no tool here, but ${near.name} is, and would run. Check the spelling.`,
        ]
      : [];
  });
}
