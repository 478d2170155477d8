import { setMaxListeners } from "node:events";
import {
  type Bind,
  checkBound,
  checkOption,
  checkOptions,
  given,
  is,
  isRecord,
  messageOf,
  misconfigured,
  ProvisoError,
  plan,
  type Rule,
  type RunOptions,
  type Work,
} from "@proviso/core";
import type { Grader } from "./grade.ts";
import type { EvalReport, Trial } from "./report.ts";
import { percent } from "./table.ts";
import { reportOf } from "./tally.ts";
import { memoryStore, runTrial } from "./trial.ts";

/** One input to try. It may carry anything else that graders need, such as `expected`. */
export interface EvalCase<Input = unknown> {
  /** Default: the input, if that is text, and otherwise the case's number. */
  name?: string;
  input: Input;
}

/** How far an evaluation has come. */
export interface EvalProgress {
  /** Runs that have ended. */
  done: number;
  /** Runs in all: the cases times their repeats. */
  total: number;
  /** Runs that have passed so far. */
  passed: number;
  /** The one that has just ended. */
  trial: Trial;
}

/** How to evaluate. The options of a run, such as `model` and `signal`, go to every run. */
export interface EvaluateOptions<Case = EvalCase> extends Omit<RunOptions, "input" | "id"> {
  /** Runs of each case. Default: 1. */
  repeats?: number;
  /** Runs under way at once. Default: 4. */
  concurrency?: number;
  /** The lowest pass rate to accept, from 0 to 1. Below it, `evaluate` rejects with an `EvaluationError`. */
  threshold?: number;
  /** Told as each run ends. Default: a counter on stderr, if that is a terminal. */
  onProgress?(progress: EvalProgress): void;
  /** Options for one run, which add to the shared ones: its own mocks, say, or a fresh scripted model. */
  runOptions?(testCase: Case, repeat: number): OwnRunOptions | Promise<OwnRunOptions>;
}

type OwnRunOptions = Omit<RunOptions, "input" | "signal">;

/** An evaluation fell below its threshold, or was aborted. */
export class EvaluationError extends ProvisoError {
  override name = "EvaluationError";

  constructor(
    stopReason: "below_threshold" | "aborted",
    message: string,
    /** Of the runs that ended. */
    readonly report: EvalReport,
  ) {
    super(stopReason, `${message}\n\n${report}`, { retryable: false });
    this.usage = report.usage;
  }
}

const RULES = {
  repeats: is.count,
  concurrency: is.count,
  threshold: ["a number from 0 to 1", (value) => typeof value === "number" && value >= 0 && value <= 1],
  onProgress: is.function,
  runOptions: is.function,
} satisfies Record<string, Rule>;

/**
 * Runs a call on each case, and has every grader judge each value. A run passes if it ends with a value that all
 * graders pass.
 */
export async function evaluate<T, Input, Case extends EvalCase<NoInfer<Input>>>(
  call: Work<T, Input>,
  cases: readonly Case[],
  graders: Readonly<Record<string, Grader<NoInfer<T>, NoInfer<Case>>>>,
  options: EvaluateOptions<NoInfer<Case>> = {},
): Promise<EvalReport> {
  checkOption("evaluate", "options", options, is.object);
  const {
    repeats = 1,
    concurrency = 4,
    threshold,
    onProgress = showProgress,
    runOptions,
    ...shared
  } = options;
  checkOptions("evaluate", { repeats, concurrency, threshold, onProgress, runOptions }, RULES);
  checkInputs(cases, graders);
  await checkRunOptions(call, shared, runOptions === undefined);

  // A signal that every run under way may listen to, without Node warning of a leak.
  const signal = shared.signal && AbortSignal.any([shared.signal]);
  if (signal) setMaxListeners(0, signal);
  const jobs = cases.flatMap((testCase, index) =>
    Array.from({ length: repeats }, (_, repeat) => ({ testCase, index, repeat })),
  );
  const trials: Trial[] = [];
  const notes = new Set<string>();
  let passed = 0;
  // One iterator for all workers, so each job is taken once.
  const queue = jobs.values();
  async function work(): Promise<void> {
    for (const { testCase, index, repeat } of queue) {
      if (signal?.aborted) return;
      const outcome = await runTrial(call, testCase, graders, async () => ({
        ...combined(given(shared), given(await runOptions?.(testCase, repeat))),
        input: testCase.input,
        signal,
      }));
      if (signal?.aborted) return;
      const trial = { case: index, repeat, ...outcome };
      if (trial.pass) passed++;
      try {
        await onProgress({ done: trials.push(trial), total: jobs.length, passed, trial });
      } catch (error) {
        // Runs that have been paid for are worth more than the display.
        notes.add(`onProgress threw: ${messageOf(error)}`);
      }
    }
  }
  await Promise.all(Array.from({ length: Math.min(concurrency, jobs.length) }, work));

  trials.sort((a, b) => a.case - b.case || a.repeat - b.repeat);
  const report = reportOf(trials, { cases: cases.map(nameOf), graders: Object.keys(graders), threshold }, [
    ...notes,
  ]);
  for (const warning of report.warnings) process.emitWarning(`evaluate: ${warning}`, "ProvisoWarning");
  if (trials.length < jobs.length) {
    throw new EvaluationError(
      "aborted",
      `The evaluation was aborted after ${trials.length} of ${jobs.length} runs.`,
      report,
    );
  }
  if (threshold !== undefined && report.passRate < threshold) {
    const rate = `${passed} of ${jobs.length} runs passed (${percent(report.passRate)})`;
    throw new EvaluationError(
      "below_threshold",
      `${rate}, which is below the threshold of ${threshold}.`,
      report,
    );
  }
  return report;
}

