import { isSource, lowerDecorators, renameRequire, transform } from "@proviso/compiler";
import { createUnplugin } from "unplugin";

const unplugin = createUnplugin((_options: undefined, { framework }) => ({
  name: "proviso",
  enforce: "pre",
  // An id with a query is not the file's code, but something that another plugin makes of it.
  transformInclude: (id) => isSource(id) && !id.startsWith("\0"),
  transform(text, id) {
    const code = transform(text, id, { watch: (file) => this.addWatchFile(file) });
    if (framework === "webpack") return { code: renameRequire(code ?? text, id), map: null };
    if (code === undefined) return undefined;
    return (framework === "vite" && lowerDecorators(code, id)) || { code, map: null };
  },
}));

/** The bundlers' own plugin types are left out, so that using one bundler needs no other's types. */
// biome-ignore lint/suspicious/noExplicitAny: each bundler's config must accept it.
type MakePlugin = () => any;

/**
 * Writes schemas into a bundle, so that it needs neither the sources nor a compiler. List it before any plugin that
 * compiles TypeScript.
 * @example plugins: [proviso.vite()]
 */
const proviso: Record<"vite" | "esbuild" | "rollup" | "webpack", MakePlugin> = {
  vite: () => unplugin.vite(undefined),
  esbuild: () => unplugin.esbuild(undefined),
  rollup: () => unplugin.rollup(undefined),
  webpack: () => unplugin.webpack(undefined),
};

export default proviso;
