export { type PostgresJournal, type PostgresOptions, postgresJournal } from "./journal.ts";
export type { PostgresPool } from "./pool.ts";
