import { isSource, lowerDecorators, renameRequire, transform } from "@proviso/compiler";

/** The part of webpack's loader interface that is used. Turbopack has it too. */
interface LoaderContext {
  resourcePath: string;
  addDependency(file: string): void;
  callback(error: null, code: string, map?: object): void;
}

/** It never runs. It leads Next's file tracing to the SQLite driver. */
const TRACED = '\n;if ("__provisoTraced" in globalThis) void import("proviso/next/traced");';

/** Writes a file's schemas into it, and compiles standard decorators, which Next.js takes for experimental ones. */
export function loader(this: LoaderContext, text: string): void {
  const file = this.resourcePath;
  const watch = (dependency: string) => this.addDependency(dependency);
  const withSchemas = isSource(file) ? transform(text, file, { watch }) : undefined;
  const renamed = renameRequire(withSchemas ?? text, file);
  const lowered = withSchemas === undefined ? undefined : lowerDecorators(renamed, file);
  const code = lowered?.code ?? renamed;
  const map = lowered?.map && { ...JSON.parse(lowered.map), sources: [file], sourcesContent: [text] };
  this.callback(null, /\bfrom\s*["']proviso["']/.test(text) ? code + TRACED : code, map);
}
