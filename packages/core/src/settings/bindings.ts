import { abortable, after, childSignal } from "../base/abort.ts";
import { messageOf, misconfigured } from "../base/errors.ts";
import type { MaybeAsync } from "../base/maybe-async.ts";
import { isThenable } from "../base/type-guards.ts";
import { type Bind, type Binding, type Bound, boundOver, checkBound } from "./bind.ts";
import type { Settings, TimeLimit } from "./settings.ts";

/**
 * Settings with one more `bind`, whose values lie over those around it. A function that has not been called for the
 * settings' caller is called now, so nothing that was bound for one caller is left for another.
 */
export function withBind(where: string, settings: Settings, own: Bind | undefined): MaybeAsync<Settings> {
  if (!own && !settings.bindings) return settings;
  const { caller, bindings: around = [] } = settings;
  const isStale = ({ bind, given }: Binding) =>
    !given || (typeof bind === "function" && given.caller !== caller?.digest);
  const bindings: Binding[] = own ? [...around, { bind: own }] : [...around];
  const from = bindings.findIndex(isStale);
  if (from < 0) return settings;

  function bindFrom(at: number, bound: Bound): MaybeAsync<Settings> {
    const binding = bindings[at];
    if (!binding) return { ...settings, bind: bound, bindings };
    const { bind, given } = binding;
    const next = (values: Bound) => {
      bindings[at] = {
        bind,
        given: { values, caller: typeof bind === "function" ? caller?.digest : undefined },
      };
      return bindFrom(at + 1, boundOver(where, values, bound));
    };
    if (given && !isStale(binding)) return next(given.values);
    return typeof bind === "function" ? valuesFor(settings, bind, where).then(next) : next(bind);
  }

  const stale = bindings.slice(from).flatMap(({ given }) => Object.keys(given?.values ?? {}));
  const kept = Object.entries(settings.bind ?? {}).filter(([name]) => !stale.includes(name));
  return bindFrom(from, Object.fromEntries(kept));
}

const NO_CALLER = "It is made from the caller, and there is none. Pass caller.";

async function valuesFor(settings: Settings, bind: Exclude<Bind, Bound>, where: string): Promise<Bound> {
  const { caller } = settings;
  try {
    let values = bind(caller?.value);
    if (isThenable(values)) values = await withinBindLimits(settings, Promise.resolve(values));
    if (!caller) checkBound(where, values, NO_CALLER);
    return values;
  } catch (error) {
    if (caller || !(error instanceof TypeError)) throw error;
    throw misconfigured(`${where}: bind threw: ${messageOf(error)}\n${NO_CALLER}`, error);
  }
}

/** Waits for something that the planning of some work needs, until that work is aborted or its time is up. */
export async function withinBindLimits<T>({ bindLimits = {} }: Settings, pending: Promise<T>): Promise<T> {
  const { signal: outer, time } = bindLimits;
  // If the signal has fired already, nothing else will wait for it.
  pending.catch(() => {});
  const { signal, abort, release } = childSignal(outer);
  const cancel = time && after(time.ms, () => abort(time.expire()));
  try {
    return await abortable(signal, () => pending);
  } finally {
    cancel?.();
    release();
  }
}

/** Settings under which no `bind` is waited for longer than a time limit, or than a shorter one around it. */
export function withBindTimeLimit(settings: Settings, time: TimeLimit): Settings {
  const { bindLimits = {} } = settings;
  return bindLimits.time && bindLimits.time.ms <= time.ms
    ? settings
    : { ...settings, bindLimits: { ...bindLimits, time } };
}

/** Whether a bound value is what a function of the caller gave, and so cannot be someone else's. One that takes no caller may close over anyone. */
export function isFromCaller({ bindings = [] }: Settings, name: string, value: unknown): boolean {
  return bindings.some(
    ({ bind, given }) => typeof bind === "function" && bind.length > 0 && given?.values[name] === value,
  );
}
