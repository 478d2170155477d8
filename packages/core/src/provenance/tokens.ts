import { lazyPattern } from "../base/lazy-pattern.ts";

/** One whole value in a text: a word, a number, an address, a link or an account. */
export interface Token {
  kind: "word" | "address" | "link" | "account";
  /** The same for each obvious spelling of it. Only ASCII letters are folded, so a look-alike has a key of its own. */
  key: string;
  start: number;
  end: number;
}

/** Scripts that put no space between words. Each of their characters stands alone, so an address among them is whole. */
const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Hangul}]`;
/** Invisible characters count as letters, so that one cannot hide in a value or split it. */
const LETTER = String.raw`(?:(?!${UNSPACED})[\p{L}\p{M}\p{N}\p{Cf}])`;
const ALONE = String.raw`(?![\p{L}\p{N}@]|[.-][\p{L}\p{N}])`;
/** A pattern keeps a note for each repeat, and throws after some millions. So a long value is matched in pieces. */
const PIECE = 4096;
/** What a link runs on to, short of the middle of a Markdown one. */
const LINK_TAIL = String.raw`(?:(?!\]\()[^\s<>"${"`"}，。、]){0,${PIECE}}`;
/** Letters, and the marks that may be inside a value. */
const RUN = String.raw`(?:${LETTER}|[.@+%'’_/\\~-]|(?<=\d)[,:](?=\d)|[。．｡](?=[A-Za-z])){1,${PIECE}}`;

// Each alternative has bounded repeats or cannot fail once it has begun, so a scan takes time in proportion to its text.
const TOKEN = [
  // After a scheme, a host may be in any script, in brackets or percent-encoded.
  String.raw`(?<link>(?:[A-Za-z][A-Za-z0-9+]{0,15}://[\p{L}\p{N}\p{Cf}\[%]|//(?:${LETTER}|[\[%]))${LINK_TAIL})`,
  String.raw`(?<iban>[A-Za-z]{2}\d\d[ -][A-Za-z0-9]{4}(?:[ -](?=[A-Za-z]{0,3}\d)[A-Za-z0-9]{4}){1,6}(?:[ -](?=[A-Za-z]{0,2}\d)[A-Za-z0-9]{1,3})?${ALONE})`,
  String.raw`(?<digits>(?:\+\d(?:[ .()-]{0,2}\d){6,14}|\d{4}(?:[ -]\d{4}){2,4}|(?:\(\d{3}\) ?|\d{3}[ .-])\d{3}[ .-]\d{4})${ALONE})`,
  `(?<run>${RUN})`,
  UNSPACED,
].join("|");
const SCANNER = lazyPattern(TOKEN, "gu");
const REST_OF_LINK = new RegExp(LINK_TAIL, "uy");
const REST_OF_RUN = lazyPattern(RUN, "uy");
/** Most of a text is such words, which this finds several times faster than `SCANNER` does. */
const PLAIN_WORD = /[A-Za-z]+(?=[ \n]|$)/y;
const HOST = lazyPattern(String.raw`^(?:[^./\\@。．｡]+[.。．｡])+(?:\p{L}[^./\\@。．｡]+|\d+)\.?$`, "u");
const IPV4 = /^\d+\.\d+\.\d+\.\d+$/;

const fold = (text: string) =>
  /[\u0080-\uffff]/.test(text)
    ? text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())
    : text.toLowerCase();

/** Reads the values in a text one at a time, so that those of a long text are never all in memory. */
export class TokenReader {
  /** Where the scan found the last token. A reader that starts there gives that token first. */
  foundAt = 0;

  constructor(
    private readonly text: string,
    private position = 0,
  ) {}

  next(): Token | undefined {
    while (this.position < this.text.length) {
      const token = this.#plainWord() ?? this.#scan();
      if (token) return token;
    }
    return undefined;
  }

  #plainWord(): Token | undefined {
    const { text } = this;
    const gap = text[this.position];
    const start = gap === " " || gap === "\n" ? this.position + 1 : this.position;
    PLAIN_WORD.lastIndex = start;
    if (!PLAIN_WORD.test(text)) return undefined;
    const end = PLAIN_WORD.lastIndex;
    this.foundAt = start;
    this.position = end;
    return { kind: "word", key: text.slice(start, end).toLowerCase(), start, end };
  }

  /** Moves past the next match, which may be marks alone and have no value in it. */
  #scan(): Token | undefined {
    const { text } = this;
    const scanner = SCANNER();
    scanner.lastIndex = this.position;
    const match = scanner.exec(text);
    this.position = match ? scanner.lastIndex : text.length;
    if (!match) return undefined;
    const { link, iban, digits, run } = match.groups ?? {};
    const start = match.index;
    if (match[0].length >= PIECE)
      this.position = endOf(link ? REST_OF_LINK : REST_OF_RUN(), text, this.position);
    const end = this.position;
    this.foundAt = start;
    if (link) return linkAt(text, start, end);
    if (iban ?? digits) return { kind: "account", key: fold(match[0]).replace(/[^\w+]/g, ""), start, end };
    if (!run) return { kind: "word", key: match[0], start, end };
    const token = inRun(text, start, end);
    this.position = Math.max(end, token?.end ?? 0);
    return token;
  }
}

