import { sha256 } from "../schema/fingerprint.ts";

const BITS = 2 ** 14;
const HASHES = 4;

/**
 * A Bloom filter of request keys, which shows that a key is new without reading all the old keys. Its size is fixed:
 * with 2,000 keys in it, about one new key in fifty is a false match. It is stored, so its layout must not change.
 */
export class KeyFilter {
  readonly #bytes: Buffer;

  constructor(saved: string | undefined) {
    this.#bytes = saved ? Buffer.from(saved, "base64") : Buffer.alloc(BITS / 8);
  }

  add(key: string): void {
    for (const bit of bitsOf(key)) this.#bytes.writeUInt8(this.#byteOf(bit) | (1 << (bit % 8)), bit >> 3);
  }

  mayHave(key: string): boolean {
    return bitsOf(key).every((bit) => this.#byteOf(bit) & (1 << (bit % 8)));
  }

  /** The filter as base64, or `undefined` if it is empty. */
  save(): string | undefined {
    return this.#bytes.some(Boolean) ? this.#bytes.toString("base64") : undefined;
  }

  #byteOf(bit: number): number {
    return this.#bytes.readUInt8(bit >> 3);
  }
}

function bitsOf(key: string): number[] {
  const hash = sha256(key);
  return Array.from(
    { length: HASHES },
    (_, at) => Number.parseInt(hash.slice(at * 4, at * 4 + 4), 16) % BITS,
  );
}
