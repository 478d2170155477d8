import { called, run, step, toolset } from "proviso";
import { expect, test } from "vitest";
import { clerk, desk, noting } from "../../test/stored-chat.ts";

/** Each gives a function that goes on with one piece of stored work as a caller, and gives why it was refused. */
const WORK = {
  "a conversation":
    ({ chat }) =>
    async (caller) =>
      (await run(chat({ caller }).send("Hi"))).error?.message,
  "a durable run":
    ({ journal }) =>
    async (caller) =>
      (await run(step("Hi"), { id: "r", journal, caller, model: clerk() })).error?.message,
  "another loop's conversation":
    ({ journal }) =>
    (caller) =>
      toolset(noting([], { look: {} }))
        .call("look", {}, { conversation: "t", journal, caller })
        .then(
          () => undefined,
          (error) => error.message,
        ),
};

test.each(Object.entries(WORK))("%s is not open to the same id in another tenant", async (_name, work) => {
  const as = work(desk());
  expect(await as({ id: "sam", tenant: "north" })).toBeUndefined();
  expect(await as({ id: "sam", tenantId: "north", role: "admin" })).toBeUndefined();
  expect(await as({ id: "sam" })).toBeUndefined();
  expect(await as({ id: "sam", tenant: "south" })).toContain("the same id in another tenant");
});

test.each(Object.entries(WORK))("%s tells a caller with no id to have one", async (_name, work) => {
  const as = work(desk());
  await as({ sub: "sam", iat: 1 });
  expect(await as({ sub: "sam", iat: 2 })).toContain("A caller with no id field");
});

test("a toolset keeps apart the earlier calls of one id in two tenants", async () => {
  const tools = toolset(
    noting([], { verify: {}, refund: { require: [[called("verify"), "Verify first."]] } }),
  );
  await tools.call("verify", {}, { caller: { id: 1, orgId: 1 } });
  expect((await tools.call("refund", {}, { caller: { id: 1, orgId: 2 } })).ok).toBe(false);
  expect((await tools.call("refund", {}, { caller: { id: 1, orgId: 1 } })).ok).toBe(true);
});
