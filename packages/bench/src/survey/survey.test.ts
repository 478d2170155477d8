import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { staticMethods } from "@proviso/compiler";
import { expect, onTestFinished, test } from "vitest";
import { auditor } from "./audit.ts";
import { decorateServices } from "./copy.ts";
import { causeOf, judge } from "./judge.ts";
import { survey } from "./survey.ts";

const SOURCE = `throw new Error("A project is never run.");
class Context { private id: string; }
export class UserService {
  find(ctx: Context, id: string): { id: string; password: string } { return null; }
  upload(bytes: Uint8Array) {}
  private hidden() {}
}
export class Helper { help() {} }`;

function project() {
  const root = mkdtempSync(join(tmpdir(), "proviso-surveyed-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  writeFileSync(join(root, "tsconfig.json"), '{ "compilerOptions": { "types": [], "lib": ["es2020"] } }');
  writeFileSync(join(root, "user.ts"), SOURCE);
  return { tsconfig: join(root, "tsconfig.json"), file: join(root, "user.ts") };
}

test("each public method of a service has its outcome, and the project is left as it was", async () => {
  const { tsconfig, file } = project();
  const { rows } = await survey(tsconfig, { bind: ["Context"], classes: /Service$/, cost: false });
  expect(
    rows.map(({ method, error, warnings, wrong }) => [
      method,
      (error ? [error] : warnings).map(causeOf),
      wrong,
    ]),
  ).toEqual([
    ["UserService.find", ["a result field looks like a secret"], []],
    ["UserService.upload", ["a parameter is bytes, a stream or a promise"], []],
  ]);
  expect(readFileSync(file, "utf8")).toBe(SOURCE);
});

test("the audit finds what no warning tells of", () => {
  const { tsconfig, file } = project();
  decorateServices(tsconfig, /Service$/);
  const [outcome] = judge(file, staticMethods(file), ["ctx"]);
  delete outcome.tool.spec.outputSchema.properties.id;
  expect(auditor(tsconfig)({ ...outcome, warnings: [] })).toEqual([
    "the result's id is lost",
    "the secret password is shown",
  ]);
});
