import { expect, test } from "vitest";
import { project, service } from "../fixtures/project.ts";
import { loadCompiler } from "../typescript.ts";
import { outlineOf } from "./outline.ts";

loadCompiler();

test("an outline has each import in its form, and none from a comment or a text", () => {
  const text = `/* import "no" */ import type { A } from /* "no" */ './a';
    import "b"; import c = require("c"); // export * from "no"
export * from "d";
    export type E = typeof import("e") | "from 'no'" | "https://host" | \`/*\${string}\` | import("f").F;`;
  expect(outlineOf(text)).toBe(
    `export {};import './a';import "b";import _ = require("c");import "d";type _ = import("e");type _ = import("f");`,
  );
});

test("an outline keeps the references that lead its file", () => {
  const reference = '/// <reference types="node" />\n';
  expect(outlineOf(`/** A licence. */\n${reference}export type A = 1;\n${reference}`)).toBe(
    `${reference}export {};`,
  );
});

test.each([
  "interface A {}",
  "declare namespace A {\nexport type B = 1 }",
  "/*\nexport {} */ interface A {}",
  "export {}; declare global { interface A {} }",
  "export {}; declare module 'a' {}",
  "export {}; export as namespace A;",
  'export type A = import("a", { with: { "resolution-mode": "import" } }).A;',
  `export type A = \`\${\`//\`}\`; export * from "a";`,
])("%j has no outline", (text) => expect(outlineOf(text)).toBeUndefined());

test("in a large project, a package's long files give their types and tags, and the globals that they lead to", () => {
  const long = (text: string) => `/* ${"-".repeat(5000)} */\n${text}`;
  const { input } = project({
    "node_modules/ids/index.d.ts": long(
      'export * from "./order"; export type Other = import("./key").Other;',
    ),
    "node_modules/ids/order.d.ts": long(
      "export interface Order { /** @minimum 1 */ count: number; key: Key }",
    ),
    "node_modules/ids/key.d.ts": long("export type Other = 1; declare global { type Key = string }"),
    "node_modules/huge/index.d.ts": `/* ${"-".repeat(25_000_000)} */\nexport {};`,
    "service.ts": service("run(order: Order)", 'import "huge"; import type { Order } from "ids";'),
  }).method();
  expect(input?.properties).toEqual({ count: { type: "number", minimum: 1 }, key: { type: "string" } });
});
