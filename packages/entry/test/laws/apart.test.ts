import {
  called,
  caller,
  conversation,
  currentCall,
  defineTool,
  resolve,
  run,
  runs,
  step,
  toolset,
} from "proviso";
import { expect, test } from "vitest";
import { bank } from "./bank.ts";

const [north, south] = ["north", "south"].map((tenant) => ({ id: 1, tenant }));
const tools = [
  defineTool({ name: "whoami", effect: "read", dedupe: true, run: () => caller().tenant }),
  defineTool({ name: "refund", require: [called("whoami")], run: () => "Refunded." }),
  defineTool({ name: "wire", approval: true, run: () => "Sent." }),
];

test("one id in two tenants is two callers inside one run", async () => {
  const ask = (prompt, who) => resolve(step(prompt, { tools }), { caller: who });
  const all = async () => [
    await ask("Do whoami.", north),
    await ask("Do refund.", south),
    await ask("Do whoami.", south),
  ];
  expect(await resolve(all, bank().options)).toEqual([
    "north",
    expect.stringContaining("Precondition failed"),
    "south",
  ]);
});

test("a resumed run gives each tenant its own outcomes, whichever comes first", async () => {
  const { options, journal } = bank();
  const job = (callers) => async () => {
    const values = await Promise.all(
      callers.map((who) => resolve(step("Do whoami.", { tools }), { caller: who })),
    );
    await step("Do wire.", { tools });
    return values;
  };
  await run(job([north, south]), { ...options, id: "r" });
  await runs(journal).approve("r");
  expect(await resolve(job([south, north]), { ...options, id: "r" })).toEqual(["south", "north"]);
});

test("a tenant's failed write does not hand its idempotency key to another tenant", async () => {
  const keys = [];
  const fail = () => Promise.reject(new Error(`Reply ${keys.push(currentCall().idempotencyKey)} was lost.`));
  const set = toolset(defineTool({ name: "put", effect: "write", idempotent: true, run: fail }));
  await run(async () => {
    for (const who of [north, south, north]) await set.call("put", {}, { caller: who });
  });
  expect(keys.map((key) => keys.indexOf(key))).toEqual([0, 1, 0]);
});

test("tenants whose ids are objects are told apart", async () => {
  const { options } = bank();
  const send = ($oid) => conversation({ id: "c", caller: { id: 1, tenant: { id: { $oid } } } }).send("Hi.");
  await resolve(send("a"), options);
  expect((await run(send("b"), options)).error.message).toContain("another tenant");
  expect((await run(send("a"), options)).stopReason).toBe("done");
});
