// An app that has only the 1.x SDK passes the same tests, but for those of revision 2026-07-28.
import { join } from "node:path";
import { caller, defineTool } from "proviso";
import { connectMcp } from "proviso/mcp";
import { describe, expect, test, vi } from "vitest";
import { connect, served } from "../test/client.ts";
import { started } from "../test/started.ts";

vi.mock("@modelcontextprotocol/client", () => Promise.reject(new Error("It is not installed.")));
vi.mock("@modelcontextprotocol/server", () => Promise.reject(new Error("It is not installed.")));

describe("serving", async () => {
  await import("./serve/service.test.ts");
  await import("./serve/http.test.ts");
  await import("./serve/stdio.test.ts");
});

describe("using", async () => {
  await import("./use/connect.test.ts");
  await import("./use/link.test.ts");
  await import("./use/results.test.ts");
  await import("./use/auth.test.ts");
});

test("a server that speaks only the new revision is met with what to install", async () => {
  const file = join(import.meta.dirname, "use/fixtures/new-server.mjs");
  for (const server of [{ command: process.execPath, args: [file] }, await started(file, "--http")])
    await expect(connectMcp(server)).rejects.toThrow("npm install @modelcontextprotocol/client");
});

test("two users at once each have their own caller and bound values", async () => {
  const input = { type: "object", properties: { shop: { type: "string" } } };
  const { url } = await served(
    defineTool({ name: "who", input, run: ({ shop }) => `${caller()} in ${shop}` }),
    {
      caller: ({ headers }) => headers.authorization,
      bind: (_request, name) => ({ shop: `${name}'s shop` }),
    },
  );
  const users = await Promise.all(
    ["ann", "bo"].map((authorization) => connect({ url, headers: { authorization } })),
  );
  const results = await Promise.all(users.map((user) => user.call("who")));
  expect(results.map(({ value }) => value)).toEqual(["ann in ann's shop", "bo in bo's shop"]);
});
