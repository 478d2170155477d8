import fc from "fast-check";
import { expect, test } from "vitest";
import { areSiblings } from "../context/jobs.ts";
import { KeptRecords } from "./kept-records.ts";

const [stages, instances] = [
  [{}, {}],
  [undefined, {}, {}],
];
const jobs = fc.array(
  fc.record({ stage: fc.constantFrom(...stages), input: fc.constant("in"), index: fc.nat(1) }),
  { maxLength: 2 },
);
const writer = fc.record({
  spec: fc.record({ name: fc.constantFrom("a", "b", "c") }),
  origin: fc.constantFrom("A.a", "B.b"),
  self: fc.constantFrom(...instances),
});
const key = fc.constantFrom("x", "y");
const record = fc.record({
  key,
  jobs,
  effects: fc.array(writer, { maxLength: 2 }).map((all) => new Set(all)),
});

test("answers as a search of every record would", () => {
  const property = fc.property(
    fc.array(record, { maxLength: 4 }),
    fc.array(key, { maxLength: 2 }),
    writer,
    jobs,
    (records, taken, next, at) => {
      const kept = new KeptRecords();
      kept.add(records.slice(2));
      kept.add(records.slice(0, 2));
      const left = [...records];
      for (const wanted of taken) {
        const index = left.findIndex((each) => each.key === wanted);
        expect(kept.take(wanted, undefined)).toBe(index < 0 ? undefined : left.splice(index, 1)[0]);
      }
      const isSame = ({ spec, origin, self }) =>
        spec.name === next.spec.name ||
        (origin === next.origin && (!self || !next.self || self === next.self));
      expect(kept.hasRun(next, at)).toBe(
        left.some((each) => [...each.effects].some(isSame) && !areSiblings(each.jobs, at)),
      );
    },
  );
  fc.assert(property, { seed: 20, numRuns: 2000 });
});
