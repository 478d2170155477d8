import { hashOf, mixed } from "./hash.ts";

/** The bytes of each layer. A session that has stored few words needs only the first. */
const LAYER_BYTES = [2 ** 7, 2 ** 10, 2 ** 13, 2 ** 16, 2 ** 19, 2 ** 22];
const BYTES_PER_WORD = 8;
const BITS_SET_PER_WORD = 16;

/**
 * A Bloom filter of words, which grows by layers to under 5 MB. It has every word that was added, whatever happens. It
 * wrongly has under one other word in a million up to a million words, and more of them past that or once it is halved.
 */
export class WordFilter {
  readonly #layers: Uint8Array[] = [];
  #wordsInLast = 0;

  get bytes(): number {
    return this.#layers.reduce((sum, layer) => sum + layer.length, 0);
  }

  add(word: string): void {
    const bits = bitsOf(word);
    if (this.#hasBits(bits)) return;
    const layer = this.#layerWithRoom();
    for (const bit of bits) setBit(layer, bit);
    this.#wordsInLast++;
  }

  mayHave(word: string): boolean {
    return this.#layers.length > 0 && this.#hasBits(bitsOf(word));
  }

  /** Folds the largest layer onto its first half. A bit's place is taken modulo the length, so every word is still found. */
  halve(): void {
    const lengths = this.#layers.map(({ length }) => length);
    const at = lengths.indexOf(Math.max(...lengths));
    const layer = this.#layers[at];
    if (!layer || layer.length === 1) return;
    const half = layer.length / 2;
    this.#layers[at] = layer.subarray(0, half).map((byte, place) => byte | (layer[half + place] as number));
  }

  #hasBits(bits: readonly number[]): boolean {
    return this.#layers.some((layer) => bits.every((bit) => hasBit(layer, bit)));
  }

  #layerWithRoom(): Uint8Array {
    const last = this.#layers.at(-1);
    const next = LAYER_BYTES[this.#layers.length];
    if (last && (next === undefined || this.#wordsInLast * BYTES_PER_WORD < last.length)) return last;
    const layer = new Uint8Array(next as number);
    this.#layers.push(layer);
    this.#wordsInLast = 0;
    return layer;
  }
}

function bitsOf(word: string): number[] {
  const bits: number[] = [];
  const [start, stride] = [hashOf(word), hashOf(word, 1) | 1];
  for (let at = 0; at < BITS_SET_PER_WORD; at++) bits.push(mixed((start + at * stride) | 0));
  return bits;
}

function hasBit(layer: Uint8Array, bit: number): boolean {
  return ((layer[(bit >>> 3) & (layer.length - 1)] as number) & (1 << (bit & 7))) !== 0;
}

function setBit(layer: Uint8Array, bit: number): void {
  const at = (bit >>> 3) & (layer.length - 1);
  layer[at] = (layer[at] as number) | (1 << (bit & 7));
}
