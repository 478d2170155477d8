import { given, type JournalStore } from "@proviso/core";
import { postgresJournal } from "@proviso/postgres";
import { redisJournal } from "@proviso/queue";
import type { Command } from "commander";

/** The flags that say where a journal is. */
export interface JournalFlags {
  journal: string;
  schema?: string;
  namespace?: string;
}

/** Someone at a terminal would sooner hear of a wrong address than wait out an outage. */
const timeout = "10s";

export function addJournalFlags(command: Command): Command {
  return command
    .option(
      "--journal <file|url>",
      "a SQLite file, or a postgres:// or redis:// URL",
      ".proviso/journal.sqlite",
    )
    .option("--schema <name>", "the journal's schema in Postgres")
    .option("--namespace <name>", "the journal's namespace in Redis");
}

/** Does something with the journal that the flags name, and then lets its connections go. */
export async function withJournal<T>(
  flags: JournalFlags,
  work: (journal: string | JournalStore) => Promise<T>,
): Promise<T> {
  const journal = open(flags);
  try {
    return await work(journal);
  } finally {
    if (typeof journal !== "string") await journal.close();
  }
}

/** What to call the journal in a message. A URL may hold a password. */
export function nameOf({ journal }: JournalFlags): string {
  return schemeOf(journal) ? "that journal" : journal;
}

function open({ journal, schema, namespace }: JournalFlags) {
  const scheme = schemeOf(journal);
  const isPostgres = scheme === "postgres" || scheme === "postgresql";
  const isRedis = scheme === "redis" || scheme === "rediss";
  if (scheme && !isPostgres && !isRedis)
    throw new Error("--journal takes a SQLite file, or a postgres:// or redis:// URL.");
  if (schema !== undefined && !isPostgres) throw new Error("--schema needs a postgres:// URL in --journal.");
  if (namespace !== undefined && !isRedis) throw new Error("--namespace needs a redis:// URL in --journal.");
  if (isPostgres) return postgresJournal(journal, given({ schema, timeout }));
  // Whether this Redis is durable enough was decided by the application that keeps its runs there.
  return isRedis ? redisJournal(journal, given({ namespace, timeout, allowDataLoss: true })) : journal;
}

function schemeOf(journal: string): string | undefined {
  return /^([\w+.-]+):\/\//.exec(journal)?.[1];
}
