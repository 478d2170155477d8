import { Allowance } from "../base/allowance.ts";
import { Scale } from "../base/scale.ts";
import type { JournalStore } from "../settings/journal-store.ts";
import { linesFrom } from "../storage/store.ts";
import type { ArchiveSession } from "./archive-session.ts";
import { parseLine } from "./lines.ts";
import type { Fact } from "./state.ts";

/** What a process keeps of all its conversations: their facts, and what guards have made of those. */
const MOST_BYTES = 64_000_000;
/** An archive with no facts takes room too. */
const LEAST_BYTES = 2000;

/** A call whose input and result have no more characters than this always keeps them. */
const SMALL_CALL = 2000;
/** When a conversation's larger calls have `MOST_LARGE` characters, the oldest lose theirs until `LARGE_KEPT` are left. */
const MOST_LARGE = 6_000_000;
const LARGE_KEPT = 4_000_000;

/** The facts in a conversation's lines before `upTo`. It grows as later lines are read. */
export interface Archive {
  salt: string;
  /** An old call with a large result is here without its input and result. The store still has them. */
  facts: Fact[];
  upTo: number;
  /** What `facts` takes. */
  bytes: number;
  /** The places in `facts` of the large calls that still have their results, and the characters of those results. */
  large: { places: number[]; characters: number };
  /** What guards have made of the facts, once a request has needed that. */
  session?: ArchiveSession | undefined;
}

/** By salt. Lines never change, so what has been read once stays true. */
const archives = new Map<string, Archive>();
const allowance = new Allowance<string>(MOST_BYTES);

/** The facts in the lines before `base`. A process reads each line once, for as long as it has room to keep them. */
export async function archiveOf(
  store: JournalStore,
  id: string,
  salt: string,
  base: number,
): Promise<Archive> {
  // It is out of the map while it grows, so that nobody else adds the same lines to it.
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

/** Notes what an archive takes now, and drops those that were used longest ago until all fit. */
export function recount(archive: Archive): void {
  if (archives.get(archive.salt) !== archive) return;
  const bytes = archive.bytes + (archive.session?.bytes ?? 0);
  // One that could never fit must not push the others out.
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

/** Which results are dropped depends only on the facts and their order, so it is the same in every process. */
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

/** The call's arguments stay, so its echoes are still known. So do its keys, for `dedupe` and for idempotency. */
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
