import { fileURLToPath } from "node:url";
import ts from "typescript";
import { beforeAll, expect, test } from "vitest";

const HEAD = `import { agent, command, pipe, resolve, step, task, tool } from "proviso";
const size = task("size", (text: string) => text.length);`;

/** One line of code, the text that its first error is on, and what that error says. */
const MISTAKES = [
  ['class A { @require((id) => id !== "", "No.") a(id: string) {} }', "require", "ImportRequireFromProviso"],
  ["class B { @require(function () { return !!this; }) b() {} }", "require", "ImportRequireFromProviso"],
  ['class C { @tool({ efect: "write" }) c() {} }', "efect", "Did you mean to write 'effect'?"],
  ['class D { @tool({ effect: "writes" }) d() {} }', "effect", `Did you mean '"write"'?`],
  ["class E { @agent({ tols: [] }) async e() {} }", "tols", "Did you mean to write 'tools'?"],
  ['class F { @command({ sytem: "" }) f() {} }', "sytem", "Did you mean to write 'system'?"],
  ['step("Go.", { shema: {} });', "shema", "Did you mean to write 'schema'?"],
  ['resolve(size, { input: "", modle: "a:b" });', "modle", "Did you mean to write 'model'?"],
  ['resolve(size, { model: "a:b" });', "size", "This call needs an input. Pass { input }"],
  [
    'pipe(step("Go."), size, task("trim", (text: string) => text));',
    "size",
    "'number' is not assignable to type 'string'",
  ],
];
const RIGHT = `const fs: typeof import("node:fs") = require("node:fs");
require(JSON.parse('""')).anything;
const own: NodeJS.Require = Object.assign((id: string): any => id, { ...require });
const named: Parameters<typeof require> = ["node:fs"];`;

let errors: { line: number; at: string; message: string }[];

// Against the built declarations, as a user's editor has them.
beforeAll(() => {
  const file = fileURLToPath(new URL("../../../mistakes.ts", import.meta.url));
  const text = [HEAD, ...MISTAKES.map(([code]) => code), RIGHT].join("\n");
  const options = { module: ts.ModuleKind.NodeNext, lib: ["lib.es2023.d.ts"], strict: true, types: ["node"] };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === file ? text : ts.sys.readFile(name));
  const program = ts.createProgram([file], options, host);
  const source = program.getSourceFile(file);
  errors = program.getSemanticDiagnostics(source).map(({ start, length, messageText }) => ({
    line: source.getLineAndCharacterOfPosition(start).line - 2,
    at: text.slice(start, start + length),
    message: ts.flattenDiagnosticMessageText(messageText, "\n"),
  }));
});

test.each(MISTAKES.map((mistake, line) => [...mistake, line]))("%s", (_code, at, message, line) => {
  const [first] = errors.filter((error) => error.line === line);
  expect(first?.message).toContain(message);
  expect(first.at).toMatch(new RegExp(`^@?${at}`));
});

test("Node's own require is typed as it was", () => {
  expect(errors.filter(({ line }) => line < 0 || line >= MISTAKES.length)).toEqual([]);
});
