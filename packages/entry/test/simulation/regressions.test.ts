// Programs that the simulation has found to break a law. It prints each in this form.
import { afterAll, beforeAll, expect, test } from "vitest";
import { simulate, warmUp } from "./simulate.ts";
import { sqliteStores } from "./stores.ts";

const stores = sqliteStores();
beforeAll(() => warmUp(stores));
afterAll(stores.remove);

async function keepsTheLaws(program) {
  expect((await simulate(program, stores)).breaches).toEqual([]);
}

test("Once holds when a call with dedupe is settled, and the model makes it again", () =>
  keepsTheLaws({
    host: "durable",
    work: { ways: ["step"], acts: ["note"] },
    mishaps: [{ kind: "abort", at: 3 }],
    seed: 0,
  }));

test("Once holds when a sub-agent's idempotent write is cut off in a new chat", () =>
  keepsTheLaws({
    host: "run",
    work: { ways: ["subAgentChat"], acts: ["upsert"] },
    mishaps: [{ kind: "crashBefore", at: 1 }],
    seed: 0,
  }));

test("Once holds when a fallback makes again an idempotent write of a step that made another", () =>
  keepsTheLaws({
    host: "run",
    work: { ways: ["step", "step"], acts: ["note", "upsert"] },
    mishaps: [{ kind: "outage", at: 3 }],
    seed: 0,
  }));

test("Once holds when a rewound run has a chat pay what its fallback had paid", () =>
  keepsTheLaws({
    host: "durable",
    work: {
      join: "pipe",
      works: [
        {
          join: "pipe",
          works: [
            { ways: ["sharedChat", "step"], acts: ["pay"] },
            { ways: ["step"], acts: [] },
          ],
        },
        { ways: ["step"], acts: ["denied"] },
      ],
    },
    mishaps: [
      { kind: "deploy", at: 1, change: "insert" },
      { kind: "outage", at: 0 },
    ],
    seed: 0,
  }));

test("Once holds when a keyed call with dedupe is in doubt, and is made under another key", () =>
  keepsTheLaws({
    host: "storedTools",
    work: { ways: ["step"], acts: ["note"] },
    mishaps: [
      { kind: "hang", at: 5, endedBy: "timeout" },
      { kind: "crashBefore", at: 4 },
    ],
    second: "atOnce",
    seed: 0,
  }));

test("Ends holds when code is aborted during its own toolset.call", () =>
  keepsTheLaws({
    host: "run",
    work: { ways: ["ownLoop"], acts: ["read"] },
    mishaps: [{ kind: "abort", at: 2 }],
    seed: 0,
  }));

test("Ends holds when code inside a timeout hangs while its run is replayed", () =>
  keepsTheLaws({
    host: "durable",
    work: { wrap: "catch", work: { ways: ["sharedChat"], acts: ["wire"] } },
    mishaps: [{ kind: "hang", at: 4, endedBy: "timeout" }],
    seed: 0,
  }));

test("Same holds when two jobs of a resumed run call one toolset in another order", () =>
  keepsTheLaws({
    host: "durable",
    work: {
      join: "parallel",
      works: [
        {
          join: "pipe",
          works: [
            { ways: ["ownLoop"], acts: ["wire"] },
            { ways: ["subAgentChat"], acts: [] },
          ],
        },
        { ways: ["ownLoop"], acts: ["mail"] },
      ],
    },
    mishaps: [],
    seed: 185,
  }));

test("Same holds when code throws its own error for a spent budget, as another job begins", () =>
  keepsTheLaws({
    host: "durable",
    work: {
      join: "parallel",
      works: [
        { ways: ["ownLoop"], acts: ["unverified", "limited"] },
        { ways: ["stampedChat"], acts: [] },
      ],
    },
    mishaps: [{ kind: "budget", at: 0 }],
    seed: 421,
  }));
