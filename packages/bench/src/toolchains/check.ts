import type { Installs, Workspace } from "./install.ts";

/** What a check is given. */
export interface Context {
  installs: Installs;
  /** Throws unless the fixture's report is right, and is byte for byte the one that it gives under tsx. */
  checkReport(text: string): Promise<void>;
}

/** One line of the matrix. */
export interface Check {
  name: string;
  /** The folder of the shared project that it needs. */
  workspace?: Workspace;
  check(context: Context): Promise<void>;
}
