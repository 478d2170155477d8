import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { codeBlocks, USER_TSCONFIG } from "./code-blocks.ts";

const root = fileURLToPath(new URL("..", import.meta.url));
const readme = join(root, "README.md");
const docs = readdirSync(join(root, "docs")).filter((file) => file.endsWith(".md"));
const pages = [readme, ...docs.map((file) => join(root, "docs", file))];
const blocks = pages
  // The tutorial's blocks are the files of one project, which tutorial.test.ts builds and runs.
  .filter((page) => page !== join(root, "docs/tutorial.md"))
  .flatMap(codeBlocks)
  .filter(({ isRecipe }) => !isRecipe)
  .map((block) => {
    const isTest = block.code.includes('from "vitest"');
    return { ...block, isTest, file: isTest && block.isRunnable ? "block.test.ts" : "block.ts" };
  });
const project = mkdtempSync(join(tmpdir(), "proviso-docs-"));

beforeAll(() => {
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  writeFileSync(join(project, "tsconfig.json"), USER_TSCONFIG);
  mkdirSync(join(project, "node_modules"));
  symlinkSync(root, join(project, "node_modules/proviso"), "junction");
  for (const name of [
    "@anthropic-ai",
    "@modelcontextprotocol",
    "@types",
    "@ai-sdk",
    "ai",
    "keyv",
    "vitest",
    "zod",
  ]) {
    symlinkSync(join(root, "node_modules", name), join(project, "node_modules", name), "junction");
  }
  // A folder each, so that no block sees another's cache.
  for (const { name, file, code } of blocks) {
    mkdirSync(join(project, name));
    writeFileSync(join(project, name, file), code);
  }
});
afterAll(() => rmSync(project, { recursive: true, force: true }));

function execute(folder: string, program: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [join(root, "node_modules", program), ...args],
    {
      cwd: join(project, folder),
      env: { ...process.env, ANTHROPIC_API_KEY: "", PROVISO_MODEL: undefined, FORCE_COLOR: "0" },
      encoding: "utf8",
      timeout: 55_000,
    },
  );
  return { status, stdout, output: stdout + stderr };
}

test("every block type-checks against the built package", () => {
  expect(execute(".", "typescript/bin/tsc")).toMatchObject({ status: 0, output: "" });
});

test("the README's first example prints what the README says", () => {
  const shown = /```text\n(.*?)```/s.exec(readFileSync(readme, "utf8"))?.[1];
  expect(execute(blocks[0]?.name ?? "", "tsx/dist/cli.mjs", "block.ts")).toMatchObject({
    status: 0,
    stdout: shown,
  });
});

test.each(blocks.slice(1).filter(({ isRunnable }) => isRunnable))("$name runs", ({ name, file, isTest }) => {
  const { status, output } = isTest
    ? execute(name, "vitest/vitest.mjs", "run")
    : execute(name, "tsx/dist/cli.mjs", file);
  expect(status, output).toBe(0);
});

test("every link between the pages leads to a file, and to a heading in it", () => {
  const anchors = (file) =>
    [...readFileSync(file, "utf8").matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const links = pages.flatMap((page) =>
    [
      ...readFileSync(page, "utf8")
        .replace(/```.*?```/gs, "")
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
    ].map(([, path, anchor]) => ({
      page,
      target: path ? join(page, "..", path) : page,
      anchor,
    })),
  );
  expect(links.length).toBeGreaterThan(50);
  expect(
    links.filter(
      ({ target, anchor }) => !existsSync(target) || (anchor && !anchors(target).includes(anchor)),
    ),
  ).toEqual([]);
});
