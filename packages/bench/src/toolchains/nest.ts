import assert from "node:assert/strict";
import { join } from "node:path";
import { Project } from "./project.ts";

/** Builds the Nest example, starts it without its sources, and uses its one service both ways. */
export async function checkNest(root: string): Promise<void> {
  const project = new Project(join(root, "nest"));
  await project.node([project.bin("proviso"), "build"]);
  project.dropSources();
  await project.during(["dist/main.js"], async (until) => {
    const origin = await until("Nest to listen", (printed) => /http:\/\/127\.0\.0\.1:\d+/.exec(printed)?.[0]);
    const send = async (path: string, body?: object, key = "ada-key") => {
      const headers = { "content-type": "application/json", authorization: `Bearer ${key}` };
      const response = await fetch(origin + path, {
        headers,
        ...(body && { method: "POST", body: JSON.stringify(body) }),
      });
      return { status: response.status, body: JSON.parse(await response.text()) };
    };
    const order = (balance: number) => ({ id: "A-1", balance, customer: { id: "ada", name: "Ada" } });

    const { body: specs } = await send("/assistant/tools");
    const { properties } = specs.find(({ name }: { name: string }) => name === "refund").inputSchema;
    assert.deepEqual(Object.keys(properties), ["id", "refund"]);
    assert.deepEqual(properties.refund.properties.cents, {
      type: "integer",
      description: "Amount to return.",
      minimum: 1,
    });

    assert.equal((await send("/orders/A-1", undefined, "wrong")).status, 401);
    assert.equal((await send("/orders/A-1/refunds", { cents: 0 })).status, 400);
    assert.deepEqual((await send("/orders/A-1/refunds", { cents: 1000 })).body, order(4000));
    const refused = await send("/orders/A-1/refunds", { cents: 4001 });
    assert.equal(refused.status, 422);
    assert.match(refused.body.message, /Only 4000 cents are left/);
    assert.equal((await send("/orders/A-2/refunds", { cents: 1 })).status, 404);

    // The model is corrected by the validator and then by the contract. Its reply quotes the result that it was shown.
    const message = "Please refund the rest of A-1.";
    const [other, own] = await Promise.all([
      send("/assistant", { message }, "bo-key"),
      send("/assistant", { message }),
    ]);
    assert.deepEqual(other.body, { reply: "Order A-1 has nothing to refund." });
    assert.deepEqual(own.body, { reply: `Refunded: ${JSON.stringify(order(0))}` });
    assert.deepEqual((await send("/orders/A-1")).body, order(0));
  });
}
