import { abortable } from "../base/abort.ts";
import { messageOf, ProvisoError } from "../base/errors.ts";
import { given } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";
import { callCodec, type StoredCall } from "../context/call-codec.ts";
import { type Context, ContextKey, observed } from "../context/context.ts";
import { durably, JOURNAL, type StepOrigin } from "../context/durable.ts";
import { type CallRecord, type Whose, whoseIn } from "../context/events.ts";
import { bringBack } from "../once/give-again.ts";
import { type GuardNotes, NoteTaker } from "../once/guard-notes.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { parseJson } from "../schema/json-text.ts";
import type { CachePolicy } from "../settings/cache-store.ts";
import { AttemptEntries } from "./attempt-entries.ts";
import { forbidsStoring, isUnaffected } from "./cacheability.ts";
import { TolerantStore } from "./tolerant-store.ts";

const FORMAT = 1;

/** The keys of the cached work that the work is a part of. */
const CACHING = new ContextKey<readonly string[]>("cached work");

interface Entry extends Pick<GuardNotes, "hasReadUntrusted"> {
  format: typeof FORMAT;
  storedAt: number;
  /** For `proviso cache list`. Entries from before release 0.3.0 have neither. */
  label?: string | undefined;
  model?: string | undefined;
  /** JSON text, so that no store's own serialiser can change what is in it. */
  data: string;
  /** The calls that it took, for `called` and the guards to know of after a hit. Older entries have only their names. */
  calls?: (Partial<StoredCall> & Pick<StoredCall, "name" | "baseName">)[];
}

function isFresh(entry: unknown, ttlMs = Number.POSITIVE_INFINITY): entry is Entry {
  return isRecord(entry) && entry.format === FORMAT && Date.now() - Number(entry.storedAt) < ttlMs;
}

function keyOf(identity: unknown, { scopes, caller }: CachePolicy): string {
  return `v${FORMAT}:${fingerprint(caller ? [identity, scopes, caller] : [identity, scopes])}`;
}

/** Whether a context is inside cached work that has this same key. */
export function isCachedAround(policy: CachePolicy, identity: unknown, context: Context): boolean {
  return !!CACHING.get(context)?.includes(keyOf(identity, policy));
}

/** What is kept for `identity` now, if anything is. */
export async function peekCache(policy: CachePolicy, identity: unknown) {
  const { store, ttlMs } = policy;
  const entry = await TolerantStore.of(store).get(keyOf(identity, policy));
  const data = isFresh(entry, ttlMs) ? parseJson(entry.data) : undefined;
  return data === undefined ? undefined : { data };
}

/** What `proviso cache list` shows of some work, and what a journal knows its look-up by. */
interface Decided extends Pick<Entry, "label" | "model"> {
  identity(): unknown;
  step?(scopes: unknown): StepOrigin;
}

/** A resumed run must find what it found before, though the cache has changed since. */
function lookUp(policy: CachePolicy, key: string, decided: Decided, context: Context): Promise<Entry | null> {
  const { store, ttlMs, scopes } = policy;
  return durably<Entry | null>(
    {
      kind: "cache",
      name: "lookup",
      step: decided.step?.(scopes),
      identity: () => [decided.identity(), scopes],
      async perform(own) {
        if (!isUnaffected(policy, context)) return null;
        const entry = await TolerantStore.of(store).get(key, own);
        return isFresh(entry, ttlMs) && isUnaffected(policy, context, entry.calls) ? entry : null;
      },
      save: (entry) => entry,
      load: (saved) => saved as Entry | null,
    },
    context,
  );
}

/**
 * Gives the value kept for `identity` if `recall` still accepts it, and otherwise computes and keeps one. Work that
 * may not be stored is not shared with equal work in flight either.
 * @param decided Its `identity` is the one for a journal, which must have none of Proviso's wording in it.
 */
