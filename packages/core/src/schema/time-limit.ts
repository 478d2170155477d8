import type { Context, Script } from "node:vm";

/** The CPU that a validation library gets for a value that is not known to be wrong. */
export const LIBRARY_MS = 1000;

/** What a model is told of a value that ran out of that. */
export const TOO_SLOW = "could not be checked in time; send something smaller or simpler";

let sandbox: { context: Context; script: Script } | false | undefined;

/**
 * Runs synchronous work, and gives undefined if it had to be stopped after about `cpuMs`. It is for regular
 * expressions that backtrack, which no timer can interrupt. The work may be started more than once.
 */
export function withinCpu<T>(cpuMs: number, work: () => T): { value: T } | undefined {
  sandbox ??= createSandbox();
  if (!sandbox) return { value: work() };
  const { context, script } = sandbox;
  // The watchdog goes by the clock, so on a busy machine it can stop work that has hardly run.
  for (let timeout = cpuMs; ; timeout *= 2) {
    const before = process.cpuUsage();
    try {
      context.work = work;
      return { value: script.runInContext(context, { timeout }) };
    } catch (error) {
      if (Object(error).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
      const { user, system } = process.cpuUsage(before);
      if ((user + system) / 1000 >= cpuMs / 2) return undefined;
    } finally {
      context.work = undefined;
    }
  }
}

/** False on a runtime with no working `node:vm`, where nothing can be stopped. */
function createSandbox() {
  try {
    const vm = process.getBuiltinModule("node:vm");
    return { context: vm.createContext(), script: new vm.Script("work()") };
  } catch {
    return false;
  }
}
