import { MAY_NEED_SCHEMAS } from "@proviso/compiler";
import { isRecord, misconfigured } from "@proviso/core";

/** The parts of Next's config that are added to. Its own type is left out, so that any version of Next will do. */
interface NextConfig {
  serverExternalPackages?: string[];
  turbopack?: { rules?: Record<string, unknown> };
  webpack?: ((config: WebpackConfig, context: { nextRuntime?: string }) => WebpackConfig) | null;
}

interface WebpackConfig {
  module: { rules: unknown[] };
}

const SOURCES = "*.{ts,tsx,mts,cts}";

/** A Next config, or a promise or function of one, that runs the loader at the path `loader` on server code. */
export function configured(config: unknown, loader: string): unknown {
  if (typeof config === "function") return (...args: unknown[]) => configured(config(...args), loader);
  if (config instanceof Promise) return config.then((settled) => configured(settled, loader));
  if (!isRecord(config))
    throw misconfigured("withProviso takes a Next.js config, or a function that gives one.");

  const { serverExternalPackages = [], turbopack, webpack } = config as NextConfig;
  const condition = { all: ["node", { not: "foreign" }, { content: MAY_NEED_SCHEMAS }] };
  return {
    ...config,
    // Node loads Proviso itself, so every route shares one copy, and its lazy imports stay as they are.
    serverExternalPackages: [...new Set([...serverExternalPackages, "proviso"])],
    turbopack: {
      ...turbopack,
      // Loaders run from last to first, and this one must see the file as it was written.
      rules: {
        ...turbopack?.rules,
        [SOURCES]: [turbopack?.rules?.[SOURCES] ?? [], { condition, loaders: [loader] }].flat(),
      },
    },
    webpack(given, context) {
      const own = webpack ? webpack(given, context) : given;
      if (context.nextRuntime === "nodejs")
        own.module.rules.push({ test: /\.[cm]?tsx?$/, exclude: /node_modules/, enforce: "pre", loader });
      return own;
    },
  } satisfies NextConfig;
}
