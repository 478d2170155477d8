import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { configured } from "@proviso/next";

/**
 * Sets a Next.js app up for Proviso: for `next dev`, for Turbopack and webpack builds, and for standalone output.
 * @example export default withProviso({ output: "standalone" });
 */
export function withProviso<Config extends object = Record<never, never>>(config?: Config): Config {
  return configured(config ?? {}, join(dirname(fileURLToPath(import.meta.url)), "next-loader.js")) as Config;
}
