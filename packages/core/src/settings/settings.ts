import type { ProvisoError } from "../base/errors.ts";
import { checkOptions, given, is, type Rule } from "../base/options.ts";
import type { Model } from "../model/model.ts";
import { isPrices, type Price } from "../model/price.ts";
import { isModel } from "../model/resolve-model.ts";
import { redactionKey } from "../redaction/history.ts";
import { isRedaction, type Redaction, type Scrub, scrubber } from "../redaction/redact.ts";
import type { Approver } from "./approver.ts";
import type { Binding, Bound } from "./bind.ts";
import { BUDGET_RULES, type Budget } from "./budget.ts";
import { type CachePolicy, isStore, type Store } from "./cache-store.ts";
import { KnownCaller } from "./caller.ts";
import { type Hook, isHooks } from "./hook.ts";
import { isJournalStore, type JournalStore } from "./journal-store.ts";
import { DEFAULT_LIMITS, LIMIT_RULES, type Limits } from "./limits.ts";
import type { MockTable } from "./mock-table.ts";
import { isPolicy, POLICY_RULES, type Policy } from "./policy.ts";

/** Gives what a model is told of an error that a tool threw. Without text, it is told the error's own message. */
export type ErrorWording = (
  error: unknown,
  call: { name: string },
) => string | undefined | PromiseLike<string | undefined>;

/** A `timeout`, or a budget of time. */
export interface TimeLimit {
  ms: number;
  /** Called when the time is up. Gives the error to end the work with. */
  expire(): ProvisoError;
}

/** What can be set for the process, or for one run. */
export interface Defaults {
  /** `"provider:id"`, or a model object. */
  model?: string | Model;
  /** Caps such as `maxTurns`. Those left out keep their value. */
  limits?: Partial<Limits>;
  /** The most that one run may use. */
  budget?: Budget;
  /** Prices by model id, in place of the list prices. */
  prices?: Readonly<Record<string, Price>>;
  /** What tools may do. It adds to the policies around it. */
  policy?: Policy;
  /** Decides on calls that need approval. */
  approve?: Approver;
  /** Words the errors of tools that have no `onError` function of their own. */
  onError?: ErrorWording;
  /** They add to the hooks around them. */
  hooks?: readonly Hook[];
  /** Scrubs text on its way to providers, traces, logs and recordings. It adds to the redaction around it. */
  redact?: Redaction;
  /** Where `cache` keeps its entries: a SQLite file's path, or any Keyv. */
  store?: string | Store;
  /** Where runs with an `id` are journaled: a SQLite file's path, or a store. Default: `.proviso/journal.sqlite`. */
  journal?: string | JournalStore;
  /** Holds the keys of `lock` across processes: a SQLite file's path, or a journal's store. Default: in this process. */
  locks?: string | JournalStore;
}

/** What a stage inherits from the calls around it. It is all known before anything runs. */
export interface Settings
  extends Pick<Defaults, "model" | "prices" | "approve" | "onError" | "store" | "journal" | "locks"> {
  limits: Limits;
  caller?: KnownCaller;
  /** What the run binds, in every tool that takes it. */
  bind?: Bound;
  /** Where those values came from, outermost first. */
  bindings?: readonly Binding[];
  /** What ends the wait for a `bind` function. Those are called as the work is planned, before any timer of it starts. */
  bindLimits?: { signal?: AbortSignal; time?: TimeLimit };
  policies: readonly Policy[];
  hooks: readonly Hook[];
  scrub?: Scrub;
  /** What the redactors look like, for cache keys. */
  redaction?: string;
  /** The same, within this process, where functions can be told apart. */
  redactors?: string;
  /** A budget in dollars applies. */
  needsPrices?: boolean;
  /** In the body of an `@agent`, what its steps have unless they say otherwise. */
  agent?: { system?: string; tools?: readonly object[] };
  /** How each step is cached, if it is. */
  cache?: CachePolicy;
  /** That of the nearest `cache` around, with a key or not, for those inside it to add to. */
  cacheAround?: CachePolicy;
  /** The label of the nearest call around the work that has one, such as a loop or an agent. */
  label?: string;
  mocks?: MockTable;
  toolMocks?: MockTable;
}

const DEFAULTS_RULES: Record<keyof Defaults, Rule> = {
  model: isModel,
  limits: is.object,
  budget: is.object,
  prices: isPrices,
  policy: isPolicy,
  approve: is.function,
  onError: is.function,
  hooks: isHooks,
  redact: isRedaction,
  store: isStore,
  journal: isJournalStore,
  locks: isJournalStore,
};

/** Throws for a default, or one of the options in `more`, that is misspelt or makes no sense. */
export function checkDefaults(where: string, defaults: Defaults, more?: Record<string, Rule>): void {
  checkOptions(where, defaults, { ...DEFAULTS_RULES, ...more });
  if (defaults.limits) checkOptions(`${where}: limits`, defaults.limits, LIMIT_RULES);
  if (defaults.budget) checkOptions(`${where}: budget`, defaults.budget, BUDGET_RULES);
  if (defaults.policy) checkOptions(`${where}: policy`, defaults.policy, POLICY_RULES);
}

let configured: Defaults = {};

/** Sets defaults for the process. Options left out keep their value, and `undefined` clears one. */
export function configure(defaults: Defaults): void {
  checkDefaults("configure", defaults);
  configured = { ...configured, ...defaults };
}

/** The budget of a run that is inside no other. */
export function outermostBudget(own: Budget | undefined): Budget | undefined {
  return configured.budget ? { ...configured.budget, ...given(own) } : own;
}

export function override(settings: Settings, defaults: Defaults & { caller?: unknown }): Settings {
  const { model, store, journal, locks, approve, limits, prices, budget, policy, hooks, redact } = defaults;
  return {
    ...settings,
    ...given({ model, store, journal, locks, approve, onError: defaults.onError }),
    ...(defaults.caller !== undefined && { caller: KnownCaller.of(defaults.caller) }),
    ...(limits && { limits: { ...settings.limits, ...given(limits) } }),
    ...(prices && { prices: { ...settings.prices, ...prices } }),
    ...(budget?.usd !== undefined && { needsPrices: true }),
    ...(policy && { policies: [...settings.policies, policy] }),
    ...(hooks && { hooks: [...new Set([...settings.hooks, ...hooks])] }),
    ...(redact && {
      scrub: scrubber(redact, settings.scrub),
      redaction: `${settings.redaction ?? ""}${redact}`,
      redactors: `${settings.redactors ?? ""}${redactionKey(redact)}`,
    }),
  };
}

/** The settings of work that is inside no run. */
export function processSettings(): Settings {
  const model = process.env.PROVISO_MODEL || undefined;
  return override({ model, limits: DEFAULT_LIMITS, policies: [], hooks: [] }, configured);
}
