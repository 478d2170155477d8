import { hashOf } from "./hash.ts";
import { NONE, Postings } from "./postings.ts";
import { type Token, TokenReader, tokensOf } from "./tokens.ts";
import { wholeToken } from "./values.ts";

/** What a text's items in `#texts`, `#sources` and `#firstEntries` take, with room for a number that was made a string. */
const TEXT_BYTES = 64;

/**
 * Finds the texts that have a whole value in them. A search looks only at the places that have the value's rarest word.
 * Of a word, only its hash and its position are kept, and the text is read again at each place that is looked at.
 */
export class TextIndex<Source> {
  readonly #texts: string[] = [];
  readonly #sources: Source[] = [];
  /**
   * For each text that has been read, the number of its first entry in `#words`. The rest are read at the next search,
   * since untrusted text is the bulk of a transcript, and is searched only for a value that has failed.
   */
  readonly #firstEntries: number[] = [];
  #words: Postings | undefined;

  /** What it takes besides the characters of its texts. */
  get bytes(): number {
    return this.#texts.length * TEXT_BYTES + (this.#words?.bytes ?? 0);
  }

  add(text: string, source: Source): void {
    this.#texts.push(text);
    this.#sources.push(source);
  }

  /** The source of each text that has the value, oldest first. */
  *find(value: string): Generator<Source> {
    const tokens = tokensOf(value);
    if (tokens.length === 0 || this.#texts.length === 0) return;
    const words = this.#readNewTexts();
    const rarest = rarestOf(tokens, words);
    const { key } = tokens[rarest] as Token;
    const whole = wholeToken(value);
    for (let entry = words.first(hashOf(key)); entry !== NONE; entry = words.after(entry)) {
      const at = this.#textOf(entry);
      const text = this.#texts[at] as string;
      const start = positionBefore(entry, rarest, this.#firstEntries[at] as number, words);
      const found = start === undefined ? [] : tokensAt(text, start, tokens.length);
      const word = found[rarest];
      // Another word may have the same hash.
      if (!word || (word.key !== key && withoutNextSentence(word, text) !== key)) continue;
      const hasSpellings = whole && (whole.kind !== "word" || word.kind === "account");
      if (hasSpellings || isWritten(value, tokens, text, found)) yield this.#sources[at] as Source;
    }
  }

  #readNewTexts(): Postings {
    this.#words ??= new Postings();
    const words = this.#words;
    for (const text of this.#texts.slice(this.#firstEntries.length)) {
      this.#firstEntries.push(words.length);
      const reader = new TokenReader(text);
      for (let token = reader.next(); token; token = reader.next()) {
        words.add(hashOf(token.key), reader.foundAt);
        const shorter = withoutNextSentence(token, text);
        if (shorter !== undefined) words.add(hashOf(shorter), reader.foundAt);
      }
    }
    return words;
  }

  /** The number of the text that an entry is in: the last whose first entry is not after it. */
  #textOf(entry: number): number {
    let [low, high] = [0, this.#firstEntries.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.#firstEntries[middle] as number) <= entry) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

/** Which of some tokens has the fewest entries. They are counted side by side, so that a common word costs no more. */
function rarestOf(tokens: readonly Token[], words: Postings): number {
  if (tokens.length === 1) return 0;
  let entries = tokens.map(({ key }) => words.first(hashOf(key)));
  while (!entries.includes(NONE)) entries = entries.map((entry) => words.after(entry));
  return entries.indexOf(NONE);
}

/** The position of the token that is `count` tokens before an entry's, in the text whose first entry is `first`. */
function positionBefore(entry: number, count: number, first: number, words: Postings): number | undefined {
  let at = entry;
  for (let left = count; left > 0; ) {
    if (--at < first) return undefined;
    // A token that has two keys has two entries, with one position.
    if (words.positionOf(at) !== words.positionOf(at + 1)) left--;
  }
  return words.positionOf(at);
}

function tokensAt(text: string, position: number, most: number): Token[] {
  const tokens: Token[] = [];
  const reader = new TokenReader(text, position);
  while (tokens.length < most) {
    const token = reader.next();
    if (!token) break;
    tokens.push(token);
  }
  return tokens;
}

/** In "see www.example.com.They say", a space has been left out. This gives the key that the link would have had. */
function withoutNextSentence({ kind, key, start, end }: Token, text: string): string | undefined {
  const isRunOn =
    kind !== "word" && /\.[a-z]{2,}\.[A-Z][a-z]{2,}$/.test(text.slice(Math.max(start, end - 40), end));
  return isRunOn ? key.slice(0, key.lastIndexOf(".")) : undefined;
}

/** Whether a text has just this value at these tokens. Case matters, as in a password or an id, but not in a plain name. */
function isWritten(value: string, tokens: Token[], text: string, found: Token[]): boolean {
  const [first, last] = [found[0], found.at(-1)];
  if (!first || !last || found.length !== tokens.length) return false;
  const [before, after] = [tokens[0]?.start ?? 0, value.length - (tokens.at(-1)?.end ?? 0)];
  const written = text.slice(Math.max(0, first.start - before), last.end + after);
  const plain = (each: string) => each.replace(/\s+/g, " ");
  return /^[A-Za-z ]+$/.test(value)
    ? /^[A-Za-z\s]+$/.test(written) && plain(written).toLowerCase() === plain(value).toLowerCase()
    : plain(written) === plain(value);
}
