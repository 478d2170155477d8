import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { called, caller, defineTool, require, tool, withCaller } from "proviso";
import { mcpHandler, serveHttp } from "proviso/mcp";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { folder, serve } from "../../../toolkit/test/setting.ts";
import { connect, served } from "../../test/client.ts";
import { currentClientOf } from "../../test/current-client.ts";
import { started } from "../../test/started.ts";

class Account {
  readonly #name: string;
  constructor(name: string) {
    this.#name = name;
  }
  greet = () => `Hello, ${this.#name}.`;
}

class Desk {
  cents = 100;

  @tool({ effect: "read" })
  async whoAmI(account: Account, pause: number): Promise<string> {
    await setTimeout(pause);
    return `${account.greet()} You are ${caller().id}.`;
  }

  @tool({ effect: "read" })
  verify(): void {}

  @tool({ effect: "write", bound: ["account"], lock: () => "till", maxCalls: 2 })
  @require(called("verify"), "Verify first.")
  @require(async function (_account, cents) {
    const left = this.cents;
    await setTimeout(20);
    return cents <= left;
  }, "Too little is left.")
  async refund(account: Account, cents: number): Promise<string> {
    await setTimeout(20);
    this.cents -= cents;
    return `${account.greet()} Refunded.`;
  }
}

/** A token is a name, and after a dot, anything. */
const userOf = ({ headers }) => /^Bearer (\w+)/.exec(headers.authorization ?? "")?.[1];
const signedIn = {
  caller: async (request) => userOf(request) && { id: userOf(request), token: request.headers.authorization },
  bind: async (_request, { id }) => ({ account: new Account(id), unused: 1 }),
};
const as = (token) => ({ authorization: `Bearer ${token}` });

function quiet() {
  const log = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  return () => log.mock.calls.join("\n");
}

describe.each([
  ["in a session", "legacy"],
  ["in revision 2026-07-28", { pin: "2026-07-28" }],
])("two users at once, %s", (_name, mode) => {
  async function setUp() {
    const desk = new Desk();
    const { url } = await served(desk, signedIn);
    const [ann, bo] = await Promise.all(
      ["ann", "bo"].map((name) => currentClientOf(url, { headers: as(name), versionNegotiation: { mode } })),
    );
    return { desk, ann, bo };
  }

  test("each has their own caller and bound values, which no client sees or sets", async () => {
    const { ann, bo } = await setUp();
    expect(ann.tools.map(({ inputSchema }) => Object.keys(inputSchema.properties))).toEqual([
      ["pause"],
      [],
      ["cents"],
    ]);
    const turns = [ann, bo, bo, ann].map((user, at) => user.said("whoAmI", { pause: 40 - at * 10 }));
    expect(await Promise.all(turns)).toEqual(
      ["ann", "bo", "bo", "ann"].map((id) => `Hello, ${id}. You are ${id}.`),
    );
    expect(await bo.said("whoAmI", { pause: 0, account: "ann" })).toContain("unknown property");
  });

  test("a question about approval shows no bound value, and outlasts one that changes", async () => {
    const input = { type: "object", properties: { key: { type: "string" }, cents: { type: "number" } } };
    const pay = defineTool({ name: "pay", approval: true, input, run: () => "Paid." });
    const { url } = await served(pay, { approve: "client", bind: () => ({ key: crypto.randomUUID() }) });
    const capabilities = { elicitation: { form: {} } };
    const { client, said } = await currentClientOf(url, { capabilities, versionNegotiation: { mode } });
    const questions = [];
    client.setRequestHandler("elicitation/create", ({ params }) => {
      questions.push(params.message);
      return { action: "accept", content: { approve: true } };
    });
    expect([await said("pay", { cents: 5 }), questions]).toEqual(["Paid.", ['Run pay with {"cents":5}?']]);
  });

  test("each has their own history, and a lock holds between them", async () => {
    const { desk, ann, bo } = await setUp();
    await ann.call("verify");
    expect(await bo.said("refund", { cents: 1 })).toContain("Verify first.");
    await bo.call("verify");
    const results = await Promise.all([ann, bo].map((user) => user.call("refund", { cents: 60 })));
    expect([results.filter(({ isError }) => isError).length, desk.cents]).toEqual([1, 40]);
  });
});

