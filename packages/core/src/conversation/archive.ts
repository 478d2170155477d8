import { Allowance } from "../base/allowance.ts";
import { Scale } from "../base/scale.ts";
import type { JournalStore } from "../settings/journal-store.ts";
import { linesFrom } from "../storage/store.ts";
import type { ArchiveSession } from "./archive-session.ts";
import { parseLine } from "./lines.ts";
import type { Fact } from "./state.ts";

/** The most memory that a process uses for the archives of all its conversations, their sessions included. */
const MOST_BYTES = 64_000_000;
/** The size counted for an archive with no facts. */
const LEAST_BYTES = 2000;

/** An archive never drops the input and result of a call if together they have at most this many characters. */
const SMALL_CALL = 2000;
/**
 * When a conversation's larger calls exceed `MOST_LARGE` characters in all, the oldest lose their inputs and results
 * until at most `LARGE_KEPT` characters are left.
 */
const MOST_LARGE = 6_000_000;
const LARGE_KEPT = 4_000_000;

/** An in-memory copy of the facts in a conversation's first `upTo` lines. It grows as later lines are read. */
export interface Archive {
  salt: string;
  /** An old call with a large result is kept here without its input and result. The store still has both. */
  facts: Fact[];
  upTo: number;
  /** The estimated size of `facts`. */
  bytes: number;
  /**
   * The indexes in `facts` of the large calls that still have their results, and the total characters of those results.
   */
  large: { places: number[]; characters: number };
  /** The guards' state, built from `facts` when a request first needs it. */
  session?: ArchiveSession | undefined;
}

/** The archives in memory, by the conversation's salt. Stored lines never change, so an archive never goes stale. */
const archives = new Map<string, Archive>();
const allowance = new Allowance<string>(MOST_BYTES);

/**
 * Gives the facts in the lines before `base`. Only the lines that are not already in memory are read from the store.
 */
export async function archiveOf(
  store: JournalStore,
  id: string,
  salt: string,
  base: number,
): Promise<Archive> {
  // The archive is taken out of the map while it grows, so that a concurrent reader cannot add the same lines to it.
  const known = take(salt);
  // A store that was restored from a backup may be behind what this process has seen.
  const archive = known && known.upTo <= base ? known : newArchive(salt);
  const { upTo } = archive;
  const texts = upTo < base ? (await linesFrom(store, id, upTo)).slice(0, base - upTo) : [];
  for (const text of texts) {
    const line = parseLine(id, text, archive.upTo++);
    if (line.type === "change") for (const fact of line.facts ?? []) add(fact, archive);
  }
  if (base > 0) {
    archives.set(salt, archive);
    recount(archive);
  }
  return archive;
}

/**
 * Records an archive's current size, and evicts the least recently used archives until the rest fit in `MOST_BYTES`.
 */
export function recount(archive: Archive): void {
  if (archives.get(archive.salt) !== archive) return;
  const bytes = archive.bytes + (archive.session?.bytes ?? 0);
  // An archive that is too large by itself is dropped at once, so that it does not evict all the others first.
  if (bytes > MOST_BYTES) take(archive.salt);
  else allowance.use(archive.salt, bytes);
  while (allowance.isExceeded) take(allowance.oldest());
}

function newArchive(salt: string): Archive {
  return { salt, facts: [], upTo: 0, bytes: LEAST_BYTES, large: { places: [], characters: 0 } };
}

function take(salt: string): Archive | undefined {
  const archive = archives.get(salt);
  archives.delete(salt);
  allowance.resize(salt, 0);
  return archive;
}

/**
 * Adds a fact, and drops old results if need be. What is dropped depends only on the facts and their order, so every
 * process drops the same results.
 */
function add(whole: Fact, archive: Archive): void {
  const { facts, large } = archive;
  const fact = resultLength(whole) > LARGE_KEPT ? withoutResult(whole) : whole;
  const place = facts.push(fact) - 1;
  archive.bytes += bytesOf(fact);
  if (resultLength(fact) <= SMALL_CALL) return;
  large.places.push(place);
  large.characters += resultLength(fact);
  if (large.characters <= MOST_LARGE) return;
  while (large.characters > LARGE_KEPT) {
    const oldest = large.places.shift() as number;
    const old = facts[oldest] as Fact;
    const rest = withoutResult(old);
    facts[oldest] = rest;
    large.characters -= resultLength(old);
    archive.bytes += bytesOf(rest) - bytesOf(old);
  }
  archive.session = undefined;
}

/** The characters that `withoutResult` takes out of a fact. */
function resultLength(fact: Fact): number {
  return fact.type === "call" ? (fact.call.data?.length ?? 0) + (fact.call.first?.text.length ?? 0) : 0;
}

/**
 * Drops a call's input and result. Its arguments stay, so that `grounded` still recognises a later result that only
 * repeats them. Its keys stay too, for `dedupe` and idempotency.
 */
function withoutResult(fact: Fact): Fact {
  if (fact.type !== "call") return fact;
  const { data: _, first, ...call } = fact.call;
  return { ...fact, call: { ...call, ...(first && { first: { ...first, text: "" } }) } };
}

function bytesOf(fact: Fact): number {
  const scale = new Scale();
  scale.add(fact);
  return scale.bytes;
}
