import { messageOf } from "@proviso/core";
import { builtInDriver } from "./built-in-driver.ts";
import type { Driver } from "./connection.ts";
import { nativeDriver } from "./native-driver.ts";

/** Loads a module, as `require` does. */
type Load = (name: string) => unknown;

const OR_NEWER_NODE = "Node 22.13 and later need no driver.";
const NO_FILES =
  "This runtime cannot open SQLite files. Pass any Keyv as store, and a store such as postgresJournal as journal.";

let chosen: Driver | undefined;

/** The process's one driver. Two copies of SQLite in a process would release each other's locks on a file. */
export function driver(): Driver {
  chosen ??= loadDriver();
  return chosen;
}

/**
 * Gives `@keyv/sqlite` if it loads, and otherwise the runtime's own SQLite. It uses `require`: on Node 20, `import()` of
 * an unbuilt sqlite3 ends the process, caught or not.
 */
export function loadDriver(load: Load = (name) => requireFrom()(name)): Driver {
  let cause: unknown;
  try {
    // sqlite3 is the adapter's dependency, so it is looked for from there.
    return nativeDriver(load("@keyv/sqlite"), () =>
      requireFrom(requireFrom().resolve("@keyv/sqlite"))("sqlite3"),
    );
  } catch (error) {
    cause = error;
  }
  try {
    return builtInDriver(load("node:sqlite"));
  } catch {
    // An edge runtime's bundle has no path to look for a module from.
    if (cause instanceof ReferenceError) throw new Error(NO_FILES, { cause });
    const [reason] = messageOf(cause).split(/ Tried:|\n/);
    throw new Error(`the sqlite3 driver did not load (${reason}). ${adviceOn(cause)} ${OR_NEWER_NODE}`, {
      cause,
    });
  }
}

function adviceOn(cause: unknown): string {
  const { code } = Object(cause);
  if (code === "MODULE_NOT_FOUND" && !messageOf(cause).includes(".node")) {
    return (
      'It is optional, so an install goes on without it if it cannot be built, and no bundle holds it. Run "npm install ' +
      '@keyv/sqlite@4" where the program runs.'
    );
  }
  if (code === "ERR_DLOPEN_DISABLED") return "Start Node without --no-addons, or with --allow-addons.";
  const state = code === "ERR_DLOPEN_FAILED" ? "It was built for another system." : "It was not built.";
  return (
    `${state} Build it here with "npm rebuild sqlite3", ` +
    'or under pnpm with "pnpm approve-builds" and then "pnpm rebuild sqlite3".'
  );
}

/** A native module cannot be bundled, so this is a `require` that bundlers do not follow. */
function requireFrom(file?: string): NodeJS.Require {
  // A CommonJS bundle has no import.meta.
  return process.getBuiltinModule("node:module").createRequire(file ?? import.meta.url ?? __filename);
}
