import { pipe, resolve, run, step } from "proviso";
import { expect, test } from "vitest";
import { api } from "../../test/scripted-api.ts";

test("each stage gets the value of the one before", async () => {
  const { model, requests } = await api(["ada", "Hello"]);
  const greet = step((name: string) => `Greet ${name}.`);
  const job = pipe(step("Who wrote?"), (name) => name.toUpperCase(), greet);
  expect(await resolve(job, { model, input: 0 })).toBe("Hello");
  expect(requests.map(({ messages }) => messages[0]?.content[0]?.text)).toEqual([
    "Who wrote?\n\n<input>\n0\n</input>",
    "Greet ADA.",
  ]);
});

test("a stage that throws ends the pipe, and is the cause", async () => {
  const { model, requests } = await api([]);
  const cause = new Error("No such file.");
  const { error } = await run(
    pipe(() => Promise.reject(cause), step("Go.")),
    { model },
  );
  expect(error).toMatchObject({ stopReason: "error", cause });
  expect(requests).toEqual([]);
});

test("a promise in place of a stage throws, with the fix", () => {
  expect(() => pipe(step("Go."), Promise.resolve(1) as never)).toThrow(/Stage 2.*already started/);
});
