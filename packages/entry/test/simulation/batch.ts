import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Search, search } from "./search.ts";

export interface Batch extends Search {
  /** The URL of the database for its journal. Without it, that is in SQLite. */
  postgres?: string | undefined;
}

/**
 * Runs a search in a process of its own.
 * @param root The checkout whose code is simulated.
 */
export function inProcess(batch: Batch, root = fileURLToPath(new URL("../../../..", import.meta.url))) {
  const worker = `${root}/packages/entry/test/simulation/worker.ts`;
  const child = fork(worker, [JSON.stringify(batch)], {
    cwd: root,
    execArgv: ["--import", "tsx", "--no-warnings", "--max-semi-space-size=64"],
  });
  return new Promise<Awaited<ReturnType<typeof search>>>((resolve, reject) => {
    child.once("message", resolve);
    child.once("close", (code) =>
      reject(new Error(`The batch with seed ${batch.seed} ended with code ${code}.`)),
    );
  });
}
