import { sep } from "node:path";
import { projectOf } from "../project/tsconfig.ts";
import { loadCompiler, ts } from "../typescript.ts";

/** Compiles standard decorators away, since Vite 8 passes them on to runtimes that cannot parse them. */
export function lowerDecorators(code: string, file: string): { code: string; map?: string } | undefined {
  if (!code.includes("@")) return undefined;
  loadCompiler();
  const { options } = projectOf(file.replaceAll(sep, "/"), {});
  if (options.experimentalDecorators) return undefined;
  const { outputText, sourceMapText } = ts.transpileModule(code, {
    fileName: file,
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      jsx: ts.JsxEmit.Preserve,
      useDefineForClassFields: options.useDefineForClassFields,
      verbatimModuleSyntax: options.verbatimModuleSyntax,
      sourceMap: true,
    },
  });
  return { code: outputText.replace(/\/\/# sourceMappingURL=.*\s*$/, ""), map: sourceMapText };
}
