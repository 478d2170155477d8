import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { anchorsOf } from "./anchors.ts";
import { codeBlocks, USER_TSCONFIG } from "./code-blocks.ts";
import { root, USER_ENV, userProject } from "./user-project.ts";

const readme = join(root, "README.md");
const docs = readdirSync(join(root, "docs"), { recursive: true }).filter((file) => file.endsWith(".md"));
const pages = [readme, ...docs.map((file) => join(root, "docs", file))];

/** Which TypeScript program checks a block. One that augments a module would change the other blocks' types. */
function programOf({ code, hasExperimentalDecorators }) {
  if (code.includes("declare module")) return "augmented";
  return hasExperimentalDecorators ? "experimental" : "standard";
}

describe("code", () => {
  const blocks = pages
    // The tutorial's blocks are the files of one project, which tutorial.test.ts builds and runs.
    .filter((page) => page !== join(root, "docs/tutorial.md"))
    .flatMap(codeBlocks)
    .filter(({ isRecipe }) => !isRecipe)
    .map((block) => {
      const isTest = block.code.includes('from "vitest"');
      const folder = join(programOf(block), block.name);
      return { ...block, isTest, folder, file: isTest && block.isRunnable ? "block.test.ts" : "block.ts" };
    });
  let project: string;

  beforeAll(() => {
    project = userProject([
      "@anthropic-ai",
      "@modelcontextprotocol",
      "@nestjs",
      "@types",
      "@ai-sdk",
      "ai",
      "rxjs",
      "class-transformer",
      "class-validator",
      "keyv",
      "vitest",
      "zod",
    ]);
    // A folder each, so that no block sees another's cache.
    for (const { folder, file, code } of blocks) {
      mkdirSync(join(project, folder), { recursive: true });
      writeFileSync(join(project, folder, file), code);
    }
    const compilerOptions = { ...JSON.parse(USER_TSCONFIG).compilerOptions, experimentalDecorators: true };
    writeFileSync(join(project, "standard/tsconfig.json"), USER_TSCONFIG);
    writeFileSync(join(project, "augmented/tsconfig.json"), USER_TSCONFIG);
    writeFileSync(join(project, "experimental/tsconfig.json"), JSON.stringify({ compilerOptions }));
  });
  afterAll(() => rmSync(project, { recursive: true, force: true }));

  function execute(folder: string, program: string, ...args: string[]) {
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [join(root, "node_modules", program), ...args],
      { cwd: join(project, folder), env: USER_ENV, encoding: "utf8", timeout: 300_000 },
    );
    return { status, stdout, output: stdout + stderr };
  }

  test("every block type-checks against the built package", { timeout: 300_000 }, () => {
    for (const folder of ["standard", "augmented", "experimental"])
      expect.soft(execute(folder, "typescript/bin/tsc")).toMatchObject({ status: 0, output: "" });
  });

  test("the README's first example prints what the README says", () => {
    const shown = /```text\n(.*?)```/s.exec(readFileSync(readme, "utf8"))?.[1];
    expect(execute(blocks[0]?.folder ?? "", "tsx/dist/cli.mjs", "block.ts")).toMatchObject({
      status: 0,
      stdout: shown,
    });
  });

  test.each(blocks.slice(1).filter(({ isRunnable }) => isRunnable))(
    "$name runs",
    ({ folder, file, isTest }) => {
      const { status, output } = isTest
        ? execute(folder, "vitest/vitest.mjs", "run", "--testTimeout=120000")
        : execute(folder, "tsx/dist/cli.mjs", file);
      expect(status, output).toBe(0);
    },
  );
});

describe("links", () => {
  const proseOf = (page) => readFileSync(page, "utf8").replace(/```.*?```/gs, "");
  const anchors = (page) => anchorsOf([...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) => title));
  const links = pages.flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
      page,
      target: path ? join(page, "..", path) : page,
      anchor,
    })),
  );

  test("each leads to a file, and to a heading in it", () => {
    expect(links.length).toBeGreaterThan(50);
    expect(
      links.filter(
        ({ target, anchor }) => !existsSync(target) || (anchor && !anchors(target).includes(anchor)),
      ),
    ).toEqual([]);
  });

  test("each works in the installed package", () => {
    const { files } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
    // npm packs these two whatever `files` says.
    const packed = [...files, "README.md", "LICENSE"];
    expect(links.filter(({ target }) => !packed.includes(relative(root, target).split(sep)[0]))).toEqual([]);
  });

  test("every page can be reached from the README", () => {
    const reached = new Set([readme]);
    for (const from of reached) for (const { page, target } of links) if (page === from) reached.add(target);
    expect(pages.filter((page) => !reached.has(page))).toEqual([]);
  });

  test("each path of the repository that a page names exists", () => {
    const named = pages.flatMap((page) =>
      [...readFileSync(page, "utf8").matchAll(/[` ]((?:examples|packages|scripts)\/[\w./-]*\w)/g)].map(
        ([, path]) => path,
      ),
    );
    expect(named.length).toBeGreaterThan(20);
    expect(named.filter((path) => !existsSync(join(root, path)))).toEqual([]);
  });
});
