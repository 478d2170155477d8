// Reads a function's parameters from its JavaScript. A direct call uses this in place of the compiler, which is slow to
// load, and which plain JavaScript lacks.

/** A token, or a pair of brackets with the comma-separated items between them. */
export type Piece = string | { bracket: string; items: Piece[][] };

/** A parameter, or a part of one that is destructured. */
export interface ParameterPart {
  /** Its position in a list, or its key in an object. */
  key: string;
  /** The variable that it declares, unless it is destructured. */
  name?: string;
  parts?: ParameterPart[];
  isRest: boolean;
  /** The expression after its `=`. */
  initializer?: Piece[];
}

const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//.source;
const QUOTED = /"(?:[^"\\]|\\[\s\S])*"|'(?:[^'\\]|\\[\s\S])*'|`(?:[^`\\]|\\[\s\S])*`/.source;
const PATTERN = /(?<=[=(,:[]\s*)\/(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\\n])+\/\w*/.source;
const NUMBER = /\.?\d(?:[eE][+-]\d|[\w.])*/.source;
const NAME = /[\w$\u00a0-\uffff]+/.source;
const TOKENS = new RegExp(
  String.raw`(${COMMENT})|${QUOTED}|${PATTERN}|${NUMBER}|${NAME}|\.\.\.|=>|\?\.|\S`,
  "g",
);

/** The parameters of a function, a method or an arrow function, given its source. */
export function parametersIn(source: string): ParameterPart[] {
  const tokens = tokensOf(source);
  let previous = "";
  for (let token = tokens.next().value; token; token = tokens.next().value) {
    if (token === "(") return bindingsOf("(", itemsUntilClosed(tokens));
    if (token === "=>") return [{ key: "0", name: previous, isRest: false }];
    previous = token;
  }
  return [];
}

export function hasDefaults(bindings: readonly ParameterPart[] = []): boolean {
  return bindings.some(({ initializer, parts }) => initializer || hasDefaults(parts));
}

/** Whether `source` is the method `name` as its author wrote it, and not a wrapper that a decorator put in its place. */
export function isMethodSource(source: string, name: string): boolean {
  return /^(?:async\b\s*(?!\())?\*?\s*([^\s(]+)\s*\(/.exec(source)?.[1] === name;
}

/** The text that a token stands for, if it is a string with nothing to interpolate. */
export function textOf(token: string): string | undefined {
  if (!/^["'`]/.test(token) || (token.startsWith("`") && token.includes("${"))) return undefined;
  if (!token.includes("\\")) return token.slice(1, -1);
  try {
    return JSON.parse(token);
  } catch {
    return undefined;
  }
}

function* tokensOf(source: string): Generator<string, undefined> {
  for (const [token, comment] of source.matchAll(TOKENS)) if (!comment) yield token;
}

function itemsUntilClosed(tokens: Generator<string, undefined>): Piece[][] {
  const items: Piece[][] = [[]];
  for (let token = tokens.next().value; token && !/^[)\]}]$/.test(token); token = tokens.next().value) {
    if (token === ",") items.push([]);
    else
      items.at(-1)?.push(/^[([{]$/.test(token) ? { bracket: token, items: itemsUntilClosed(tokens) } : token);
  }
  // A comma may follow the last item.
  return items.at(-1)?.length ? items : items.slice(0, -1);
}

function bindingsOf(bracket: string, items: Piece[][]): ParameterPart[] {
  return items.flatMap((item, at) => {
    const isRest = item[0] === "...";
    const isRenamed = bracket === "{" && item[1] === ":";
    const [target, equals, ...initializer] = item.slice(isRest ? 1 : isRenamed ? 2 : 0);
    const key = bracket === "{" ? item[0] : String(at);
    // It is a hole in a list, or has a computed key.
    if (!target || typeof key !== "string") return [];
    return {
      key: textOf(key) ?? key,
      isRest,
      ...(typeof target === "string"
        ? { name: target }
        : { parts: bindingsOf(target.bracket, target.items) }),
      ...(equals === "=" && { initializer }),
    };
  });
}
