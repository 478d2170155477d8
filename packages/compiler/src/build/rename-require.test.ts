import { expect, test } from "vitest";
import { renameRequire } from "./rename-require.ts";

test.each([
  [
    'import { require, tool } from "proviso"; class A { @require(f, "require(x)") a() { b.require(); } }',
    'import { require as $equire, require, tool } from "proviso"; class A { @$equire(f, "require(x)") a() { b.require(); } }',
  ],
  [
    'import { requires as require } from "./kit"; export const rule = require(f);',
    'import { requires as $equire } from "./kit"; export const rule = $equire(f);',
  ],
  ['import { require as need } from "proviso"; need(f); require("node:fs");'],
])("%s", (code, renamed = code) => {
  expect(renameRequire(code, "a.ts")).toBe(renamed);
});
