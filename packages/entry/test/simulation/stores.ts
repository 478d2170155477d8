import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sqliteJournal, sqliteStore } from "@proviso/store";
import type { Stores } from "./world.ts";

/** A journal and a cache in SQLite files. They are kept in memory if they can be, since each write waits for its disk. */
export function sqliteStores(): Stores & { remove(): void } {
  const folder = mkdtempSync(join(existsSync("/dev/shm") ? "/dev/shm" : tmpdir(), "proviso-simulation-"));
  return {
    journal: sqliteJournal(join(folder, "journal.sqlite")),
    cache: sqliteStore(join(folder, "cache.sqlite")),
    remove: () => rmSync(folder, { recursive: true }),
  };
}
