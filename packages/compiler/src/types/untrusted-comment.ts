import { type TS, ts } from "../typescript.ts";

/** The tag in any case, with common slips of spelling, or the bare word as all of a comment. Quoted, it is only prose. */
const TAG = /(?<![\w`"'])@ ?un[-_ ]?t(?:ru|ur|r|u)(?:st|s|t)\w{0,3}\b|^\/[/*]+\s*untrusted\W*$/i;

const mayHaveTag = new WeakMap<TS.SourceFile, boolean>();

/**
 * Whether any comment about a declaration has `@untrusted`, whatever its style and wherever it stands. Other tags count
 * only in the doc comment, but to miss this one would leave someone else's text trusted.
 */
export function hasUntrustedComment(node: TS.Node): boolean {
  const source = node.pos < 0 ? undefined : node.getSourceFile();
  if (!source) return false;
  if (!mayHaveTag.has(source)) mayHaveTag.set(source, /@ ?un[-_ ]?t[ru]|untrusted/i.test(source.text));
  if (!mayHaveTag.get(source)) return false;
  const { text } = source;
  const comments = [...before(node, text), ...inside(node, text), ...after(node, text)];
  // Above a type or a method, a sentence such as "the body is @untrusted" is about a part of it.
  const isField =
    ts.isPropertySignature(node) ||
    ts.isPropertyDeclaration(node) ||
    ts.isPropertyAssignment(node) ||
    ts.isParameter(node);
  return comments.some(({ pos, end }) => {
    const comment = text.slice(pos, end);
    const tag = TAG.exec(comment);
    return tag !== null && (isField || /(^|\n)[\s/*]*$/.test(comment.slice(0, tag.index)));
  });
}

function commentsAt(text: string, position: number): TS.CommentRange[] {
  return [
    ...(ts.getTrailingCommentRanges(text, position) ?? []),
    ...(ts.getLeadingCommentRanges(text, position) ?? []),
  ];
}

function before(node: TS.Node, text: string): TS.CommentRange[] {
  const opensList = /[{(]/.test(text[node.pos - 1] ?? "");
  // One that ends the previous member's line is about that member.
  const sameLine = ts
    .getTrailingCommentRanges(text, node.pos)
    ?.filter(({ end }) => opensList || !text.slice(end, node.getStart()).includes("\n"));
  return [...(sameLine ?? []), ...(ts.getLeadingCommentRanges(text, node.pos) ?? [])];
}

/** The comments among its decorators, and before or after its name and its type. */
function inside(node: TS.Node, text: string): TS.CommentRange[] {
  const { name, type, initializer } = node as Partial<TS.PropertyDeclaration>;
  const modifiers = ts.canHaveModifiers(node) ? (node.modifiers ?? []) : [];
  return [...modifiers, name, type, initializer]
    .flatMap((part) => (part ? [part.pos, part.end] : []))
    .filter((position) => node.pos < position && position < node.end)
    .flatMap((position) => commentsAt(text, position));
}

/** The comments that end its line and, if no member follows it, those on the lines below. */
function after(node: TS.Node, text: string): TS.CommentRange[] {
  const end = node.end + (/^[ \t]*,/.exec(text.slice(node.end, node.end + 20))?.[0].length ?? 0);
  const comments = commentsAt(text, end);
  const rest = text.slice(Math.max(end, ...comments.map((comment) => comment.end)));
  if (/^\s*[})]/.test(rest)) return comments;
  return /^[ \t]*(\r?\n|$)/.test(text.slice(ts.getTrailingCommentRanges(text, end)?.at(-1)?.end ?? end))
    ? (ts.getTrailingCommentRanges(text, end) ?? [])
    : commentsAt(text, node.end).filter((comment) => /^\s*,/.test(text.slice(comment.end)));
}
