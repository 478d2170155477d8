import type { KeyvSqlite } from "@keyv/sqlite";
import { messageOf } from "@proviso/core";
import type { Keyv } from "keyv";

/** The two libraries that the store is made of. */
export interface Driver {
  Keyv: typeof Keyv;
  KeyvSqlite: typeof KeyvSqlite;
}

/** Loads them with `require`: on Node 20, `import()` of an unbuilt sqlite3 ends the process, caught or not. */
export function loadDriver(load: (name: string) => unknown = requireUnbundled): Driver {
  try {
    return { Keyv: (load("keyv") as Driver).Keyv, KeyvSqlite: (load("@keyv/sqlite") as Driver).KeyvSqlite };
  } catch (cause) {
    const [reason] = messageOf(cause).split(/ Tried:|\n/);
    throw new Error(
      `the sqlite3 driver did not load (${reason}). Build it with "npm rebuild sqlite3", ` +
        'or under pnpm with "pnpm approve-builds" and then "pnpm rebuild sqlite3".',
      { cause },
    );
  }
}

/** A native module cannot be bundled, so this is a `require` that bundlers do not follow. */
function requireUnbundled(name: string): unknown {
  // A CommonJS bundle has no import.meta.
  return process.getBuiltinModule("node:module").createRequire(import.meta.url ?? __filename)(name);
}
