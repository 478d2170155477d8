import { misconfigured } from "../base/errors.ts";
import { Installed } from "../base/installed.ts";
import { is, type Rule } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";
import type { Model } from "./model.ts";

export const isModel: Rule = [
  '"provider:id" or a model object',
  (value) =>
    is.text[1](value) || (isRecord(value) && is.text[1](value.id) && typeof value.generate === "function"),
];

export const NO_MODEL =
  'No model is set. Pass { model: "anthropic:<id>" }, call configure, or set PROVISO_MODEL.';

export const installedProviders = new Installed<Readonly<Record<string, (id: string) => Model>>>();

const named = new Map<string, Model>();

export function resolveModel(model: string | Model | undefined): Model {
  if (model === undefined) {
    throw misconfigured(NO_MODEL);
  }
  if (typeof model !== "string") return model;
  const providers = installedProviders.get();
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

let isForbidden = false;

/**
 * Makes any request to a real model an error, in the whole process. A model with `offline: true`, as scripted and
 * replayed ones have, is let through. Gives the function that undoes it.
 */
export function forbidRealModels(): () => void {
  const before = isForbidden;
  isForbidden = true;
  return () => {
    isForbidden = before;
  };
}

/** Throws if the model is real, and real ones are forbidden. */
export function checkAllowed(model: Model): void {
  if (!isForbidden || model.offline) return;
  throw misconfigured(
    `A request to ${model.id} was about to be sent, but real models are forbidden. Mock the step, or give it a scripted or recorded model.`,
  );
}
