import { resolve } from "node:path";
import { messageOf } from "@proviso/core";
import type { Keyv } from "keyv";
import { codeOf } from "./connection.ts";
import { adviceIfUnwritable, openDatabase } from "./database.ts";

/** Plain JSON values in a file. Any failure is a rejection that names the file. */
export interface SqliteStore {
  /** The value, or undefined if there is none or it has expired. */
  get(key: string): Promise<unknown>;
  /** Without `ttlMs` the value is kept for good. */
  set(key: string, value: unknown, ttlMs?: number): Promise<unknown>;
}

const connections = new Map<string, Promise<Keyv>>();

/** A store in the SQLite file at `path`. It opens at first use, and does not keep the process alive. */
export function sqliteStore(path: string): SqliteStore {
  const file = resolve(path);
  async function use<T>(verb: string, operation: (keyv: Keyv) => Promise<T>): Promise<T> {
    try {
      return await operation(await connectionTo(file));
    } catch (cause) {
      const fix = isDamage(cause)
        ? ". Delete the file and restart, or choose another path."
        : adviceIfUnwritable(cause, "store");
      throw new Error(`Could not ${verb} ${file}: ${messageOf(cause)}${fix}`, { cause });
    }
  }
  return {
    get: (key) => use("read", (keyv) => keyv.get(key)),
    // To Keyv, a lifetime of 0 means for ever.
    set: (key, value, ttlMs) => use("write", (keyv) => keyv.set(key, value, ttlMs === 0 ? -1 : ttlMs)),
  };
}

function connectionTo(file: string): Promise<Keyv> {
  let connection = connections.get(file);
  if (!connection) {
    connection = openDatabase(file);
    connections.set(file, connection);
    // The driver cannot close a damaged file, so opening it again at every call would leak descriptors.
    connection.catch((error) => {
      if (!isDamage(error)) connections.delete(file);
    });
  }
  return connection;
}

function isDamage(error: unknown): boolean {
  return codeOf(error) === "SQLITE_NOTADB" || codeOf(error) === "SQLITE_CORRUPT";
}
