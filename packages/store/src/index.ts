export { type CacheGroup, type CacheStats, cacheGroups, cacheStats, removeEntries } from "./cache-file.ts";
export { sqliteJournal } from "./sqlite-journal.ts";
export { type SqliteStore, sqliteStore } from "./sqlite-store.ts";
