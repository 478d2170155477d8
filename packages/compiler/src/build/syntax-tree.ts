import { loadCompiler, type TS, ts } from "../typescript.ts";

/** Parses a file, by its extension, and lists its nodes from the top down. */
export function parse(file: string, text: string): { tree: TS.SourceFile; nodes: TS.Node[] } {
  loadCompiler();
  const tree = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const nodes: TS.Node[] = [];
  const visit = (node: TS.Node): void => {
    nodes.push(node);
    ts.forEachChild(node, visit);
  };
  visit(tree);
  return { tree, nodes };
}
