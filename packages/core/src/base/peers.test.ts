import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { peerError } from "./peers.ts";

/** The advice on what Node throws for a package with these files. */
function adviceOn(files) {
  const root = mkdtempSync(join(tmpdir(), "proviso-peer-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(join(root, "node_modules/some-peer"), { recursive: true });
    writeFileSync(join(root, "node_modules/some-peer", name), text);
  }
  try {
    createRequire(join(root, "main.js"))("some-peer");
  } catch (error) {
    return peerError("some-peer", error, "Install it.").message;
  }
}

test.each([
  ["is not installed", {}, /^Install it\.$/],
  [
    "lacks a dependency",
    { "index.js": 'require("its-own-peer")' },
    /installed, but its-own-peer, which it needs/,
  ],
  [
    "is for a newer runtime",
    { "index.js": "newGlobal()" },
    /failed to load: newGlobal is not defined.*runtime\.$/,
  ],
  ["lacks the entry point", { "package.json": '{ "exports": {} }' }, /too old.*Install it\.$/],
])("a peer that %s", (_, files, advice) => {
  expect(adviceOn(files)).toMatch(advice);
});

test("a peer that a bundle was built without", () => {
  const stub = Object.assign(new Error("Cannot find module 'pg'"), { code: "MODULE_NOT_FOUND" });
  expect(peerError("pg", stub, "Install it.").message).toContain("build again");
});
