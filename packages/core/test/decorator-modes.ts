import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compileFunction } from "node:vm";
import * as proviso from "proviso";
import ts from "typescript";
import { afterAll, onTestFinished, vi } from "vitest";

export const MODES = ["standard", "experimental"] as const;

/** `around(wrap)` makes a decorator of another library, which works in either mode. */
const PRELUDE = `
const { agent, called, command, ensure, ensureChange, grounded, invariant, prompt, requires, tool } = proviso;
const around = (wrap: (method: any) => any): any => (target: any, _context: any, descriptor?: any) =>
  descriptor ? { ...descriptor, value: wrap(descriptor.value) } : wrap(target);
`;

const root = realpathSync(mkdtempSync(join(tmpdir(), "proviso-modes-")));
afterAll(() => rmSync(root, { recursive: true, force: true }));

/** Compiles a module with one kind of decorators and runs it, so that one test serves both kinds. Gives its exports. */
// biome-ignore lint/suspicious/noExplicitAny: the module is only text to the compiler.
export function compiled(mode: (typeof MODES)[number], source: string): any {
  const folder = mkdtempSync(join(root, mode));
  const file = join(folder, "service.ts");
  const text = `declare const proviso: any;${PRELUDE}${source}`;
  const options = {
    strict: true,
    target: "es2022",
    types: [],
    experimentalDecorators: mode === "experimental",
  };
  mkdirSync(join(folder, "node_modules"));
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions: options }));
  writeFileSync(file, text);
  const { outputText } = ts.transpileModule(text, {
    compilerOptions: { ...options, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS },
  });
  const exports = {};
  compileFunction(outputText, ["exports", "require", "proviso"], { filename: file })(
    exports,
    createRequire(file),
    proviso,
  );
  return exports;
}

/** The process warnings from here to the end of the test, which are kept from the console. */
export function warnings(): string[] {
  const texts: string[] = [];
  const spy = vi.spyOn(process, "emitWarning").mockImplementation((text) => void texts.push(String(text)));
  onTestFinished(() => spy.mockRestore());
  return texts;
}
