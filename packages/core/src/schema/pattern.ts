import { withinCpu } from "./time-limit.ts";

/**
 * A schema's patterns, matched in time proportional to the text. JavaScript's engine backtracks, so `^(\w+\s?)+$` can
 * take it years. Here every way through a pattern is followed at once, and the engine only tests single characters.
 */

/** Adds a part of a pattern ahead of the state `next`, and gives the state at which it starts. */
type Part = (next: State, isBackward: boolean) => State;

interface State {
  /** Takes the character at an index. A state without this takes none. */
  takes?(text: string, index: number): boolean;
  /** Must hold at an index for the way to go on. */
  holds?(scan: Scan, index: number): boolean;
  /** Empty at the end of the pattern. */
  next: State[];
  /** The step of a sweep that last reached it. */
  reached: number;
}

interface Scan {
  text: string;
  /** For each lookaround, the indexes at which it matches. */
  lookarounds: Map<State, Uint8Array>;
}

const MAX_STATES = 20_000;
const BACKTRACKING_MS = 200;
const MAX_REMEMBERED = 1000;

const TOKEN =
  /\((?:\?(?:[:=!]|<[=!]|<[^>]+>)?)?|\[(?:\\.|[^\\\]])*\]|\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|\\(?:[pPu]\{[^}]*\}|u\w{4}|x\w\w|c\w|.)|(?:[*+?]|\{[\d,]+\})\??|./gsu;
const SHORTHANDS: Record<string, string> = { "*": "0,", "+": "1,", "?": "0,1" };

/** The pattern has a backreference or a group with flags, or repeats too much to be written out. */
class NeedsBacktracking extends Error {}

const matchers = new Map<string, (text: string) => boolean | undefined>();
let step = 0;

/** Whether a pattern, read with the `u` flag, is found in a text. Undefined if that could not be told in time. */
export function matches(pattern: string, text: string): boolean | undefined {
  let matcher = matchers.get(pattern);
  if (!matcher) {
    matcher = matcherFor(pattern);
    if (matchers.size >= MAX_REMEMBERED) matchers.clear();
    matchers.set(pattern, matcher);
  }
  return matcher(text);
}

function matcherFor(pattern: string): (text: string) => boolean | undefined {
  const native = new RegExp(pattern, "u");
  try {
    const start = compile(pattern);
    return (text) => sweep(start, { text, lookarounds: new Map() }, false);
  } catch (error) {
    if (!(error instanceof NeedsBacktracking)) throw error;
    return (text) => withinCpu(BACKTRACKING_MS, () => native.test(text))?.value;
  }
}

/** The first state of a pattern that is known to be valid. */
function compile(pattern: string): State {
  const tokens = (pattern.match(TOKEN) ?? []).reverse();
  let count = 0;

  function state(next: State[], { takes, holds }: Partial<State> = {}): State {
    if (++count > MAX_STATES) throw new NeedsBacktracking();
    return { takes, holds, next, reached: 0 };
  }

  /** Reads up to the end of the group that has just been opened. */
  function group(): Part {
    let parts: Part[] = [];
    const choices = [parts];
    for (let token = tokens.pop(); token !== undefined && token !== ")"; token = tokens.pop()) {
      if (token === "|") {
        parts = [];
        choices.push(parts);
      } else parts.push(/^[*+?{]/.test(token) ? repeated(parts.pop() as Part, token) : single(token));
    }
    return (next, isBackward) =>
      state(
        choices.map((choice) =>
          (isBackward ? choice : choice.toReversed()).reduce((rest, part) => part(rest, isBackward), next),
        ),
      );
  }

  function single(token: string): Part {
    if (/^(\\[1-9k]|\(\?$)/.test(token)) throw new NeedsBacktracking();
    if (/^\(\?<?[=!]$/.test(token)) return lookaround(token, group());
    if (token.startsWith("(")) return group();
    const sticky = new RegExp(token, "uy");
    const isAt = (text: string, index: number) => {
      sticky.lastIndex = index;
      return sticky.test(text);
    };
    if (/^([$^]|\\[bB])$/.test(token))
      return (next) => state([next], { holds: ({ text }, index) => isAt(text, index) });
    const ascii: boolean[] = [];
    const takes = (text: string, index: number) => {
      const code = text.charCodeAt(index);
      if (code > 127) return isAt(text, index);
      ascii[code] ??= isAt(text, index);
      return ascii[code];
    };
    return (next) => state([next], { takes });
  }

  /** One sweep from the far side finds every index at which it holds. */
  function lookaround(token: string, inside: Part): Part {
    const isAhead = !token.includes("<");
    const start = inside(state([]), isAhead);
    const holds = (scan: Scan, index: number) => {
      let found = scan.lookarounds.get(start);
      if (!found) {
        found = new Uint8Array(scan.text.length + 1);
        sweep(start, scan, isAhead, found);
        scan.lookarounds.set(start, found);
      }
      return (found[index] === 1) === token.endsWith("=");
    };
    return (next) => state([next], { holds });
  }

  function repeated(part: Part, token: string): Part {
    const [least = "", most = least] = (SHORTHANDS[token.charAt(0)] ?? token.replace(/[{}?]/g, "")).split(
      ",",
    );
    return (next, isBackward) => {
      let start = next;
      if (most === "") {
        start = state([next]);
        start.next.push(part(start, isBackward));
      }
      for (let more = Number(most) - Number(least); more > 0; more--)
        start = state([next, part(start, isBackward)]);
      for (let left = Number(least); left > 0; left--) start = state([part(start, isBackward)]);
      return start;
    };
  }

  return group()(state([]), false);
}

/** Whether a match starts anywhere. Given `ends`, it marks there every index at which one ends instead. */
function sweep(start: State, scan: Scan, isBackward: boolean, ends?: Uint8Array): boolean {
  const { text } = scan;
  const pending: State[] = [];
  for (let index = isBackward ? text.length : 0; ; ) {
    const own = ++step;
    const waiting: State[] = [];
    for (let state: State | undefined = start; state; state = pending.pop()) {
      if (state.reached === own) continue;
      state.reached = own;
      if (state.takes) waiting.push(state);
      else if (state.next.length > 0) {
        if (state.holds?.(scan, index) ?? true) for (const next of state.next) pending.push(next);
      } else if (ends) ends[index] = 1;
      else return true;
    }
    if (index === (isBackward ? 0 : text.length)) return false;
    const width = (text.codePointAt(isBackward ? index - 2 : index) ?? 0) > 0xffff ? 2 : 1;
    for (const { takes, next } of waiting)
      if (takes?.(text, isBackward ? index - width : index)) pending.push(next[0] as State);
    index += isBackward ? -width : width;
  }
}
