import { cache, mock, pipe, resolve, retry, run, step } from "proviso";
import { expect, test } from "vitest";
import { z } from "zod";

const total = step("Add up.", {
  label: "total",
  schema: z.object({ cents: z.number() }),
  ensure: [[({ cents }) => cents > 0, "Give a positive total."]],
});

test("a mock needs no model, and may be a function of the input", async () => {
  expect(await mock(total, { cents: 1 })).toEqual({ cents: 1 });
  const echo = mock(total, (input) => ({ cents: Number(input) }));
  expect(await resolve(echo, { input: 2 })).toEqual({ cents: 2 });
});

test.each([
  ["the schema", total, { cents: "many" }],
  ["ensure", total, { cents: 0 }],
  ["ensure, when it is a function", total, () => ({ cents: 0 })],
  [
    "the step inside wrappers",
    cache(retry(total), { store: { get: async () => {}, set: async () => {} } }),
    {},
  ],
  ["the last step of a pipe", pipe(step("Read."), total), {}],
])("a mock is held to %s", async (_, call, value) => {
  const { error } = await run(mock(call, value as never));
  expect(error).toMatchObject({
    stopReason: "configuration",
    message: expect.stringContaining("The mock of"),
  });
});

test("a label replaces a step at any depth, inside a function too", async () => {
  const job = retry(
    pipe(
      async () => await total,
      ({ cents }) => cents,
    ),
  );
  expect(await resolve(job, { mocks: { total: { cents: 3 } } })).toBe(3);
});

test.each([mock(total, { cents: 1 }), () => mock(total, { cents: 1 })])(
  "a label that matches nothing is an error (%#)",
  async (work) => {
    await expect(resolve(work, { mocks: { totl: 1 } })).rejects.toThrow('nothing is labelled "totl"');
  },
);
