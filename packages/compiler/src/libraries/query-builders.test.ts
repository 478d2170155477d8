import { toolset } from "proviso";
import { expect, test } from "vitest";
import { Wiki } from "./fixtures/wiki.ts";

test.each(["kysely", "drizzle"])("a row of %s has the declared columns that were selected", async (name) => {
  const tools = toolset(new Wiki(), { only: [name] });
  expect(Object.keys(tools.specs()[0].inputSchema.properties)).toEqual(["_id"]);
  expect((await tools.call(name, { _id: 1 })).json).toEqual({ id: 1, title: "Home", icon: null });
});
