/**
 * A regular expression that is made at first use. Classes such as `\p{L}` take a millisecond to build, and a literal
 * has them built as soon as its file is parsed.
 */
export function lazyPattern(source: string, flags: string): () => RegExp {
  let pattern: RegExp | undefined;
  return () => {
    pattern ??= new RegExp(source, flags);
    return pattern;
  };
}
