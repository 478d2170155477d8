/** It differs in each process, so that no text can be written ahead of time to fill one bucket of an index. */
const SEED = Math.floor(Math.random() * 2 ** 32);

/** A quick 32-bit hash of a word, for tables that stay in memory. Each `variant` gives an unrelated one. */
export function hashOf(word: string, variant = 0): number {
  let hash = SEED ^ Math.imul(variant, 0x9e3779b1);
  for (let at = 0; at < word.length; at++) {
    hash = Math.imul(hash ^ word.charCodeAt(at), 0x5bd1e995);
    hash ^= hash >>> 15;
  }
  return mixed(hash);
}

/** A 32-bit number of which each bit depends on every bit of the one that is given. */
export function mixed(number: number): number {
  const once = Math.imul(number ^ (number >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
