import type { JournalStore } from "../settings/journal-store.ts";
import { linesFrom, parseLine } from "./lines.ts";
import type { Fact } from "./state.ts";

/** How many characters of facts a process keeps, over all conversations. */
const MOST_KEPT = 32 * 1024 * 1024;

interface Archive {
  facts: readonly Fact[];
  /** The lines before this position have been read. */
  upTo: number;
  size: number;
}

/** By salt, the least recently used first. Lines never change, so what has been read once stays true. */
const archives = new Map<string, Archive>();
let kept = 0;

/** The facts in the lines before `base`. A process reads each line once, for as long as it has room to keep them. */
export async function archivedFacts(
  store: JournalStore,
  id: string,
  salt: string,
  base: number,
): Promise<readonly Fact[]> {
  if (base === 0) return [];
  const known = archives.get(salt);
  // A store that was restored from a backup may be behind what this process has seen.
  let archive = known && known.upTo <= base ? known : { facts: [], upTo: 0, size: 0 };
  if (archive.upTo < base) {
    const { upTo } = archive;
    const facts = [...archive.facts];
    let { size } = archive;
    for (const [index, text] of (await linesFrom(store, id, upTo)).slice(0, base - upTo).entries()) {
      const line = parseLine(id, text, upTo + index);
      if (line.type !== "change" || !line.facts) continue;
      facts.push(...line.facts);
      size += JSON.stringify(line.facts).length;
    }
    archive = { facts, upTo: base, size };
  }
  keep(salt, archive);
  return archive.facts;
}

function forgetArchive(salt: string): void {
  kept -= weightOf(archives.get(salt));
  archives.delete(salt);
}

function keep(salt: string, archive: Archive): void {
  forgetArchive(salt);
  kept += weightOf(archive);
  for (const oldest of archives.keys()) {
    if (kept <= MOST_KEPT) break;
    forgetArchive(oldest);
  }
  archives.set(salt, archive);
}

/** An empty one takes room too. */
function weightOf(archive: Archive | undefined): number {
  return archive ? archive.size + 500 : 0;
}
