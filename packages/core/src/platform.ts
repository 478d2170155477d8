import type { Model } from "./model/model.ts";
import { installedProviders } from "./model/resolve-model.ts";
import type { TypeReader } from "./schema/extraction.ts";
import { installedTypeReader } from "./schema/type-reader.ts";
import { openCacheFile, type Store } from "./settings/cache-store.ts";
import { type JournalStore, openJournalFile } from "./settings/journal-store.ts";

/** The parts that core uses but does not import. The entry package supplies them. */
interface Platform {
  typeReader: TypeReader;
  /** What makes a model from the id in `"provider:id"`, by provider. */
  providers: Readonly<Record<string, (id: string) => Model>>;
  openStore(path: string): Store;
  openJournal(path: string): JournalStore;
}

export function installPlatform(parts: Platform): void {
  installedTypeReader.set(parts.typeReader);
  installedProviders.set(parts.providers);
  openCacheFile.set(parts.openStore);
  openJournalFile.set(parts.openJournal);
}
