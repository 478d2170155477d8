import fc from "fast-check";
import { type Program, programs } from "./program.ts";
import { shrink } from "./shrink.ts";
import { simulate, warmUp } from "./simulate.ts";
import type { Breach, Law, Stores } from "./world.ts";

export interface Finding {
  breach: Breach;
  /** The smallest program that was found to show it. */
  program: Program;
}

export interface Search {
  seed: number;
  count: number;
  /** It stops once it has this many findings. */
  most: number;
  /** It asks only whether this law can be broken, so it passes over other breaches and shrinks nothing. */
  law?: Law;
}

/** Simulates the programs of a seed. It gives one finding for each sort of breach, and how many programs met each event. */
export async function search(stores: Stores, { seed, count, most, law }: Search) {
  const findings = new Map<string, Finding>();
  const seen: Record<string, number> = {};
  const breachIn = (breaches: Breach[]) => breaches.find((breach) => (law ?? breach.law) === breach.law);
  await warmUp(stores);
  for (const found of fc.sample(programs, { seed, numRuns: count })) {
    const verdict = await simulate(found, stores);
    for (const event of ["programs", ...verdict.seen]) seen[event] = (seen[event] ?? 0) + 1;
    let breach = breachIn(verdict.breaches);
    const sort = breach && sortOf(breach);
    if (!breach || !sort || findings.has(sort)) continue;
    const stillFails = async (smaller: Program) => {
      const own = breachIn((await simulate(smaller, stores)).breaches);
      if (!own || sortOf(own) !== sort) return false;
      breach = own;
      return true;
    };
    const program = law ? found : await shrink(found, stillFails);
    if (findings.set(sort, { breach, program }).size === most) break;
  }
  return { findings: [...findings.values()], seen };
}

/** A breach without the ids, paths and values that change as its program shrinks. */
function sortOf({ law, what }: Breach): string {
  return `${law} ${what.replace(/"[^"]*"|\[.*|^It gave.*|@\w+|[\d./+]+/g, "").slice(0, 80)}`;
}

/** A finding as a line that can be pasted into regressions.test.ts. */
export function asTest({ breach: { law, what }, program }: Finding): string {
  const source = JSON.stringify(program)
    .replace(/"(\w+)":/g, "$1: ")
    .replaceAll(",", ", ");
  return `// ${law}: ${what.replaceAll("\n", " ")}\ntest("${law} holds when …", () => keepsTheLaws(${source}));`;
}
