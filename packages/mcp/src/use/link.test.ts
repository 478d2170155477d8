import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { inspect } from "node:util";
import { defineTool } from "proviso";
import { connectMcp } from "proviso/mcp";
import { expect, test, vi } from "vitest";
import { connect, served } from "../../test/client.ts";
import { DONE, plainServer, STREAM } from "../../test/plain-server.ts";

const odd = { command: process.execPath, args: [join(import.meta.dirname, "fixtures/odd-server.mjs")] };

test.each([404, 400])("every call that a forgotten session refuses with %i is sent again", async (status) => {
  let isForgotten = false;
  const { url } = await plainServer(async ({ headers, params }, response) => {
    if (!isForgotten || headers["mcp-session-id"] !== "1") return false;
    await setTimeout(params?.arguments?.delay ?? 0);
    return response.writeHead(status).end();
  });
  const tools = await connect({ url });
  isForgotten = true;
  const results = await Promise.all([0, 200].map((delay) => tools.call("work", { delay })));
  expect(results.map(({ value }) => value)).toEqual(["Done.", "Done."]);
});

test("a token that expires is named as the cause, and the call is known not to have run", async () => {
  let isExpired = false;
  const { url } = await plainServer((_, response) => isExpired && response.writeHead(401).end("Expired."));
  const tools = await connect({ url });
  isExpired = true;
  for (const { text, stopReason } of [await tools.call("work"), await tools.call("work")]) {
    expect(text).toMatch(/was lost \(HTTP 401.*Expired\.\)\. work did not run/);
    expect(stopReason).toBe("tool_error");
  }
});

test.each([
  [429, "work did not run."],
  [413, "work did not run."],
  [400, "work did not run."],
  [504, "The outcome of work is unknown."],
])("a call that gets HTTP %i is not sent again: %s", async (status, outcome) => {
  const refuse = vi.fn((response) => response.writeHead(status).end());
  const { url } = await plainServer(({ method }, response) => method === "tools/call" && refuse(response));
  const { text, stopReason } = await (await connect({ url })).call("work");
  expect([text, stopReason]).toEqual([expect.stringContaining(outcome), undefined]);
  expect(refuse).toHaveBeenCalledOnce();
});

test.each([
  [200, "Done."],
  [405, "The outcome of work is unknown."],
  [500, "The outcome of work is unknown."],
])("a broken stream whose resumption gets HTTP %i: %s", async (status, text) => {
  let answer = "";
  const { url } = await plainServer(({ id, method, headers }, response) => {
    if (headers["last-event-id"] === "e1") return response.writeHead(status, STREAM).end(answer);
    if (method !== "tools/call") return false;
    answer = `id: e2\ndata: ${JSON.stringify({ jsonrpc: "2.0", id, result: DONE })}\n\n`;
    return response.writeHead(200, STREAM).end("id: e1\r\nretry: 1\r\ndata:\r\n\r\n");
  });
  const tools = await connect({ url }, { tools: { work: { timeout: "10s" } } });
  expect((await tools.call("work")).text).toContain(text);
});

test.each([
  ["has begun a stream", (response) => response.writeHead(200, STREAM).write(": working\n\n")],
  ["has sent nothing", () => {}],
])("a cancelled call lets go of its connection, when the server %s", async (_what, begin) => {
  const controller = new AbortController();
  const seen = [];
  const { url } = await plainServer(({ method, params }, response) => {
    if (method === "notifications/cancelled") seen.push("cancelled");
    if (!params?.arguments?.hang) return false;
    begin(response.on("close", () => seen.push("closed")));
    return setTimeout(50).then(() => !controller.abort());
  });
  const tools = await connect({ url });
  await tools.call("work", { hang: true }, { signal: controller.signal });
  await vi.waitFor(() => expect(seen).toEqual(["cancelled", "closed"]), 10_000);
  expect((await tools.call("work")).value).toBe("Done.");
});

test("connectTimeout covers the whole handshake", async () => {
  const { url } = await plainServer(({ method }) => method === "notifications/initialized");
  await expect(connectMcp({ url }, { connectTimeout: 500 })).rejects.toThrow("timed out");
}, 15_000);

test("a setting that is undefined counts as absent", async () => {
  const sent = new Set();
  const { url } = await plainServer(({ headers }) => void sent.add(headers.authorization));
  await connect({ url, headers: { authorization: undefined } });
  expect([...sent]).toEqual([undefined]);
  await connect({ ...odd, url: undefined });
});

test("credentials that cannot be sent are not quoted", async () => {
  const { url } = await plainServer(() => false);
  for (const server of [
    { url: url.replace("//", "//me:hunter2@") },
    { url, headers: { authorization: "Bearer hunter2\nmore" } },
  ]) {
    const error = await connectMcp(server).catch((error) => error);
    expect(error.message).toContain("headers");
    expect(inspect(error)).not.toContain("hunter2");
  }
});

test("a missing folder is not blamed on the command", async () => {
  await expect(connectMcp({ ...odd, cwd: join(import.meta.dirname, "none") })).rejects.toThrow(
    "cwd must be a folder that exists",
  );
});

test("a process may send a large result, and one that is too large is named as the cause", async () => {
  const tools = await connect(odd);
  expect((await tools.call("give", { length: 11e6 })).value?.length).toBe(11e6);
  expect((await tools.call("give", { length: 21e6 })).text).toContain(
    "was lost (it sent a message of more than 20 MB)",
  );
}, 180_000);

test("a server's own marks are data like the rest of its text", async () => {
  const { url } = await served(defineTool({ name: "read", untrusted: true, run: () => "Hello." }));
  const { text } = await (await connect({ url })).call("read");
  expect(text).toMatch(/^<untrusted>\n&lt;untrusted>\nHello\.\n&lt;\/untrusted>\n.*\n<\/untrusted>\n/);
});
