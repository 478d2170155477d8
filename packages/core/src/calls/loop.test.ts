import { loop, resolve, retry, run } from "proviso";
import { expect, test } from "vitest";
import { z } from "zod";
import { api, spyTool } from "../../test/scripted-api.ts";

const until = (items: unknown[]) => items.length === 2;

test("each iteration sees the items so far and gives one more", async () => {
  const { model, sent } = await api(['{"name":"Ada"}', '{"name":"Grace"}']);
  const names = loop("Name one.", { schema: z.object({ name: z.string() }), until });
  expect(await resolve(names, { model })).toEqual([{ name: "Ada" }, { name: "Grace" }]);
  expect(sent(1)).toContain("Ada");
});

test("the cap ends a loop with its items, and a promise of false is not done", async () => {
  const { model } = await api(["a", "b"]);
  const { error } = await run(loop("More.", { until: async () => false, maxIterations: 2 }), { model });
  expect(error).toMatchObject({ stopReason: "max_iterations", partial: ["a", "b"] });
});

test("R1: a retried loop repeats no iteration's write", async () => {
  const pay = spyTool("pay", { effect: "write" });
  const down = { status: 500 };
  const { model } = await api([pay.reply, "a", pay.reply, down, down, down, "b"]);
  const job = retry(loop("Pay one.", { tools: [pay.tool], until }), { backoff: 0 });
  expect(await resolve(job, { model })).toEqual(["a", "b"]);
  expect(pay.body).toHaveBeenCalledTimes(2);
});

test("a loop needs until, and a cap that is a count", () => {
  expect(() => loop("More.", {} as never)).toThrow("until must be a function");
  expect(() => loop("More.", { until, maxIterations: Number.NaN })).toThrow("maxIterations");
});
