import { once } from "node:events";
import { createServer, request } from "node:http";
import { json } from "node:stream/consumers";
import { ElicitRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { defineTool } from "proviso";
import { mcpHandler, serveHttp } from "proviso/mcp";
import { expect, onTestFinished, test, vi } from "vitest";
import { clientOf, served } from "../../test/client.ts";

const hello = defineTool({ name: "hello", run: () => "Hello." });
const params = {
  protocolVersion: "2025-06-18",
  capabilities: {},
  clientInfo: { name: "test", version: "1" },
};
const INITIALIZE = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "initialize", params });
const PING = JSON.stringify({ jsonrpc: "2.0", id: 2, method: "ping" });

async function send(url, headers = {}, body = INITIALIZE, method = "POST") {
  const usual = { accept: "application/json, text/event-stream", "content-type": "application/json" };
  const [response] = await once(
    request(url, { method, headers: { ...usual, ...headers } }).end(body),
    "response",
  );
  await response.toArray();
  return response;
}
const status = async (...args) => (await send(...args)).statusCode;

test("it listens on loopback, and checks Host", async () => {
  const { url } = await served(hello, { allowHosts: ["Tools.test"] });
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/mcp$/);
  for (const host of ["localhost:80", "[::1]:80", "tools.test"])
    expect(await status(url, { host })).toBe(200);
  for (const host of ["other.test", "localhost.other.test"]) expect(await status(url, { host })).toBe(403);
  expect(await status(`${url}x`)).toBe(404);
});

test("only its own origin and the listed ones may call it", async () => {
  const { url } = await served(hello, { allowOrigins: ["https://app.test"] });
  expect(await status(url, { origin: new URL(url).origin })).toBe(200);
  for (const origin of ["https://other.test", "null", "http://localhost:1"])
    expect(await status(url, { origin })).toBe(403);
  const { statusCode, headers } = await send(url, { origin: "https://app.test" }, "", "OPTIONS");
  expect([statusCode, headers["access-control-allow-origin"]]).toEqual([204, "https://app.test"]);
});

test("a token is needed on every request, not only the first", async () => {
  const { url } = await served(hello, { token: "right" });
  for (const authorization of ["", "Bearer wrong", "right"])
    expect(await status(url, { authorization })).toBe(401);
  const session = {
    "mcp-session-id": (await send(url, { authorization: "Bearer right" })).headers["mcp-session-id"],
  };
  expect(await status(url, session, PING)).toBe(401);
  expect(await status(url, { ...session, authorization: "bearer right" }, PING)).toBe(200);
});

test("settings that would leave it open, or cannot work, throw", async () => {
  await expect(serveHttp(hello, { token: undefined })).rejects.toThrow("token is undefined");
  await expect(serveHttp(hello, { token: "" })).rejects.toThrow("token must be");
  // The list of tools is invalid too, so that nothing could listen even if the first check were lost.
  await expect(serveHttp([1], { host: "0.0.0.0" })).rejects.toThrow("Give a token");
  await expect(serveHttp(hello, { allowHosts: ["tools.test:8080"] })).rejects.toThrow("no scheme or port");
  const port = Number(new URL((await served(hello)).url).port);
  await expect(serveHttp(hello, { port })).rejects.toThrow("EADDRINUSE");
});

test("past maxSessions the longest idle one ends, but not for a malformed request", async () => {
  const { url } = await served(hello, { maxSessions: 2 });
  const open = async () => ({ "mcp-session-id": (await send(url)).headers["mcp-session-id"] });
  const [first, second] = [await open(), await open()];
  expect(await status(url, {}, "{")).toBe(400);
  expect(await status(url, first, PING)).toBe(200);
  await open();
  expect([await status(url, first, PING), await status(url, second, PING)]).toEqual([200, 404]);
});

test("the handler works in an app that has parsed the body already", async () => {
  const handler = await mcpHandler(hello);
  const app = createServer(async (request, response) => {
    if (request.method === "POST") request.body = await json(request);
    await handler(request, response);
  });
  await once(app.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => handler.close().then(() => app.close().closeAllConnections()));
  const { call } = await clientOf(`http://127.0.0.1:${app.address().port}/api/tools`);
  expect((await call("hello")).content).toEqual([{ type: "text", text: "Hello." }]);
});

test("a client that goes while it is asked for approval does not keep its place", async () => {
  const run = vi.fn();
  const { url } = await served(defineTool({ name: "pay", approval: true, run }), {
    approve: "client",
    maxSessions: 1,
  });
  const { client, call } = await clientOf(url, { elicitation: { form: {} } });
  client.setRequestHandler(ElicitRequestSchema, () => new Promise(() => client.close()));
  await Promise.allSettled([call("pay"), call("pay")]);
  await vi.waitFor(async () => expect(await status(url)).toBe(200), 10_000);
  expect(run).not.toHaveBeenCalled();
});

test("a long integer reaches a string exactly, and a body that is too large is refused", async () => {
  const run = vi.fn();
  const input = { type: "object", properties: { id: { type: "string" } } };
  const { url } = await served(defineTool({ name: "find", input, run }));
  const session = { "mcp-session-id": (await send(url)).headers["mcp-session-id"] };
  const call = (id) =>
    `{"jsonrpc":"2.0","id":2,"method":"tools/call","params":{"name":"find","arguments":{"id":${id}}}}`;
  await send(url, session, call("1234567890123456789"));
  expect(await status(url, session, call(`"${"x".repeat(5e6)}"`))).toBe(413);
  expect(run.mock.calls).toEqual([[{ id: "1234567890123456789" }]]);
});
