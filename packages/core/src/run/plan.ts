import { compilerOf, type Work } from "../calls/call.ts";
import { MockTable } from "../calls/mock.ts";
import { checkOptions, is } from "../options.ts";
import { brief } from "../schema/to-json.ts";
import { type Branch, drawTree } from "../trace/tree.ts";
import { LIMIT_RULES } from "./limits.ts";
import { currentSettings, DEFAULTS_RULES, type Defaults, override } from "./settings.ts";
import type { PlanStage } from "./stage.ts";

/** What `plan`, `resolve` and `run` take. */
export interface RunOptions<Input = unknown> extends Defaults {
  /** The first stage's input. */
  input?: Input;
  signal?: AbortSignal;
  /** Values, or functions of the input, to stand in for the steps and loops with these labels. */
  mocks?: Readonly<Record<string, unknown>>;
}

/** What a run would do. It is plain JSON, and `String(plan)` draws it. */
export class Plan {
  readonly maxModelRequests: number | null;

  constructor(
    readonly root: PlanStage,
    /** What would keep it from running. */
    readonly problems: readonly string[],
  ) {
    this.maxModelRequests = root.maxModelRequests;
  }

  toString(): string {
    const most = this.maxModelRequests;
    const cost =
      most === null ? "Functions hide how many model requests it makes." : `At most ${most} model requests.`;
    return [
      drawTree(branchOf(this.root)),
      cost,
      ...this.problems.map((problem) => `Problem: ${problem}`),
    ].join("\n");
  }
}

function branchOf({
  kind,
  label,
  prompt,
  model,
  tools = [],
  ensures = [],
  policy = {},
  stages,
}: PlanStage): Branch {
  const leaves = (kind: string, texts: string[]) =>
    texts.map((text) => ({ text: `${kind}: ${brief(text, 90)}`, children: [] }));
  const name = label ?? prompt;
  const facts = [
    ...(model ? [model] : []),
    ...Object.entries(policy).map(([key, value]) => `${key} ${value}`),
  ];
  return {
    text: [kind, name && `"${brief(name)}"`, facts.length > 0 && `(${facts.join(", ")})`]
      .filter(Boolean)
      .join(" "),
    children: [
      ...tools.map((tool) => ({
        text: `tool ${tool.name}${tool.effect ? ` (${tool.effect})` : ""}`,
        children: [...leaves("require", tool.requires), ...leaves("ensure", tool.ensures)],
      })),
      ...leaves("ensure", ensures),
      ...stages.map(branchOf),
    ],
  };
}

/** Resolves work and options into the stage to execute. */
export async function prepare(where: string, work: unknown, options: RunOptions) {
  const compile = compilerOf(where, work);
  checkOptions(where, options, {
    ...DEFAULTS_RULES,
    input: is.anything,
    signal: ["an AbortSignal", (value) => value instanceof AbortSignal],
    mocks: is.object,
  });
  checkOptions(`${where}: limits`, options.limits ?? {}, LIMIT_RULES);
  const settings = override(currentSettings(), options);
  const mocks = options.mocks && new MockTable(options.mocks, settings.mocks);
  const problems: string[] = [];
  const stage = await compile(mocks ? { ...settings, mocks } : settings, problems);
  // A function or tool may yet await a step with the label, so then only the end of the run can tell.
  if (mocks && (problems.length > 0 || !hasCode(stage.plan))) problems.push(...mocks.unmatched());
  return { stage, problems, mocks, settings };
}

function hasCode({ kind, tools = [], stages }: PlanStage): boolean {
  return kind === "function" || tools.length > 0 || stages.some(hasCode);
}

/** Resolves a composition into its execution plan. No model is asked and no tool is run. */
export async function plan<T, Input>(
  call: Work<T, Input>,
  options: RunOptions<NoInfer<Input>> = {},
): Promise<Plan> {
  const { stage, problems } = await prepare("plan", call, options);
  return new Plan(stage.plan, problems);
}