test("without sessions, a caller's limits hold over new tokens and other clients", async () => {
  const { url } = await served(new Desk(), signedIn);
  const first = await currentClientOf(url, { headers: as("ann.1") });
  await first.call("verify");
  await first.call("refund", { cents: 1 });
  const second = await connect({ url, headers: as("ann.2") });
  expect([
    (await second.call("refund", { cents: 1 })).ok,
    (await second.call("refund", { cents: 1 })).ok,
  ]).toEqual([true, false]);
});

test("a session belongs to its first caller, whatever their token is now", async () => {
  const { url } = await served(new Desk(), signedIn);
  const { client } = await currentClientOf(url, {
    headers: as("ann.1"),
    versionNegotiation: { mode: "legacy" },
  });
  const send = async (token, method) => {
    const usual = { accept: "application/json, text/event-stream", "content-type": "application/json" };
    const headers = { ...usual, ...as(token), "mcp-session-id": client.transport.sessionId };
    const body = method === "POST" ? JSON.stringify({ jsonrpc: "2.0", id: "p", method: "ping" }) : undefined;
    return (await fetch(url, { method, headers, body })).status;
  };
  expect([await send("bo", "POST"), await send("bo", "GET"), await send("bo", "DELETE")]).toEqual([
    404, 404, 404,
  ]);
  expect(await send("ann.2", "POST")).toBe(200);
});

test.each([
  [{ caller: () => undefined }, "HTTP 401", ""],
  [{ caller: () => false }, "HTTP 401", ""],
  [{ caller: () => Promise.reject(new Error("private detail")) }, "HTTP 401", "private detail"],
  [{ caller: () => new Account("ann") }, "HTTP 500", "must be plain data"],
  [{ ...signedIn, bind: () => Promise.reject(new Error("private detail")) }, "HTTP 500", "private detail"],
  [{ ...signedIn, bind: () => ({ account: undefined }) }, "HTTP 500", "bind.account is undefined"],
  [{ ...signedIn, bind: () => ({}) }, "as the server's log says", 'bound parameter "account"'],
])(
  "a request that the application cannot place is refused, and only the log says why: %#",
  async (options, told, logged) => {
    class Till {
      @tool({ bound: ["account"] })
      open(account: Account): string {
        return account.greet();
      }
    }
    const log = quiet();
    const { url } = await served(new Till(), { bind: signedIn.bind, ...options });
    const { message } = await connect({ url, headers: as("ann") }).catch((error) => error);
    expect([message, log()]).toEqual([expect.stringContaining(told), expect.stringContaining(logged)]);
    expect(message).not.toContain("private detail");
  },
);

test("a parameter that must be bound, with no bind, is an error at start-up", async () => {
  const run = () => {};
  const input = { type: "object", properties: { shop: { type: "string" } } };
  await expect(serveHttp(defineTool({ name: "open", bound: ["shop"], input, run }))).rejects.toThrow(
    'bound parameter "shop"',
  );
  await expect(serveHttp([], { caller: { id: "ann" } })).rejects.toThrow("a function of the request");
});

test("a caller that the application's middleware has set is the caller", async () => {
  const handler = await mcpHandler(new Desk(), { bind: signedIn.bind });
  onTestFinished(handler.close);
  const { url } = await serve((request, response) =>
    withCaller({ id: userOf(request) }, () => handler(request, response)),
  );
  const users = await Promise.all(["ann", "bo"].map((name) => currentClientOf(url, { headers: as(name) })));
  expect(await Promise.all(users.map(({ said }) => said("whoAmI", { pause: 5 })))).toEqual([
    "Hello, ann. You are ann.",
    "Hello, bo. You are bo.",
  ]);
});

test("with locks, a key holds between a server on stdio and one on HTTP, in two processes", async () => {
  const args = [join(import.meta.dirname, "fixtures/till.mjs"), folder({ cents: "100" })];
  const [ann, bo] = await Promise.all([
    connect({ command: process.execPath, args }),
    started(...args, "--http").then((server) => connect(server)),
  ]);
  const results = await Promise.all([ann, bo].map((user) => user.call("withdraw", { cents: 60 })));
  expect(results.map(({ ok }) => ok).sort()).toEqual([false, true]);
  expect((await ann.call("withdraw", { cents: 40 })).value).toBe("ann leaves 0 in north.");
});
