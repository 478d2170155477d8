import { distance } from "fastest-levenshtein";

const LONGEST_PIECE = 4;

/**
 * Gives a search for the first `most` other texts that are within `edits` edits of the one at a place. An edit spoils
 * at most one of a text's pieces, so a match holds one of any `edits + 1` of them. Only the texts that hold the rarest
 * are compared, which spares comparing every pair.
 */
export function nearTexts(texts: readonly string[]): (at: number, edits: number, most: number) => number[] {
  const indexes: Map<string, number[]>[] = [];
  return (at, edits, most) => {
    const text = texts[at] ?? "";
    const size = Math.min(LONGEST_PIECE, Math.floor(text.length / (edits + 1)));
    indexes[size] ??= holdersOfPieces(texts, size);
    const index = indexes[size];
    const rarest = Array.from(
      { length: size === 0 ? 1 : Math.floor(text.length / size) },
      (_, piece) => index.get(text.slice(piece * size, (piece + 1) * size)) ?? [],
    )
      .sort((a, b) => a.length - b.length)
      .slice(0, edits + 1);

    const seen = new Set([at]);
    const found: number[] = [];
    for (const holders of rarest) {
      for (const place of holders) {
        if (found.length === most) return found;
        if (seen.has(place)) continue;
        seen.add(place);
        const other = texts[place] ?? "";
        if (Math.abs(text.length - other.length) <= edits && distance(text, other) <= edits)
          found.push(place);
      }
    }
    return found;
  };
}

function holdersOfPieces(texts: readonly string[], size: number): Map<string, number[]> {
  const index = new Map<string, number[]>();
  for (const [place, text] of texts.entries()) {
    for (let start = 0; start + size <= text.length; start++) {
      const piece = text.slice(start, start + size);
      const holders = index.get(piece);
      if (!holders) index.set(piece, [place]);
      else if (holders.at(-1) !== place) holders.push(place);
    }
  }
  return index;
}
