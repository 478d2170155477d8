import fc from "fast-check";
import { distance } from "fastest-levenshtein";
import { expect, test } from "vitest";
import { nearTexts } from "./near-texts.ts";

test("it finds what comparing every pair finds", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "b"), maxLength: 14 });
  fc.assert(
    fc.property(fc.array(text, { maxLength: 30, size: "max" }), fc.nat(3), (texts, edits) => {
      const search = nearTexts(texts);
      for (const [at, own] of texts.entries()) {
        const near = [...texts.keys()].filter(
          (other) => other !== at && distance(own, texts[other]) <= edits,
        );
        expect(search(at, edits, texts.length).sort((a, b) => a - b)).toEqual(near);
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});
