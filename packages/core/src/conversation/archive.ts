import type { JournalStore } from "../settings/journal-store.ts";
import { linesFrom, parseLine } from "./lines.ts";
import type { Fact } from "./state.ts";

/** How many characters of facts a process keeps, over all conversations. */
const MOST_KEPT = 16_000_000;
/** An archive with no facts takes room too. */
const LEAST_SIZE = 1000;

/** The facts in a conversation's lines before `upTo`. It grows as later lines are read. */
export interface Archive {
  facts: Fact[];
  upTo: number;
  size: number;
}

/** By salt, the least recently used first. Lines never change, so what has been read once stays true. */
const archives = new Map<string, Archive>();
let kept = 0;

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
  const archive = known && known.upTo <= base ? known : { facts: [], upTo: 0, size: LEAST_SIZE };
  const { upTo } = archive;
  const texts = upTo < base ? (await linesFrom(store, id, upTo)).slice(0, base - upTo) : [];
  for (const text of texts) {
    const line = parseLine(id, text, archive.upTo++);
    if (line.type !== "change" || !line.facts) continue;
    archive.facts.push(...line.facts);
    archive.size += JSON.stringify(line.facts).length;
  }
  if (base > 0) keep(salt, archive);
  return archive;
}

function take(salt: string): Archive | undefined {
  const archive = archives.get(salt);
  kept -= archive?.size ?? 0;
  archives.delete(salt);
  return archive;
}

function keep(salt: string, archive: Archive): void {
  take(salt);
  kept += archive.size;
  for (const oldest of archives.keys()) {
    if (kept <= MOST_KEPT) break;
    take(oldest);
  }
  archives.set(salt, archive);
}
