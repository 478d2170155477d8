import { defineConfig } from "tsdown";
import { tsImport } from "tsx/esm/api";

// Through tsx, which follows tsconfig's paths: an install from git has no workspace links.
const compiler: typeof import("@proviso/compiler") = await tsImport(
  "./packages/compiler/src/index.ts",
  import.meta.url,
);

// It starts every chunk, since any may be the first to run.
const RUNTIME_CHECK = `if (!globalThis.process?.getBuiltinModule) throw new Error(${JSON.stringify(
  "Proviso needs Node 20.19 or later, or a runtime with Node's APIs, such as Bun or Deno. It does not run in a browser or in Next.js's edge runtime.",
)});\n`;

// One entry for each subpath export. They share chunks, so there is one copy of core.
export default defineConfig({
  entry: ["packages/entry/src/*.ts", "!**/*.test.ts"],
  platform: "node",
  target: "node20.19",
  fixedExtension: false,
  dts: true,
  copy: "packages/next/src/traced.*",
  outputOptions: {
    // Doc comments are for the declarations. In the code they would only be more to parse at each import.
    comments: { jsdoc: false },
    // Each file costs Node about a millisecond, so what `import "proviso"` needs is one. A group takes its imports with it.
    codeSplitting: {
      groups: [
        {
          name: "runtime",
          test: /packages.((core|anthropic|openai|store|reporters|entry).src.index|compiler.src.reader.type-reader)\.ts$/,
        },
      ],
    },
  },
  inputOptions: { experimental: { attachDebugInfo: "none" } },
  logLevel: "warn",
  checks: { pluginTimings: false },
  plugins: [
    {
      // The toolkit ships without its sources, so its schemas are written in, as in a user's build.
      name: "toolkit-schemas",
      transform: {
        filter: { id: /packages\/toolkit\/src\/.*(?<!\.d)\.ts$/, code: "@tool(" },
        handler: (code, id) => compiler.lowerDecorators(compiler.transform(code, id) ?? code, id),
      },
    },
    {
      // For a CommonJS program, tsx turns these files into CommonJS. An import() would then load a second copy of core.
      // No bundler follows the other branch, and in a bundle the file has another name.
      name: "one-copy-under-tsx",
      renderChunk: (code, { fileName }) =>
        fileName.endsWith(".js")
          ? code.replace(
              /\bimport\(("\.\/[^"]+")\)/g,
              (own, chunk: string) =>
                `(typeof module === "object" && module.filename?.includes("${fileName}") ? Promise.resolve(Reflect.apply(module.require, module, [${chunk}])) : ${own})`,
            )
          : null,
    },
    {
      // Node decodes a file fastest if all of it is ASCII. Raw templates in it are all patterns, which read escapes too.
      name: "ascii-runtime",
      // It must come last, since the bundler prints strings anew after rendering.
      generateBundle(_options, bundle) {
        for (const file of Object.values(bundle))
          if (file.type === "chunk" && file.name === "runtime" && file.fileName.endsWith(".js"))
            file.code = file.code.replace(
              /[^\0-\x7f]/g,
              (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
            );
      },
    },
    {
      // To import one of these, Node first loads all that its lazy exports need: a tenth of the cost of importing Proviso.
      name: "lazy-builtins",
      renderChunk: (code, { fileName }) =>
        fileName.endsWith(".js")
          ? code
              .replace(/^(#!.*\n)?/, (shebang) => shebang + RUNTIME_CHECK)
              .replace(
                /^import (\{.*\}) from ("node:(?:async_hooks|buffer|events|fs|fs\/promises|os|path|url|util)");$/gm,
                (_line, names: string, id: string) =>
                  `const ${names.replaceAll(" as ", ": ")} = process.getBuiltinModule(${id});`,
              )
          : null,
    },
  ],
});
