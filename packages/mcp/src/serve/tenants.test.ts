import { defineTool } from "proviso";
import { expect, test } from "vitest";
import { served } from "../../test/client.ts";
import { currentClientOf } from "../../test/current-client.ts";

const tools = [
  defineTool({ name: "ping", effect: "read", run: () => "Pong." }),
  defineTool({
    name: "rate",
    run: () => -1,
    ensure: [[(rate) => rate > 0, "Not positive.", { onViolation: "stop" }]],
  }),
];

/** Everyone is user 1, of the tenant that a header names. */
const serve = () => served(tools, { caller: ({ headers }) => ({ id: 1, tenant: headers.tenant }) });
const of = (tenant) => (tenant ? { tenant } : {});

test.each(["legacy", { pin: "2026-07-28" }])(
  "a failure that stops a user's run leaves the same id in another tenant alone, in mode %j",
  async (mode) => {
    const { url } = await serve();
    const [a, b, none] = await Promise.all(
      ["a", "b", undefined].map((tenant) =>
        currentClientOf(url, { headers: of(tenant), versionNegotiation: { mode } }),
      ),
    );
    await a.call("rate");
    expect(await a.said("ping")).toContain("This session has stopped");
    expect([await b.said("ping"), await none.said("ping")]).toEqual(["Pong.", "Pong."]);
  },
);

test("a session is not found by the same id in another tenant, or in none", async () => {
  const { url } = await serve();
  const { client } = await currentClientOf(url, { headers: of("a"), versionNegotiation: { mode: "legacy" } });
  async function statusFor(tenant, method = "POST") {
    const headers = {
      accept: "application/json, text/event-stream",
      "content-type": "application/json",
      "mcp-session-id": client.transport.sessionId,
      ...of(tenant),
    };
    const body = method === "POST" ? '{"jsonrpc":"2.0","id":"p","method":"ping"}' : undefined;
    return (await fetch(url, { method, headers, body })).status;
  }
  for (const method of ["POST", "GET", "DELETE"])
    expect([await statusFor("b", method), await statusFor(undefined, method)]).toEqual([404, 404]);
  expect(await statusFor("a")).toBe(200);
});
