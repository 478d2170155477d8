import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const require = createRequire(import.meta.url);

/** Dependencies with no CommonJS build. They are written into the file that imports them, so no config must name them. */
const ESM_ONLY = ["devalue"];

/** The part of esbuild that is used. */
interface Esbuild {
  buildSync(options: object): { outputFiles: [{ text: string }] };
}

function toCommonJs(source: string, file: string): string {
  // esbuild is tsx's dependency, so it is looked for from there.
  const esbuild: Esbuild = createRequire(require.resolve("tsx/package.json"))("esbuild");
  // Only Jest's own createRequire gives the classes that a test has loaded, and older Jests give Node's here.
  const contents = source.replaceAll(
    'process.getBuiltinModule("node:module")',
    'module.require("node:module")',
  );
  return esbuild.buildSync({
    stdin: { contents, resolveDir: dirname(file) },
    outfile: file,
    write: false,
    format: "cjs",
    platform: "node",
    bundle: true,
    packages: "external",
    external: [join(dirname(file), "*")],
    alias: Object.fromEntries(ESM_ONLY.map((name) => [name, require.resolve(name)])),
    define: { "import.meta.url": JSON.stringify(pathToFileURL(file).href) },
    // Jest runs import() only under a flag, so each becomes a require.
    supported: { "dynamic-import": false },
    banner: { js: '"use strict";' },
    logLevel: "error",
  }).outputFiles[0].text;
}

/** A Jest transformer that turns Proviso's own files into CommonJS, for a project whose tests are CommonJS. */
const transformer = {
  process: (source: string, file: string): { code: string } => ({ code: toCommonJs(source, file) }),
  getCacheKey(source: string, file: string): string {
    const own = readFileSync(fileURLToPath(import.meta.url), "utf8");
    return createHash("sha256")
      .update(JSON.stringify([source, file, own]))
      .digest("hex");
  },
};

export default transformer;
