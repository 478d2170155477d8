import { fileURLToPath } from "node:url";
import ts from "typescript";
import { createServer, type Plugin } from "vite";
import { onTestFinished } from "vitest";

/** Source in which each piece of prose, and the tag of a loop's items, is spelt another way. */
function reworded(source: string, file: string): string {
  const words: number[] = [];
  (function visit(node: ts.Node) {
    const isText = ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node);
    if (isText && /[a-z] | [a-z]|^[A-Z][a-z]+\.$|[a-z]:\n/.test(node.text))
      words.unshift(node.getStart() + 1);
    ts.forEachChild(node, visit);
  })(ts.createSourceFile(file, source, ts.ScriptTarget.Latest, true));
  return words
    .reduce((text, at) => `${text.slice(0, at)}~${text.slice(at)}`, source)
    .replace("answers_so_far", "earlier_items");
}

/** Gives a way to the exports of modules, by their paths from the root, on core as a later release might have it. */
export async function laterRelease(...plugins: Plugin[]) {
  const root = fileURLToPath(new URL("../../..", import.meta.url));
  const frozen = /(fingerprint|to-json)\.ts$/;
  const transform = (source: string, file: string) =>
    file.includes("/packages/core/src/") && !frozen.test(file) ? reworded(source, file) : undefined;
  const server = await createServer({
    configFile: false,
    root,
    server: { middlewareMode: true, ws: false, watch: null },
    esbuild: { target: "es2022" },
    optimizeDeps: { noDiscovery: true },
    resolve: {
      alias: [
        { find: /^proviso$/, replacement: `${root}packages/entry/src/index.ts` },
        { find: /^proviso\/(\w+)$/, replacement: `${root}packages/entry/src/$1.ts` },
        { find: /^@proviso\/(\w+)$/, replacement: `${root}packages/$1/src/index.ts` },
      ],
    },
    plugins: [{ name: "reword", enforce: "pre", transform }, ...plugins],
  });
  onTestFinished(() => server.close());
  return async (...paths: string[]) => {
    const exported = {};
    for (const path of paths) Object.assign(exported, await server.ssrLoadModule(path));
    return exported;
  };
}