/** A run's own options add to the shared ones, so that its own `toolMocks`, say, cannot let a mocked tool run for real. */
function combined(shared: OwnRunOptions, own: OwnRunOptions): OwnRunOptions {
  const options = { ...shared, ...own };
  for (const name of ["mocks", "toolMocks", "prices", "limits", "budget", "policy"] as const) {
    if (!isRecord(shared[name]) || !isRecord(own[name])) continue;
    // A mock may be undefined, which for a setting means that it is not given.
    const added = name === "mocks" || name === "toolMocks" ? own[name] : given(own[name]);
    Object.assign(options, { [name]: { ...shared[name], ...added } });
  }
  if (shared.policy?.deny && own.policy?.deny)
    options.policy = { ...options.policy, deny: [...shared.policy.deny, ...own.policy.deny] };
  if (shared.hooks && own.hooks) options.hooks = [...shared.hooks, ...own.hooks];
  if (shared.redact && own.redact) options.redact = [shared.redact, own.redact].flat();
  if (shared.bind && own.bind) options.bind = bindingBoth(shared.bind, own.bind);
  return options;
}

function bindingBoth(shared: Bind, own: Bind): Bind {
  if (typeof shared !== "function" && typeof own !== "function") return { ...shared, ...own };
  return async (caller) => {
    const valuesOf = async (bind: Bind) => {
      const values = typeof bind === "function" ? await bind(caller) : bind;
      checkBound("evaluate", values);
      return values;
    };
    return { ...(await valuesOf(shared)), ...(await valuesOf(own)) };
  };
}

function checkInputs(cases: unknown, graders: unknown): void {
  if (!Array.isArray(cases) || cases.length === 0) {
    throw misconfigured("evaluate: cases must be a list of at least one { input }.");
  }
  for (const [index, testCase] of cases.entries()) {
    if (!isRecord(testCase) || !("input" in testCase)) {
      throw misconfigured(
        `evaluate: cases[${index}] must be an object with an input. If the call takes none, write { input: undefined }.`,
      );
    }
    if (testCase.name !== undefined) checkOption("evaluate", `cases[${index}].name`, testCase.name, is.text);
  }
  checkOption("evaluate", "graders", graders, ["an object of functions, by name", isRecord]);
  for (const [name, grader] of Object.entries(graders as object)) {
    checkOption("evaluate", `graders.${name}`, grader, is.function);
  }
}

/** Finds before any run what would fail them all, and a misspelt `threshold`, which would let CI pass. */
async function checkRunOptions<T, Input>(
  call: Work<T, Input>,
  shared: Omit<RunOptions, "input">,
  isAll: boolean,
): Promise<void> {
  for (const name of ["input", "id"]) {
    if (Reflect.get(shared, name) !== undefined) {
      throw misconfigured(
        `evaluate: ${name} cannot be the same for every run. Each case has its input, and runOptions may give an id.`,
      );
    }
  }
  const { problems } = await plan(call, { store: memoryStore(), ...given(shared) }).catch((cause) => {
    const message = messageOf(cause).replace(/^plan/, "evaluate");
    throw misconfigured(
      message.replace(
        /^evaluate: there is no option.*The options are /,
        `$&${Object.keys(RULES).join(", ")}, `,
      ),
      cause,
    );
  });
  if (isAll && problems.length > 0) throw misconfigured(problems.join("\n"));
}

function nameOf({ name, input }: EvalCase, index: number): string {
  return name ?? (typeof input === "string" && input.trim() ? input : `case ${index + 1}`);
}

function showProgress({ done, total, passed }: EvalProgress): void {
  if (process.stderr.isTTY)
    process.stderr.write(`\r${done}/${total} runs, ${passed} passed${done === total ? "\n" : ""}`);
}
