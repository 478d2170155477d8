import { is } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";
import { currentSettings } from "../context/ambient.ts";
import { NO_MODEL } from "../model/resolve-model.ts";
import { type Bind, isBind } from "../settings/bind.ts";
import { withBind, withBindTimeLimit } from "../settings/bindings.ts";
import { type Caller, isCaller } from "../settings/caller.ts";
import { type Mock, MockTable } from "../settings/mock-table.ts";
import { misspeltDenials } from "../settings/policy.ts";
import { checkDefaults, type Defaults, override, type Settings } from "../settings/settings.ts";
import { anyStage, hidesSteps, mayUseTools, type PlanStage } from "../stages/stage.ts";
import { choosesItsCaller, compilerOf, timeLimits } from "./compile.ts";

/** What `plan`, `resolve` and `run` take. */
export interface RunOptions<Input = unknown> extends Defaults {
  /** The first stage's input. */
  input?: Input;
  /** Ends the run with `aborted`. */
  signal?: AbortSignal;
  /** On whose behalf the work is done, as plain data. Tools and contracts get it from `caller()`, and the model never does. */
  caller?: Caller;
  /** Values for parameters, by name, in every tool that takes them. The model neither sees nor supplies those. */
  bind?: Bind;
  /** Makes the run durable: it is journaled, and running the same id again goes on from where it stopped. */
  id?: string;
  /** Values, or functions of the input and of `{ prompt, context }`, to stand in for the calls with these labels. */
  mocks?: Readonly<Record<string, Mock>>;
  /** Results, or functions of the arguments, to stand in for the bodies of these tools. Contracts are still checked. */
  toolMocks?: Readonly<Record<string, unknown>>;
}

const RUN_RULES = {
  input: is.anything,
  signal: is.signal,
  caller: isCaller,
  bind: isBind,
  id: is.text,
  mocks: is.object,
  toolMocks: is.object,
};

/** Checks a run's options, and lays them over the settings around it. */
export function settingsFor(where: string, options: RunOptions): Settings {
  checkDefaults(where, options, RUN_RULES);
  const settings = override(currentSettings(), options);
  settings.bindLimits = { signal: options.signal };
  for (const name of ["mocks", "toolMocks"] as const) {
    const values = options[name];
    if (values) settings[name] = new MockTable(name, values, settings[name]);
  }
  return settings;
}

/**
 * Compiles work into the stage to execute. `unmatched` gives a problem for each mock that has matched nothing so far.
 */
export async function prepare(where: string, work: unknown, options: RunOptions, settings: Settings) {
  const { bind } = options;
  if (choosesItsCaller(work)) {
    if (bind) settings.bindings = [...(settings.bindings ?? []), { bind }];
  } else if (bind || settings.bindings) {
    const limit = isRecord(work) ? timeLimits.get(work) : undefined;
    Object.assign(
      settings,
      await withBind(where, limit ? withBindTimeLimit(settings, limit) : settings, bind),
    );
  }
  const problems: string[] = [];
  const stage = await compilerOf(where, work)(settings, problems);
  const unmatched = () => [
    ...((options.mocks && settings.mocks?.unknown()) ?? []),
    ...((options.toolMocks && settings.toolMocks?.unmatched()) ?? []),
  ];
  // Reports unmatched mocks before the run only if no step can be hidden in code, since such a step might match later.
  // Any tool might hide a step too, but that is ignored for `toolMocks`: waiting until the end of the run would let a
  // misspelt tool mock run the real tool.
  if (options.mocks && !mayUseTools(stage.plan)) problems.push(...(settings.mocks?.unmatched() ?? []));
  if (options.toolMocks && !anyStage(stage.plan, hidesSteps))
    problems.push(...(settings.toolMocks?.unmatched() ?? []));
  if (options.policy) problems.push(...misspeltDenials(options.policy, toolsOf(stage.plan)));
  // A step that lacks a model, in a test that has mocks, was most likely meant to be one of them.
  const unused = problems.some((problem) => problem.includes(NO_MODEL))
    ? settings.mocks?.unused()
    : undefined;
  if (unused?.length && !problems.some((problem) => problem.startsWith("mocks:")))
    problems.push(`If one of these mocks was meant for it, check its spelling: ${unused.join(", ")}.`);
  return { stage, problems: merged(problems), unmatched };
}

function toolsOf({ tools = [], stages }: PlanStage): NonNullable<PlanStage["tools"]> {
  return [...tools, ...stages.flatMap(toolsOf)];
}

/** Merges problems of the form `stage: what` that have the same `what` into one, which names all their stages. */
function merged(problems: string[]): string[] {
  const stagesOf = new Map<string, Set<string>>();
  for (const problem of problems) {
    const [, stage = "", what = problem] = /^(\w+(?: ".*?")?): (.*)$/s.exec(problem) ?? [];
    stagesOf.set(what, (stagesOf.get(what) ?? new Set()).add(stage));
  }
  return [...stagesOf].map(([what, stages]) =>
    stages.has("") ? what : `${[...stages].join(", ")}: ${what}`,
  );
}
