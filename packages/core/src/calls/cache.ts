import { misconfigured } from "../base/errors.ts";
import { loadDevalue, unpack } from "../base/lossless.ts";
import { checkOption, checkOptions, type Duration, given, is, milliseconds } from "../base/options.ts";
import { isPlainData } from "../base/plain-data.ts";
import { AllAskings, ASKINGS } from "../cache/askings.ts";
import { mayCacheWhole, mayUseKey, policyFor, whyNotWith } from "../cache/cacheability.ts";
import { cachePrediction } from "../cache/prediction.ts";
import { isCachedAround, peekCache, throughCache } from "../cache/through-cache.ts";
import { openCache } from "../cache/tolerant-store.ts";
import { runCallback } from "../context/user-code.ts";
import { noteHandedOver } from "../provenance/model-text.ts";
import { type Call, defineCall, type Work } from "../run/call.ts";
import { compilerOf } from "../run/compile.ts";
import { keyForm, opaqueNames } from "../settings/bind.ts";
import { type CachePolicy, isStore, type Store } from "../settings/cache-store.ts";
import {
  anyStage,
  mayUseTools,
  type PlanStage,
  planAround,
  runStage,
  type Stage,
  wrapperStage,
} from "../stages/stage.ts";

const DEFAULT_STORE = ".proviso/cache.sqlite";

/** What to keep, where, and for how long. */
export interface CacheOptions<Input = unknown> {
  /** Default: for ever. */
  ttl?: Duration;
  /** Data that goes into every key, such as a tenant or a data version. */
  scope?: unknown;
  /** Keeps the whole result under this key, and no step on its own. A fixed key ignores the input. */
  key?: string | ((input: Input) => string);
  /** Leaves the caller out of the keys, so that one caller may be given what was kept for another. */
  shared?: boolean;
  /** A SQLite file's path, or any Keyv. Default: `.proviso/cache.sqlite`. */
  store?: string | Store;
}

/** Keeps the value of each step inside, keyed by all that shapes its answer. A step that ran a write is not kept. */
export function cache<T, Input = unknown>(
  call: Work<T, Input>,
  options: CacheOptions<Input> = {},
): Call<T, Input> {
  const compile = compilerOf("cache", call);
  checkOptions("cache", options, {
    ttl: is.duration,
    scope: ["plain data, such as an id", (value) => isPlainData(value)],
    key: ["text, or a function of the input", (value) => is.text[1](value) || typeof value === "function"],
    shared: is.boolean,
    store: isStore,
  });
  const { ttl, scope: ownScope, key, store, shared } = options;

  return defineCall(async (settings, problems) => {
    const outer = settings.cacheAround;
    const around: CachePolicy = {
      store: store === undefined && outer ? outer.store : openCache(store ?? settings.store ?? DEFAULT_STORE),
      ttlMs: ttl === undefined ? outer?.ttlMs : Math.ceil(milliseconds(ttl)),
      isShared: shared ?? outer?.isShared,
      planned: outer?.planned ?? {},
      scopes: [...(outer?.scopes ?? []), ...(ownScope === undefined ? [] : [ownScope])],
    };
    const inner = await compile(
      { ...settings, cacheAround: around, cache: key === undefined || settings.cache ? around : undefined },
      problems,
    );
    const shown = given({ ttl, key: typeof key === "string" ? key : undefined }) as PlanStage["policy"];
    const isWhole = key !== undefined && mayCacheWhole(inner.plan, settings);
    const nameFor = (input: unknown) => {
      const name = typeof key === "function" ? key(input as Input) : key;
      checkOption("cache", "what the key function gives", name, is.text);
      return name;
    };
    const plan = planAround({ kind: "cache", policy: shown }, [inner]);
    if (key === undefined) return stepByStep(plan, inner, around);
    if (!isWhole) return wrapperStage(plan, inner, (input, context) => runStage(inner, input, context));

    const bind = mayUseTools(inner.plan) ? settings.bind : undefined;
    const hasTools = anyStage(inner.plan, ({ tools }) => !!tools?.length);
    const policy = { ...policyFor(around, mayUseTools(inner.plan), settings), hasRunBound: !!bind, hasTools };
    const uncached = whyNotWith(opaqueNames(bind), policy);
    const identityOf = (name: unknown) => ({ key: name, ...(bind && { bind: keyForm(bind) }) });
    const recall = async (stored: unknown) => {
      const value = await unpack(stored);
      return (await inner.reject?.(value)) ? undefined : { value };
    };
    const note = cachePrediction(plan);
    return {
      plan,
      reject: inner.reject,
      async execute(input, context) {
        if (uncached) context.span.emit({ type: "warning", message: uncached });
        if (uncached || !mayUseKey(context)) return runStage(inner, input, context);
        const { stringify } = await loadDevalue();
        const identity = identityOf(nameFor(input));
        if (isCachedAround(policy, identity, context)) {
          throw misconfigured(
            "cache: it has the same key as a cache around it, so each would give the other's value. Give them different keys.",
          );
        }
        let isHit = true;
        const value = await throughCache(
          policy,
          identity,
          context,
          (stored) => runCallback({ ...context, settings }, () => recall(stored)),
          async (watched) => {
            isHit = false;
            const value = await runStage(inner, input, watched);
            return { value, stored: () => stringify(value) };
          },
          { label: inner.plan.label, model: inner.plan.model, identity: () => identity },
        );
        // The steps that it came from have been skipped, and so have not said that a model wrote it.
        if (isHit) noteHandedOver(context, value);
        return value;
      },
      async predict(input) {
        // A key function that cannot take the input will say so when it is run.
        const [name] =
          input || typeof key === "string"
            ? await Promise.allSettled([(async () => nameFor(input?.value))()])
            : [];
        const isKnown = name?.status === "fulfilled";
        const stored = isKnown && !uncached && (await peekCache(policy, identityOf(name.value)));
        const hit = stored ? await recall(stored.data).catch(() => undefined) : undefined;
        const inside = await inner.predict?.(input);
        return note(isKnown, hit) ?? inside;
      },
    };
  });
}

/** The stage of a cache with no key. The outermost of these numbers the askings of the steps inside it. */
function stepByStep(plan: PlanStage, inner: Stage, { planned = {} }: CachePolicy): Stage {
  return {
    plan,
    reject: inner.reject,
    execute: (input, context) =>
      runStage(inner, input, ASKINGS.set(context, ASKINGS.get(context) ?? new AllAskings())),
    async predict(input) {
      const outer = planned.askings;
      planned.askings ??= new AllAskings();
      const known = await inner.predict?.(input);
      planned.askings = outer;
      return known;
    },
  };
}