/** The values in a text, in order. */
export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  const reader = new TokenReader(text);
  for (let token = reader.next(); token; token = reader.next()) tokens.push(token);
  return tokens;
}

/** Where a sticky pattern ends, if it is matched from `from` for as long as it takes more text. */
function endOf(piece: RegExp, text: string, from: number): number {
  let end = from;
  piece.lastIndex = from;
  while (piece.test(text) && piece.lastIndex > end) end = piece.lastIndex;
  return end;
}

/** The value in a run of letters and of the marks that may be inside one. */
function inRun(text: string, from: number, to: number): Token | undefined {
  let [start, end] = [from, to];
  while (start < end && ".@'’_-\\".includes(text.charAt(start))) start++;
  while (end > start && ".@'’_-\\".includes(text.charAt(end - 1))) end--;
  if (end - start > 2 && /['’]s/.test(text.slice(end - 2, end))) end -= 2;
  if (start === end) return undefined;
  const word = text.slice(start, end);
  const [first = ""] = word.split(/[/\\:]/, 1);
  if (isHost(first)) {
    const goesOn = first !== word || /^(?:[?#]\S|:\d)/.test(text.slice(to, to + 2));
    return linkAt(text, start, goesOn ? endOf(REST_OF_LINK, text, to) : end);
  }
  const kind = word.includes("@")
    ? "address"
    : /^[a-z]{2}\d\d[a-z\d]{10,30}$/i.test(word)
      ? "account"
      : "word";
  return { kind, key: fold(word), start, end };
}

export function isHost(text: string): boolean {
  return text.length < 256 && HOST().test(text) && (!/\.\d+\.?$/.test(text) || IPV4.test(text));
}

const OPENERS: Record<string, string> = { ")": "(", "]": "[", "}": "{" };

function linkAt(text: string, start: number, to: number): Token {
  const whole = text.slice(start, to);
  const unmatched = new Map(
    Object.entries(OPENERS).map(([close, open]) => [
      close,
      whole.split(close).length - whole.split(open).length,
    ]),
  );
  let end = to;
  // What ends the sentence, or closes a bracket around the link, is not a part of it.
  for (let last = text.charAt(end - 1); end > start; last = text.charAt(--end - 1)) {
    const extra = unmatched.get(last) ?? 0;
    if (extra > 0) unmatched.set(last, extra - 1);
    else if (!".,;:!?'’”*".includes(last)) break;
  }
  const [, scheme = "", host = "", rest = ""] =
    /^(?:(?:([^:/]+):)?\/\/)?([^/?#]*)(.*)$/s.exec(text.slice(start, end)) ?? [];
  const other = /^(https?)?$/i.test(scheme) ? "" : `${fold(scheme)}://`;
  const key = other + fold(host).replace(/^www\.(?=.*\.)|:(?:80|443)$/g, "") + rest.replace(/\/(?=$)/, "");
  return { kind: "link", key, start, end };
}
