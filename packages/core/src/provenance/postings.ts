/** What stands for no entry. */
export const NONE = -1;

const FIRST_CAPACITY = 16;
/** The buckets are doubled when there are this many entries for each. */
const MOST_PER_BUCKET = 8;

/**
 * A list of hashes, each with a position, that finds the entries with a given hash. An entry is known by its number.
 * It is made of typed arrays, since an object for each word of a text takes some fifty times the room of that text.
 */
export class Postings {
  length = 0;
  #hashes: Int32Array = new Int32Array(FIRST_CAPACITY);
  #positions: Int32Array = new Int32Array(FIRST_CAPACITY);
  /** For each entry, the next one in its bucket. */
  #next: Int32Array = new Int32Array(FIRST_CAPACITY);
  /** For each bucket, its first entry and its last. */
  #firsts = new Int32Array(1).fill(NONE);
  #lasts = new Int32Array(1);

  get bytes(): number {
    return 3 * this.#hashes.byteLength + 2 * this.#firsts.byteLength;
  }

  add(hash: number, position: number): void {
    if (this.length === this.#hashes.length) {
      this.#hashes = grown(this.#hashes);
      this.#positions = grown(this.#positions);
      this.#next = grown(this.#next);
    }
    if (this.length === this.#firsts.length * MOST_PER_BUCKET) {
      this.#firsts = new Int32Array(2 * this.#firsts.length).fill(NONE);
      this.#lasts = new Int32Array(this.#firsts.length);
      for (let entry = 0; entry < this.length; entry++) this.#link(entry);
    }
    this.#hashes[this.length] = hash;
    this.#positions[this.length] = position;
    this.#link(this.length++);
  }

  positionOf(entry: number): number {
    return this.#positions[entry] as number;
  }

  /** The oldest entry with this hash, or `NONE`. */
  first(hash: number): number {
    return this.#seek(hash, this.#firsts[hash & (this.#firsts.length - 1)] as number);
  }

  /** The next entry with the same hash as this one, or `NONE`. */
  after(entry: number): number {
    return this.#seek(this.#hashes[entry] as number, this.#next[entry] as number);
  }

  #seek(hash: number, from: number): number {
    let entry = from;
    while (entry !== NONE && this.#hashes[entry] !== hash) entry = this.#next[entry] as number;
    return entry;
  }

  #link(entry: number): void {
    const bucket = (this.#hashes[entry] as number) & (this.#firsts.length - 1);
    if (this.#firsts[bucket] === NONE) this.#firsts[bucket] = entry;
    else this.#next[this.#lasts[bucket] as number] = entry;
    this.#lasts[bucket] = entry;
    this.#next[entry] = NONE;
  }
}

function grown(numbers: Int32Array): Int32Array {
  const larger = new Int32Array(Math.ceil(numbers.length * 1.5));
  larger.set(numbers);
  return larger;
}
