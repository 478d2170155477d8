// The folders of core, from the ground up. Each imports only from those before it. docs/architecture.md draws them.
const LAYERS = [
  "base",
  "schema",
  "model",
  "redaction",
  "trace",
  "settings",
  "storage",
  "locks",
  "context",
  "provenance",
  "once",
  "stages",
  "stream",
  "cache",
  "retry",
  "guards",
  "contracts",
  "tools",
  "tool-call",
  "toolset",
  "step",
  "conversation",
  "journal",
  "records",
  "run",
  "calls",
];

const core = "^packages/core/src/";

module.exports = {
  forbidden: [
    { name: "no-circle", severity: "error", from: {}, to: { circular: true } },
    ...LAYERS.map((layer, at) => ({
      name: `${layer}-imports-only-from-below`,
      severity: "error",
      from: { path: `${core}${layer}/` },
      to: { path: "^packages/", pathNot: `${core}(${LAYERS.slice(0, at + 1).join("|")})/` },
    })),
    {
      name: "every-folder-of-core-is-a-layer",
      severity: "error",
      from: {},
      to: { path: `${core}[^/]+/`, pathNot: `${core}(${LAYERS.join("|")})/` },
    },
  ],
  options: {
    includeOnly: "^packages/[^/]+/src/",
    exclude: ["\\.test(-d)?\\.ts$", "/fixtures/", "/\\.proviso/"],
    // Type imports count too.
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
  },
};
