import fc from "fast-check";
import { ensure, require } from "proviso";
import { expect, test } from "vitest";

/** What a predicate may do, and whether it then holds. */
const ANSWERS = {
  true: [() => true, true],
  truthy: [() => "yes", true],
  false: [() => false, false],
  nothing: [() => undefined, false],
  throws: [() => JSON.parse("{"), false],
  laterTrue: [async () => true, true],
  laterFalse: [async () => false, false],
  rejects: [async () => JSON.parse("{"), false],
};

function decorated(method, kinds, log) {
  class Service {}
  const descriptor = { value: method, writable: true, configurable: true };
  for (const [at, [decorator, kind]] of [...kinds.entries()].reverse()) {
    function predicate(...args) {
      log.push([at, this instanceof Service, args]);
      return ANSWERS[kind][0]();
    }
    decorator(predicate, `Contract ${at}.`)(Service.prototype, "add", descriptor);
  }
  Object.defineProperty(Service.prototype, "add", descriptor);
  return new Service();
}

test("a direct call asks each contract once, in order, and stops at the first that fails", async () => {
  const answers = fc.array(fc.constantFrom("true", "true", ...Object.keys(ANSWERS)), { maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(answers, answers, async (before, after) => {
      const kinds = [...before.map((kind) => [require, kind]), ...after.map((kind) => [ensure, kind])];
      const isAsync = kinds.some(([, kind]) => /later|rejects/.test(kind));
      const log = [];
      const add = (a, b) => log.push("body") && a + b;
      const service = decorated(isAsync ? async (a, b) => add(a, b) : add, kinds, log);

      const failing = kinds.findIndex(([, kind]) => !ANSWERS[kind][1]);
      const expected = kinds
        .slice(0, failing < 0 ? undefined : failing + 1)
        .map(([decorator], at) => [at, true, decorator === require ? [1, 2] : [3, 1, 2]]);
      if (failing < 0 || failing >= before.length) expected.splice(before.length, 0, "body");

      let outcome: unknown;
      try {
        const given = service.add(1, 2);
        outcome = isAsync ? await given.catch(({ message }) => message) : given;
      } catch ({ message }) {
        outcome = isAsync ? "thrown, not rejected" : message;
      }
      const hasThrown = /throws|rejects/.test(kinds[failing]?.[1]);
      const message = hasThrown ? expect.stringContaining("could not be checked") : `Contract ${failing}.`;
      expect([outcome, log]).toEqual([failing < 0 ? 3 : message, expected]);
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: 500 },
  );
});
