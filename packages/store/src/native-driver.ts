import { promisify } from "node:util";
import type { KeyvSqlite } from "@keyv/sqlite";
import { BUSY_TIMEOUT_MS, type Connection, type Driver } from "./connection.ts";

/** The part of sqlite3 that is used without Keyv. */
interface Sqlite3 {
  OPEN_READONLY: number;
  OPEN_READWRITE: number;
  Database: new (
    file: string,
    mode: number,
    opened: Callback,
  ) => {
    configure(option: "busyTimeout", ms: number): void;
    all(sql: string, parameters: unknown[], done: Callback<unknown[]>): void;
    close(done: Callback): void;
  };
}

type Callback<T = void> = (error: Error | null, value: T) => void;

/** SQLite through `@keyv/sqlite` and its native module, which works off the main thread. */
export function nativeDriver(keyvSqlite: unknown, loadSqlite3: () => Sqlite3): Driver {
  const adapter = keyvSqlite as { KeyvSqlite: typeof KeyvSqlite };
  return {
    async open(file, mode) {
      const { Database, OPEN_READONLY, OPEN_READWRITE } = loadSqlite3();
      const database = await new Promise<InstanceType<typeof Database>>((opened, failed) => {
        const opening = new Database(file, mode === "read" ? OPEN_READONLY : OPEN_READWRITE, (error) =>
          error ? failed(error) : opened(opening),
        );
      });
      database.configure("busyTimeout", BUSY_TIMEOUT_MS);
      const all = promisify(database.all.bind(database));
      return {
        query: ((sql, ...parameters) => all(sql, parameters)) as Connection["query"],
        close: promisify(database.close.bind(database)),
      };
    },
    async openKeyv(file) {
      const store = new adapter.KeyvSqlite({ uri: `sqlite://${file}`, busyTimeout: BUSY_TIMEOUT_MS });
      // Every failure also rejects the operation that met it, which is where it is reported.
      store.on("error", () => {});
      return store;
    },
  };
}
