import { caller, defineTool, resolve, run, toolset, withCaller } from "proviso";
import { describe, expect, test } from "vitest";

const tools = toolset([
  defineTool({
    name: "whose",
    effect: "read",
    input: { type: "object", properties: { account: { type: "string" } } },
    bound: ["account"],
    run: ({ account }) => `${caller().id} sees ${account}`,
  }),
]);
const whose = async (options?) => (await tools.call("whose", {}, options)).text;
const bind = ({ id }) => ({ account: `${id}'s` });
const [ann, bob] = [{ id: "ann" }, { id: "bob" }];

describe("what was bound for one caller is not left for another", () => {
  const ways = {
    "a run's option": () => resolve(() => whose(), { caller: bob }),
    "withCaller around a run": () => withCaller(bob, () => resolve(() => whose())),
    "a call's option": () => whose({ caller: bob }),
    "withCaller around a call": () => withCaller(bob, whose),
  };

  test.each(Object.entries(ways))("by %s, inside a run", async (_way, asBob) => {
    const work = async () => [await asBob(), await whose()];
    expect(await resolve(work, { caller: ann, bind })).toEqual(["bob sees bob's", "ann sees ann's"]);
  });

  test.each(Object.entries(ways))("by %s, inside a direct call", async (_way, asBob) => {
    const outer = toolset([defineTool({ name: "delegate", run: asBob })]);
    expect((await outer.call("delegate", {}, { caller: ann, bind })).text).toBe("bob sees bob's");
  });
});

test("a function is called once for work that stays with one caller", async () => {
  const asked = [];
  const noting = (user) => asked.push(user) && bind(user);
  await resolve(() => resolve(() => whose({ caller: { ...ann } })), { caller: ann, bind: noting });
  expect(asked).toEqual([ann]);
});

test("a function that reads a caller who is not there says so", async () => {
  const refusal = { stopReason: "configuration", message: expect.stringContaining("there is none") };
  expect((await run(() => 1, { bind })).error).toMatchObject(refusal);
  await expect(whose({ bind })).rejects.toMatchObject(refusal);
});

test("an abort ends a run that is waiting for its function", { timeout: 10_000 }, async () => {
  const controller = new AbortController();
  const never = () => new Promise(() => controller.abort());
  const { stopReason } = await run(() => 1, { caller: ann, bind: never, signal: controller.signal });
  expect(stopReason).toBe("aborted");
});
