import { messageOf } from "../errors.ts";
import { abortable } from "../run/abort.ts";
import type { Scope } from "../run/frame.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { isRecord } from "../schema/json-schema.ts";
import type { Shelf } from "./shelf.ts";

const FORMAT = 1;

/** How the steps inside a `cache` are kept. */
export interface CachePolicy {
  shelf: Shelf;
  ttlMs?: number;
  /** The scope of each `cache` around the step, outermost first. */
  scopes: unknown[];
}

interface Entry {
  format: typeof FORMAT;
  storedAt: number;
  /** JSON text, so that no store's own serialiser can change what is in it. */
  data: string;
}

function isFresh(entry: unknown, ttlMs = Number.POSITIVE_INFINITY): entry is Entry {
  return isRecord(entry) && entry.format === FORMAT && Date.now() - Number(entry.storedAt) < ttlMs;
}

/**
 * Gives the value kept for `identity` if `recall` still accepts it, and otherwise computes and keeps one. Work that
 * wrote anything, or used a mock, is not kept, and is not shared with equal work in flight.
 */
export async function throughCache(
  { shelf, ttlMs, scopes }: CachePolicy,
  identity: unknown,
  scope: Scope,
  recall: (stored: unknown) => Promise<{ value: unknown } | undefined>,
  compute: (scope: Scope) => Promise<{ value: unknown; stored(): unknown }>,
): Promise<unknown> {
  const { signal, span, cacheKeys } = scope;
  const key = `v${FORMAT}:${fingerprint([identity, scopes])}`;
  const isSpoilt = cacheKeys?.spoilt.has(key);
  cacheKeys?.used.add(key);

  const hitIn = async (entry: unknown) => {
    if (isSpoilt || !isFresh(entry, ttlMs)) return undefined;
    try {
      const hit = await recall(JSON.parse(entry.data));
      if (hit) span.emit({ type: "cache", state: "hit" });
      return hit;
    } catch {
      // A damaged entry is a miss, and is written over.
      return undefined;
    }
  };

  const leader = shelf.inFlight.get(key);
  const shared = leader && (await hitIn(await abortable(signal, () => leader)));
  if (shared) return shared.value;

  let entry: unknown;
  const work = (async () => {
    const found = await abortable(signal, () => shelf.get(key, span));
    const hit = await hitIn(found);
    if (hit) {
      entry = found;
      return hit.value;
    }
    span.emit({ type: "cache", state: "miss" });
    const watched = watch(scope);
    const { value, stored } = await compute(watched.scope);
    if (watched.isTainted()) return value;
    try {
      entry = { format: FORMAT, storedAt: Date.now(), data: JSON.stringify(stored()) } satisfies Entry;
    } catch (error) {
      shelf.warn(messageOf(error), `A value could not be cached: ${messageOf(error)}`, span);
      return value;
    }
    for (const origin of watched.undeclared) {
      shelf.warn(
        origin,
        `A cached step ran ${origin}, which a cache hit will skip. Give it effect: "read" or "write".`,
        span,
      );
    }
    await abortable(signal, () => shelf.set(key, entry, ttlMs, span));
    return value;
  })();
  const flight = Promise.allSettled([work]).then(() => entry);
  shelf.inFlight.set(key, flight);
  return work.finally(() => shelf.inFlight.get(key) === flight && shelf.inFlight.delete(key));
}

/** A scope that notes what would make a value unfit to keep. */
function watch(outer: Scope) {
  let tainted = false;
  const undeclared = new Set<string>();
  const scope: Scope = {
    ...outer,
    onEffect(tool) {
      if (tool.options.effect === "write") tainted = true;
      else undeclared.add(tool.origin);
      return outer.onEffect(tool);
    },
    forbidCaching() {
      tainted = true;
      outer.forbidCaching();
    },
  };
  return { scope, undeclared, isTainted: () => tainted };
}
