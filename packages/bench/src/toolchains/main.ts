// Runs one service under every supported toolchain. An argument, such as "Jest|webpack", picks rows by name.
// With --keep <folder>, the installs are made there and used again by the next run.
import { chmodSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { repository } from "../schemas/project.ts";
import { runMatrix } from "./matrix.ts";

const { values, positionals } = parseArgs({ options: { keep: { type: "string" } }, allowPositionals: true });
if (!existsSync(join(repository, "dist", "index.js")))
  throw new Error("Build the package first: npm run build.");

if (values.keep) mkdirSync(values.keep, { recursive: true });
const root = realpathSync(values.keep ?? mkdtempSync(join(tmpdir(), "proviso-toolchains-")));
// One row runs as another user.
chmodSync(root, 0o755);
try {
  const { ran, failed } = await runMatrix(root, new RegExp(positionals[0] ?? "", "i"));
  console.log(`${ran - failed} of ${ran} toolchains pass`);
  process.exitCode = failed > 0 || ran === 0 ? 1 : 0;
} finally {
  if (!values.keep) rmSync(root, { recursive: true, force: true });
}
