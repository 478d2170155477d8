import { type Bind, type Binding, type Bound, boundOver, checkBound } from "./bind.ts";
import type { Settings } from "./settings.ts";

/**
 * Settings with one more `bind`, whose values lie over those around it. A function that has not been called for the
 * settings' caller is called now, so nothing that was bound for one caller is left for another.
 */
export async function withBind(where: string, settings: Settings, own: Bind | undefined): Promise<Settings> {
  const { caller, bindings: around = [] } = settings;
  const isStale = ({ bind, given }: Binding) =>
    !given || (typeof bind === "function" && given.caller !== caller?.digest);
  const bindings: Binding[] = own ? [...around, { bind: own }] : [...around];
  const from = bindings.findIndex(isStale);
  if (from < 0) return settings;

  const stale = bindings.slice(from).flatMap(({ given }) => Object.keys(given?.values ?? {}));
  let bound: Bound = Object.fromEntries(
    Object.entries(settings.bind ?? {}).filter(([name]) => !stale.includes(name)),
  );
  for (const [at, binding] of [...bindings.entries()].slice(from)) {
    const { bind, given } = binding;
    const values =
      given && !isStale(binding)
        ? given.values
        : typeof bind === "function"
          ? await bind(caller?.value)
          : bind;
    if (typeof bind === "function" && !caller)
      checkBound(where, values, "It is made from the caller, and there is none. Pass caller.");
    bound = boundOver(where, values, bound);
    bindings[at] = { bind, given: { values, caller: caller?.digest } };
  }
  return { ...settings, bind: bound, bindings };
}

/** Whether a bound value is what a function of the caller gave, and so cannot be someone else's. One that takes no caller may close over anyone. */
export function isFromCaller({ bindings = [] }: Settings, name: string, value: unknown): boolean {
  return bindings.some(
    ({ bind, given }) => typeof bind === "function" && bind.length > 0 && given?.values[name] === value,
  );
}
