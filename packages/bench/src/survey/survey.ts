import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { staticMethods } from "@proviso/compiler";
import { auditor } from "./audit.ts";
import { copyProject, decorateServices, rootOf } from "./copy.ts";
import { addedBytes, type Cost, outputBytes, readingCost, typeCheckCost } from "./cost.ts";
import { judge } from "./judge.ts";

export interface SurveyOptions {
  /** The names of the parameters, or of their types, that the server supplies. */
  bind: string[];
  /** Matches the names of the classes to decorate. */
  classes: RegExp;
  /** Whether to measure CPU, memory and bytes too. */
  cost: boolean;
}

/** One method: an `error`, or else a spec with its `warnings` and what is `wrong` with it that they do not tell of. */
export interface Row {
  method: string;
  error?: string;
  warnings: string[];
  wrong: string[];
}

export interface Survey {
  rows: Row[];
  cost?: { reading: Cost; typeCheck: Cost; addedBytes: number; outputBytes: number };
}

/** Puts `@tool` on a copy of a project's services, and sees what comes of each method. None of the project is run. */
export async function survey(tsconfig: string, options: SurveyOptions): Promise<Survey> {
  const [root, work] = [rootOf(tsconfig), realpathSync(mkdtempSync(join(tmpdir(), "proviso-survey-")))];
  try {
    const copy = join(work, "project");
    copyProject(root, copy);
    const config = join(copy, relative(root, tsconfig));
    const own = options.cost && {
      typeCheck: typeCheckCost(config),
      outputBytes: outputBytes(config, join(work, "output")),
    };
    const files = decorateServices(config, options.classes);
    if (files.length === 0)
      throw new Error(`No class in ${tsconfig} matches ${options.classes}. Name others with --classes.`);
    const cost = own
      ? { ...own, reading: await readingCost(files), addedBytes: addedBytes(files) }
      : undefined;

    const outcomes = files.flatMap((file) => {
      const methods = staticMethods(file);
      const classes = new Set(
        methods.map(({ className }) => className).filter((name) => options.classes.test(name)),
      );
      return [...classes].flatMap((name) =>
        judge(
          file,
          methods.filter(({ className }) => className === name),
          options.bind,
        ),
      );
    });
    const audit = auditor(config);
    const local = (text: string) => text.replaceAll(`${copy}/`, "");
    const rows = outcomes.map((outcome) => ({
      method: `${outcome.method.className}.${outcome.method.name}`,
      error: outcome.error && local(outcome.error),
      warnings: outcome.tool ? outcome.warnings.map(local) : [],
      wrong: audit(outcome),
    }));
    return { rows, cost };
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}
