import { defineConfig } from "vitest/config";

// No aliases: the examples run on the built package.
export default defineConfig({ test: { testTimeout: 60_000 } });
