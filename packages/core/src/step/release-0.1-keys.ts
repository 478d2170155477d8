// A journal of release 0.1 has a step's key, but not the parts that the key was made from. To recognise a step after a
// deploy has added tools to it, the only way is to guess which tools are new and see whether the key then matches.

/** The most sets of tools that are tried for one step. */
const MOST_GUESSES = 3000;

/** The keys that a step would have had with fewer tools. Each is worked out once, when it is first asked for. */
export class KeysWithFewerTools {
  readonly #keys: string[] = [];
  readonly #guesses: Iterator<string[]>;

  /** @param keyWithout Gives the step's key without these tools. */
  constructor(
    toolNames: readonly string[],
    private readonly keyWithout: (added: readonly string[]) => string,
  ) {
    this.#guesses = additions(toolNames);
  }

  *[Symbol.iterator](): Generator<string> {
    yield* this.#keys;
    while (this.#keys.length < MOST_GUESSES) {
      const { done, value } = this.#guesses.next();
      if (done) return;
      const key = this.keyWithout(value);
      this.#keys.push(key);
      yield key;
    }
  }
}

/**
 * The sets of tools that a deploy may have added. Runs of adjacent tools come first, because the tools of a new service
 * are adjacent. Every other subset follows.
 */
function* additions(names: readonly string[]): Generator<string[]> {
  for (let count = 1; count <= names.length; count++)
    for (let from = 0; from + count <= names.length; from++) yield names.slice(from, from + count);
  for (let count = 2; count < names.length; count++) yield* subsets(names, count);
}

function* subsets(names: readonly string[], count: number): Generator<string[]> {
  if (count === 0) return yield [];
  for (const [at, name] of names.entries())
    for (const rest of subsets(names.slice(at + 1), count - 1)) yield [name, ...rest];
}
