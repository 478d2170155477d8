import { type TS, ts } from "../typescript.ts";
import type { Dependencies } from "./dependencies.ts";
import type { Tracked } from "./session.ts";

/** The compiler keeps why each file is in a program, though its public types leave that out. */
interface Explained {
  getFileIncludeReasons(): Map<string, { kind: number; file?: string }[]>;
}

/**
 * Gives a function from some roots to the program that they would make alone, cut out of a program that holds them.
 * Making a program walks every import again, which for a whole project's services costs as much as parsing it.
 */
export function partsOf({
  value: whole,
  dependencies,
}: Tracked<TS.Program>): (roots: string[]) => Tracked<TS.Program> {
  const { FileIncludeKind } = ts as unknown as { FileIncludeKind: { RootFile: number } };
  const brings = new Map<TS.SourceFile | undefined, TS.SourceFile[]>();
  for (const [path, reasons] of (whole as unknown as Explained).getFileIncludeReasons()) {
    const source = whole.getSourceFileByPath(path as TS.Path);
    for (const { kind, file } of reasons) {
      if (!source || kind === FileIncludeKind.RootFile) continue;
      // What no file brings in, such as the language's own types, is in every part.
      const from = file === undefined ? undefined : whole.getSourceFileByPath(file as TS.Path);
      brings.get(from)?.push(source) ?? brings.set(from, [source]);
    }
  }
  const others = Object.entries(dependencies).filter(([file]) => !whole.getSourceFile(file));

  return (roots) => {
    const reached = new Set([undefined, ...roots.map((root) => whole.getSourceFile(root))]);
    // A set's iterator also meets what is added on the way.
    for (const source of reached) for (const next of brings.get(source) ?? []) reached.add(next);
    const sources = whole.getSourceFiles().filter((source) => reached.has(source));
    const read: Dependencies = Object.fromEntries(others);
    for (const { fileName } of sources) if (dependencies[fileName]) read[fileName] = dependencies[fileName];
    return { value: { ...whole, getSourceFiles: () => sources }, dependencies: read };
  };
}
