import { toolset } from "proviso";
import { expect, test } from "vitest";
import { Cats, id, owner } from "./fixtures/cats.ts";

const call = (name, args = {}) => toolset(new Cats()).call(name, args);
const tom = { name: "Tom", toys: [{ label: "ball" }], owner };

test("a document goes through its toJSON, and then loses what its type does not declare", async () => {
  expect((await call("document")).json).toEqual({ _id: id, ...tom });
  expect((await call("typed")).json).toEqual([tom]);
});

test("an ObjectId is sent as hex, and arrives as one", async () => {
  expect((await call("isId", { id })).value).toBe(true);
  expect((await call("isId", { id: "tom" })).text).toContain("id: must match");
});
