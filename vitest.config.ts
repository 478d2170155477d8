import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("./packages", import.meta.url));

// Tests import "proviso" as users do, and get the sources.
export default defineConfig({
  resolve: {
    alias: [
      { find: /^proviso$/, replacement: `${packages}/entry/src/index.ts` },
      { find: /^proviso\/([\w-]+)$/, replacement: `${packages}/entry/src/$1.ts` },
      { find: /^@proviso\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
    ],
  },
  test: {
    include: ["packages/**/*.test.ts", "scripts/**/*.test.ts"],
    exclude: ["**/node_modules/**", "**/fixtures/**"],
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
