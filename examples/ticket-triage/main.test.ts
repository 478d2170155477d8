import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";

const url = (relative: string) => new URL(relative, import.meta.url);

/** Each start is a process of its own. They share only the folder that has the journal, the cache and the credits. */
function office() {
  const cwd = mkdtempSync(join(tmpdir(), "proviso-triage-"));
  onTestFinished(() => rmSync(cwd, { recursive: true, maxRetries: 3 }));
  const env = {
    ...process.env,
    PROVISO_MODEL: "",
    TSX_TSCONFIG_PATH: fileURLToPath(url("../tsconfig.json")),
  };
  const main = [
    "--import",
    url("../../node_modules/tsx/dist/loader.mjs").href,
    fileURLToPath(url("main.ts")),
  ];
  const log = join(cwd, ".proviso/credits.log");
  return {
    start(...args: string[]) {
      const child = spawn(process.execPath, [...main, ...args], {
        cwd,
        env,
        stdio: ["ignore", "pipe", "ignore"],
      });
      onTestFinished(() => void child.kill());
      return { child, output: text(child.stdout) };
    },
    credits: (kind: "paid" | "ignored") =>
      (existsSync(log) ? readFileSync(log, "utf8") : "").split("\n").filter((line) => line.startsWith(kind)),
  };
}

const requestsIn = (output: string) => Number(/this process: (\d+)/.exec(output)?.[1]);

const REPORT =
  "Answered 198 of 200 tickets, 39 with a credit.\nT-38 failed with model_error.\nT-121 failed with max_iterations.\n";

/** What a batch takes if nothing stops it, and how many of those can be under way when it is stopped. */
const [ALL_REQUESTS, AT_ONCE] = [761, 8];

test("stopped with Ctrl-C and run again, it pays nobody twice and asks for no finished step", {
  timeout: 300_000,
}, async () => {
  const { start, credits } = office();
  const first = start();
  await vi.waitUntil(() => credits("paid").length >= 10, { timeout: 200_000, interval: 10 });
  first.child.kill("SIGINT");
  const stopped = await first.output;
  expect(stopped).toContain("Stopped with aborted.");
  expect(credits("paid").length).toBeLessThan(39);

  const resumed = await start().output;
  expect(resumed).toContain(REPORT);
  expect(requestsIn(stopped) + requestsIn(resumed)).toBeLessThanOrEqual(ALL_REQUESTS + AT_ONCE);
  expect([credits("paid").length, credits("ignored").length]).toEqual([39, 0]);

  // The batch is done, so its id gives the same outcomes, failures included.
  expect(await start().output).toContain(`${REPORT}Requests from this process: 0.`);

  // A new batch asks only for the request that failed, and for any reply that the stop kept out of the cache.
  const next = await start("tuesday").output;
  expect(next).toContain(REPORT);
  expect(requestsIn(next)).toBeLessThanOrEqual(1 + AT_ONCE);
  // It pays again, and the payment service knows the tickets' keys.
  expect([credits("paid").length, credits("ignored").length]).toEqual([39, 39]);
});
