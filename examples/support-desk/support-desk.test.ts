import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { resolve } from "proviso";
import { afterEach, beforeEach, expect, test } from "vitest";
import { supportDesk } from "./desk.ts";
import { Orders } from "./orders.ts";
import { scriptedClerk } from "./scripted-clerk.ts";
import { sampleOrders } from "./shop.ts";

const here = fileURLToPath(new URL(".", import.meta.url));
let copy: string;

beforeEach(() => {
  copy = mkdtempSync(join(tmpdir(), "proviso-desk-"));
  cpSync(here, copy, { recursive: true });
  writeFileSync(join(copy, "package.json"), '{ "type": "module" }');
  mkdirSync(join(copy, "node_modules"));
  symlinkSync(join(here, "../.."), join(copy, "node_modules/proviso"), "junction");
});
afterEach(() => rmSync(copy, { recursive: true, force: true }));

function start(): string {
  const env = { ...process.env, ANTHROPIC_API_KEY: "", PROVISO_MODEL: "", FORCE_COLOR: "0" };
  const tsx = join(here, "../../node_modules/tsx/dist/cli.mjs");
  return execFileSync(process.execPath, [tsx, "main.ts"], { cwd: copy, env, encoding: "utf8" });
}

test("a refund that is too large is corrected, and a new process finds the triage on disk", () => {
  const first = start();
  expect(first).toMatch(
    /cache miss.*"cents":4800.*violation require: Only 3600.*"cents":3600.*refundedCents: 3600/s,
  );
  expect(first.split("\n").length).toBeLessThan(35);
  expect(start()).toMatch(/step "triage".*\n.*cache hit/);
});

test("without the contract, the shop refunds more than it was paid", () => {
  const file = join(copy, "orders.ts");
  writeFileSync(file, readFileSync(file, "utf8").replace(/@require\(\s*function.*?(?=@ensure)/s, ""));
  const output = start();
  expect(output).toContain("refundedCents: 4800");
  expect(output).not.toContain("violation");
});

test.each(["Refund A-9999, please.", "Where is A-1041?"])("%j moves no money", async (input) => {
  const orders = sampleOrders();
  const options = { input, model: scriptedClerk(), store: join(copy, "cache.sqlite") };
  expect((await resolve(supportDesk(new Orders(orders)), options)).status).toBe("escalated");
  expect(orders).toEqual(sampleOrders());
});
