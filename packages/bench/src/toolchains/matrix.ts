import assert from "node:assert/strict";
import { messageOf } from "@proviso/core";
import type { Check, Context } from "./check.ts";
import { checkReport } from "./check-report.ts";
import { environmentChecks } from "./environments.ts";
import { Installs } from "./install.ts";
import { jestCommonJsChecks } from "./jest-commonjs.ts";
import { checkNest } from "./nest.ts";
import { nestCliChecks } from "./nest-cli.ts";
import { nextChecks } from "./next.ts";
import { Project } from "./project.ts";
import { type Row, rows } from "./rows.ts";

const AT_ONCE = 2;

/** The longest come first, so that neither worker is left with one at the end. */
const CHECKS: Check[] = [
  ...nextChecks,
  ...nestCliChecks,
  ...jestCommonJsChecks,
  ...rows.map(
    (row): Check => ({
      ...row,
      check: async ({ installs, checkReport }) => checkReport(await reportOf(row, installs)),
    }),
  ),
  {
    name: "NestJS example",
    workspace: "nest",
    check: async ({ installs }) => checkNest(await installs.shared()),
  },
  ...environmentChecks,
];

async function reportOf(row: Row, installs: Installs): Promise<string> {
  const runtime = row.runtime && (await installs.runtime(row.runtime));
  const project = Project.fixture(await installs.shared(), row, runtime);
  await row.run(project);
  return project.read("report.json");
}

/** Runs the checks whose names match `filter`, with installs under `root`, and prints each. Gives how many ran and failed. */
export async function runMatrix(root: string, filter: RegExp): Promise<{ ran: number; failed: number }> {
  const checks = CHECKS.filter(({ name }) => filter.test(name));
  const installs = new Installs(root, [...new Set(checks.flatMap(({ workspace }) => workspace ?? []))]);
  let reference: Promise<string> | undefined;
  const context: Context = {
    installs,
    async checkReport(text) {
      checkReport(text);
      reference ??= reportOf(rows[0] as Row, installs);
      // Compared as text, since a change in the order of keys is enough to miss a provider's prompt cache.
      assert.equal(text, await reference);
    },
  };

  let failed = 0;
  const queue = checks.values();
  const work = async () => {
    for (const { name, check } of queue) {
      const start = performance.now();
      try {
        await check(context);
        console.log(`ok      ${name} (${Math.round((performance.now() - start) / 1000)} s)`);
      } catch (error) {
        failed++;
        console.log(`FAILED  ${name}\n${messageOf(error).replace(/^/gm, "        ")}`);
      }
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return { ran: checks.length, failed };
}
