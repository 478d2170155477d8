import { expect, test } from "vitest";
import { Session } from "./session.ts";

test("a session that has no end lets go of old prompts", () => {
  const session = new Session("s", 2);
  for (const json of ["a", "b", "c", "d"]) session.observe({ type: "said", said: { json } });
  expect(session.heardBy(undefined).flatMap(({ json }) => json ?? [])).toEqual(["c", "d"]);
});
