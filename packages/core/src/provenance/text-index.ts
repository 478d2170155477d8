import { type Token, tokensOf } from "./tokens.ts";
import { wholeToken } from "./values.ts";

/** A text that has been indexed. */
interface Entry<Source> {
  text: string;
  tokens: Token[];
  source: Source;
}

/** Finds the texts that have a whole value in them. A search looks only at those that have the value's rarest word. */
export class TextIndex<Source> {
  readonly #places = new Map<string, { entry: Entry<Source>; at: number }[]>();

  /** Untrusted text is the bulk of a transcript, and is searched only for a value that has failed. */
  readonly #unread: [text: string, source: Source][] = [];

  add(text: string, source: Source): void {
    this.#unread.push([text, source]);
  }

  #index(text: string, source: Source): void {
    const entry = { text, tokens: tokensOf(text), source };
    for (const [at, token] of entry.tokens.entries()) {
      for (const key of [token.key, ...withoutNextSentence(token, text)]) {
        const places = this.#places.get(key);
        if (places) places.push({ entry, at });
        else this.#places.set(key, [{ entry, at }]);
      }
    }
  }

  /** The source of each text that has the value, oldest first. */
  *find(value: string): Generator<Source> {
    for (const [text, source] of this.#unread.splice(0)) this.#index(text, source);
    const tokens = tokensOf(value);
    const lists = tokens.map(({ key }) => this.#places.get(key) ?? []);
    const rarest = lists.reduce(
      (best, list, at) => (list.length < (lists[best]?.length ?? 0) ? at : best),
      0,
    );
    const whole = wholeToken(value);
    for (const { entry, at } of lists[rarest] ?? []) {
      const found = entry.tokens.slice(Math.max(0, at - rarest), at - rarest + tokens.length);
      const hasSpellings = whole && (whole.kind !== "word" || found[0]?.kind === "account");
      if (hasSpellings || isWritten(value, tokens, entry.text, found)) yield entry.source;
    }
  }
}

/** In "see www.example.com.They say", a space has been left out. */
function withoutNextSentence({ kind, key, start, end }: Token, text: string): string[] {
  const isRunOn =
    kind !== "word" && /\.[a-z]{2,}\.[A-Z][a-z]{2,}$/.test(text.slice(Math.max(start, end - 40), end));
  return isRunOn ? [key.slice(0, key.lastIndexOf("."))] : [];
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
