import { type TS, ts } from "../typescript.ts";
import type { Dependencies } from "./dependencies.ts";
import type { Tracked } from "./session.ts";

/** The compiler keeps why each file is in a program, though its public types leave that out. */
interface Explained {
  getFileIncludeReasons(): Map<string, { kind: number; file?: string; index?: number }[]>;
}

/** Gives the program that some roots would make alone, if it can. */
export type Cutter = (roots: string[]) => Tracked<TS.Program> | undefined;

/**
 * Cuts programs out of one that holds their roots. Making a program walks every import again, which for a whole
 * project's services costs as much as parsing it.
 */
export function cutterOf({ value: whole, dependencies }: Tracked<TS.Program>): Cutter {
  const { FileIncludeKind: Kind } = ts as unknown as { FileIncludeKind: Record<string, number> };
  const brings = new Map<
    TS.SourceFile | undefined,
    { source: TS.SourceFile; kind: number; index: number }[]
  >();
  const libraries = new Set<TS.SourceFile>();
  for (const [path, reasons] of (whole as unknown as Explained).getFileIncludeReasons()) {
    const source = whole.getSourceFileByPath(path as TS.Path);
    for (const { kind, file, index = 0 } of reasons) {
      if (!source || kind === Kind.RootFile) continue;
      if (kind === Kind.LibFile || kind === Kind.LibReferenceDirective) libraries.add(source);
      // What no file brings in, such as the language's own types, is in every part.
      const from = file === undefined ? undefined : whole.getSourceFileByPath(file as TS.Path);
      const link = { source, kind, index };
      brings.get(from)?.push(link) ?? brings.set(from, [link]);
    }
  }
  // Declarations merge in the order of their files, so a part has the order in which the compiler would load it.
  const turn = (kind: number) => [Kind.ReferenceFile, Kind.TypeReferenceDirective, Kind.Import].indexOf(kind);
  for (const links of brings.values()) links.sort((a, b) => turn(a.kind) - turn(b.kind) || a.index - b.index);
  const others = Object.entries(dependencies).filter(([file]) => !whole.getSourceFile(file));

  return (roots) => {
    const starts = roots.map((root) => whole.getSourceFile(root));
    if (!starts[0]) return undefined;
    const reached = new Set<TS.SourceFile | undefined>();
    const loaded: TS.SourceFile[] = [];
    const visit = (source: TS.SourceFile | undefined): void => {
      if (reached.has(source)) return;
      reached.add(source);
      for (const link of brings.get(source) ?? []) visit(link.source);
      if (source && !libraries.has(source)) loaded.push(source);
    };
    for (const source of [...starts, undefined]) visit(source);
    const sources = [
      ...whole.getSourceFiles().filter((each) => libraries.has(each) && reached.has(each)),
      ...loaded,
    ];
    const read: Dependencies = Object.fromEntries(others);
    for (const { fileName } of sources) if (dependencies[fileName]) read[fileName] = dependencies[fileName];
    return { value: { ...whole, getSourceFiles: () => sources }, dependencies: read };
  };
}
