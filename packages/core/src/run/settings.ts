import type { CachePolicy } from "../cache/entries.ts";
import { isStore, type Store } from "../cache/store.ts";
import type { MockTable } from "../calls/mock.ts";
import { misconfigured } from "../errors.ts";
import type { Model } from "../model/model.ts";
import { checkOptions, given, is, type Rule } from "../options.ts";
import { platform } from "../platform.ts";
import { isRecord } from "../schema/json-schema.ts";
import { ambient } from "./ambient.ts";
import { DEFAULT_LIMITS, LIMIT_RULES, type Limits } from "./limits.ts";

/** What can be set for the process, or for one run. */
export interface Defaults {
  /** `"provider:id"`, or a model object. */
  model?: string | Model;
  limits?: Partial<Limits>;
  /** Where `cache` keeps its entries: a SQLite file's path, or any Keyv. */
  store?: string | Store;
}

/** What a stage inherits from the calls around it. It is all known before anything runs. */
export interface Settings extends Omit<Defaults, "limits"> {
  limits: Limits;
  cache?: CachePolicy;
  mocks?: MockTable;
}

export const isModel: Rule = [
  '"provider:id" or a model object',
  (value) =>
    is.text[1](value) || (isRecord(value) && is.text[1](value.id) && typeof value.generate === "function"),
];

export const DEFAULTS_RULES = { model: isModel, limits: is.object, store: isStore };

let configured: Defaults = {};

/** Sets defaults for the process. Options left out keep their value, and `undefined` clears one. */
export function configure(defaults: Defaults): void {
  checkOptions("configure", defaults, DEFAULTS_RULES);
  checkOptions("configure: limits", defaults.limits ?? {}, LIMIT_RULES);
  configured = { ...configured, ...defaults };
}

export function override(settings: Settings, { model, store, limits }: Defaults): Settings {
  return { ...settings, ...given({ model, store }), limits: { ...settings.limits, ...given(limits) } };
}

/** The settings of the run under way, or else the process's. */
export function currentSettings(): Settings {
  const inherited = ambient.getStore()?.frame?.settings;
  return (
    inherited ??
    override({ model: process.env.PROVISO_MODEL || undefined, limits: DEFAULT_LIMITS }, configured)
  );
}

const named = new Map<string, Model>();

export function resolveModel(model: string | Model | undefined): Model {
  if (model === undefined) {
    throw misconfigured(
      'No model is set. Pass { model: "anthropic:<id>" }, call configure, or set PROVISO_MODEL.',
    );
  }
  if (typeof model !== "string") return model;
  const { providers } = platform();
  const [, provider = "", id = ""] = /^([^:]+):(.+)$/.exec(model) ?? [];
  const create = Object.hasOwn(providers, provider) ? providers[provider] : undefined;
  if (!create) {
    const known = Object.keys(providers).map((name) => `"${name}:<id>"`);
    throw misconfigured(`"${model}" is not a model. Write ${known.join(" or ")}, or pass a model object.`);
  }
  const created = named.get(model) ?? create(id);
  named.set(model, created);
  return created;
}
