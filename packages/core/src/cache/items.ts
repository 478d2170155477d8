import type { Context } from "../context/context.ts";
import { writesByItem } from "../context/start-write.ts";
import type { Settings } from "../settings/settings.ts";
import { ASKINGS, askingsByItem } from "./askings.ts";

/** For one execution of an `each`, gives the function that tells the cache that a context is a new item's. */
export function itemsForCache(context: Context): (own: Context) => Context {
  const outer = ASKINGS.get(context);
  const [askings, withOwnWrites] = [outer && askingsByItem(outer), writesByItem(context)];
  return (own) => ASKINGS.set(withOwnWrites(own), askings?.());
}

/** The same for a plan, which looks at one item after another. */
export async function predictItems<T>(
  { cache }: Settings,
  items: readonly unknown[],
  predict: (item: unknown) => Promise<T> | undefined,
): Promise<(T | undefined)[]> {
  const planned = cache?.planned;
  const outer = planned?.askings;
  const askings = outer && askingsByItem(outer);
  const predictions: (T | undefined)[] = [];
  for (const item of items) {
    if (planned) planned.askings = askings?.();
    predictions.push(await predict(item));
  }
  if (planned) planned.askings = outer;
  return predictions;
}
