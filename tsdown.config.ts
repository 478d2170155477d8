import { defineConfig } from "tsdown";

// One entry for each subpath export. They share chunks, so there is one copy of core.
export default defineConfig({
  entry: ["packages/entry/src/*.ts", "!**/*.test.ts"],
  platform: "node",
  target: "node20.19",
  fixedExtension: false,
  dts: true,
  logLevel: "warn",
  checks: { pluginTimings: false },
});
