import { addUsage, noUsage, type Usage } from "@proviso/core";
import type { EvalReport, Tally, Trial } from "./report.ts";
import { tableOf } from "./table.ts";

/** What a report is about. */
export interface Subject {
  cases: readonly string[];
  graders: readonly string[];
  threshold: number | undefined;
}

export function reportOf(
  trials: Trial[],
  { cases, graders, threshold }: Subject,
  notes: string[],
): EvalReport {
  const byCase = cases.map((): Trial[] => []);
  for (const trial of trials) byCase[trial.case]?.push(trial);
  const cached = trials.filter(({ cacheHits }) => cacheHits > 0).length;
  const warnings = [...notes];
  if (cached > 0) {
    warnings.push(
      `In ${cached} of ${trials.length} runs a cache answered for the model, so repeats may not be independent, and the cost is understated.`,
    );
  }
  const report: EvalReport = {
    version: 1,
    ...tally(trials),
    ...(threshold !== undefined && { threshold }),
    cases: cases.map((name, index) => ({ name, ...tally(byCase[index] ?? []) })),
    graders: Object.fromEntries(graders.map((name) => [name, gradesOf(name, trials)])),
    gradingUsage: sum(trials.map(({ gradingUsage }) => gradingUsage)),
    warnings,
    trials,
  };
  return Object.defineProperty(report, "toString", { value: () => tableOf(report) });
}

function tally(trials: readonly Trial[]): Tally {
  const passed = trials.filter(({ pass }) => pass).length;
  const stopReasons = new Map<string, number>();
  for (const { stopReason } of trials) stopReasons.set(stopReason, (stopReasons.get(stopReason) ?? 0) + 1);
  return {
    runs: trials.length,
    passed,
    passRate: passed === 0 ? 0 : passed / trials.length,
    stopReasons: Object.fromEntries(stopReasons),
    usage: sum(trials.map(({ usage }) => usage)),
  };
}

function gradesOf(name: string, trials: readonly Trial[]): EvalReport["graders"][string] {
  const grades = trials.flatMap(({ grades }) => (Object.hasOwn(grades, name) ? (grades[name] ?? []) : []));
  const passed = grades.filter(({ pass }) => pass).length;
  const errors = grades.filter(({ error }) => error !== undefined).length;
  return { passed, failed: grades.length - passed - errors, errors };
}

function sum(usages: readonly Usage[]): Usage {
  const total = noUsage();
  for (const usage of usages) addUsage(total, usage);
  return total;
}
