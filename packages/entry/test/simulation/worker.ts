// Runs the batch that `inProcess` gives it, and sends back what it found.
import { postgresJournal } from "proviso/postgres";
import type { Batch } from "./batch.ts";
import { search } from "./search.ts";
import { sqliteStores } from "./stores.ts";

const batch: Batch = JSON.parse(process.argv[2] ?? "");
const files = sqliteStores();
const journal = batch.postgres ? postgresJournal(batch.postgres) : files.journal;
const result = await search({ ...files, journal }, batch).finally(files.remove);
process.send?.(result, () => process.exit());