export async function throughCache(
  policy: CachePolicy,
  identity: unknown,
  context: Context,
  recall: (stored: unknown) => Promise<{ value: unknown } | undefined>,
  compute: (context: Context) => Promise<{ value: unknown; stored(): unknown }>,
  decided: Decided,
): Promise<unknown> {
  const { signal, span } = context;
  const { ttlMs } = policy;
  const whose = whoseIn(context.settings);
  const store = TolerantStore.of(policy.store);
  const key = keyOf(identity, policy);
  // A step may come to itself through a tool, which the limit on depth ends. It must not wait for itself.
  const isInsideItself = CACHING.get(context)?.includes(key);
  const isSpoilt = !AttemptEntries.use(key, context);

  const hitIn = async (entry: Entry | null) => {
    if (isSpoilt || !entry) return undefined;
    try {
      const hit = await recall(JSON.parse(entry.data));
      if (!hit) return undefined;
      const calls = entry.calls?.map((call) => ({
        id: key,
        arguments: undefined,
        ok: true,
        ...(!("caller" in call) && whose),
        ...call,
      }));
      const { hasReadUntrusted } = entry;
      span.emit({ type: "cache", state: "hit" });
      AttemptEntries.noteHit(key, context);
      if (calls || hasReadUntrusted)
        bringBack({ calls, hasReadUntrusted }, context, await callCodec(), false);
      return hit;
    } catch (error) {
      if (error instanceof ProvisoError) throw error;
      // A damaged entry is a miss, and is written over.
      return undefined;
    }
  };

  // What a durable run is given must be in its journal, so it shares nothing in flight.
  const leader =
    JOURNAL.get(context) || isInsideItself || !isUnaffected(policy, context)
      ? undefined
      : store.inFlight.get(key);
  if (leader) context.emit({ type: "waiting" });
  const led = leader && (await abortable(signal, () => leader));
  const shared = isFresh(led, ttlMs) && isUnaffected(policy, context, led.calls) && (await hitIn(led));
  if (shared) return shared.value;

  let entry: unknown;
  let land = () => {};
  const flight = new Promise((resolve) => {
    land = () => resolve(entry);
  });
  const work = (async () => {
    const found = await lookUp(policy, key, decided, context);
    const hit = await hitIn(found);
    if (hit) {
      entry = found;
      return hit.value;
    }
    span.emit({ type: "cache", state: "miss" });
    // Work that will not be kept has nothing to share, and may go on to wait hours for an approval.
    const watched = watch(isSpoilt ? AttemptEntries.afresh(context) : context, key, policy, land);
    const { value, stored } = await compute(watched.context);
    if (!watched.mayStore() || !isUnaffected(policy, context, watched.notes.calls)) return value;
    try {
      const made = watched.notes.calls.map((call) => forAnyRun(call, key, whose));
      const calls = made.length > 0 ? made.map((await callCodec()).store) : [];
      const data = JSON.stringify(stored());
      entry = {
        format: FORMAT,
        storedAt: Date.now(),
        ...given({ label: decided.label, model: decided.model }),
        data,
        ...(calls.length > 0 && { calls }),
        ...watched.notes.flags,
      } satisfies Entry;
    } catch (error) {
      store.warn(messageOf(error), `A value could not be cached: ${messageOf(error)}`, span);
      return value;
    }
    for (const origin of watched.undeclared) {
      store.warn(
        origin,
        `A cached step ran ${origin}, which a cache hit will skip. Give it effect: "read" or "write".`,
        span,
      );
    }
    // An abort ends the wait for the store, but the work is done and its value stands.
    await store.set(key, entry, ttlMs, context).catch(() => {});
    return value;
  })();
  if (isUnaffected(policy, context)) store.inFlight.set(key, flight);
  return work.finally(() => {
    land();
    if (store.inFlight.get(key) === flight) store.inFlight.delete(key);
  });
}

/** A context that notes the calls that a value took, and whether it may be stored. */
function watch(outer: Context, key: string, policy: CachePolicy, onForbidden: () => void) {
  let isForbidden = false;
  const undeclared = new Set<string>();
  const notes = new NoteTaker(outer);
  const context = observed(CACHING.set(outer, [...(CACHING.get(outer) ?? []), key]), (event) => {
    notes.observe(event);
    if (forbidsStoring(event, policy, outer.settings)) {
      isForbidden = true;
      onForbidden();
    } else if (event.type === "write_requested") {
      undeclared.add(event.writer.origin);
    }
  });
  return { context, undeclared, notes, mayStore: () => !isForbidden };
}

/** A call without what belongs to this run alone. It loses its caller too, and then is that of whoever has the hit. */
function forAnyRun(call: CallRecord, id: string, owner: Whose): CallRecord {
  const { uid: _uid, key: _key, first: _first, caller, tenant, ...rest } = call;
  return { ...rest, id, ...((caller !== owner.caller || tenant !== owner.tenant) && { caller, tenant }) };
}
