/** How long a statement waits for another process to finish writing. */
export const BUSY_TIMEOUT_MS = 10_000;

/** An open SQLite file. A failure has SQLite's name for it, such as `SQLITE_BUSY`, as its `code` and in its message. */
export interface Connection {
  query<Row>(sql: string, ...parameters: unknown[]): Promise<Row[]>;
  close(): Promise<void>;
}

/** A connection that is also a store for Keyv, in the table `keyv`. */
export interface KeyvConnection extends Connection {
  get(key: string): Promise<unknown>;
  set(key: string, value: string): Promise<unknown>;
  delete(key: string): Promise<boolean>;
  clear(): Promise<void>;
}

/** A way to reach SQLite. Every driver reads and writes the same files. */
export interface Driver {
  /** Opens a file that exists, and creates nothing in it. */
  open(file: string, mode: "read" | "write"): Promise<Connection>;
  /** Opens a file, and creates it and Keyv's table if need be. */
  openKeyv(file: string): Promise<KeyvConnection>;
}

/** SQLite's code for a failure, such as `SQLITE_BUSY`. */
export function codeOf(error: unknown): unknown {
  // Read by shape, since under Jest a native module's errors fail `instanceof Error`.
  return Object(error).code;
}

/** Runs `attempt` again while another process holds the file, for as long as the busy timeout. */
export async function whileBusy<T>(attempt: () => T | Promise<T>): Promise<T> {
  const deadline = performance.now() + BUSY_TIMEOUT_MS;
  for (let longest = 2; ; longest = Math.min(longest * 2, 25)) {
    try {
      return await attempt();
    } catch (error) {
      if (codeOf(error) !== "SQLITE_BUSY" || performance.now() > deadline) throw error;
      await new Promise((wake) => setTimeout(wake, Math.random() * longest));
    }
  }
}
