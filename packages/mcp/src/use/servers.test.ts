import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { resolve, step } from "proviso";
import { describe, expect, test, vi } from "vitest";
import { api, calling, toolUse } from "../../../core/test/scripted-api.ts";
import { connect } from "../../test/client.ts";
import { JSON_BODY, plainServer } from "../../test/plain-server.ts";
import { started } from "../../test/started.ts";

const fixture = (name) => join(import.meta.dirname, "fixtures", name);
const node = (...args) => ({ command: process.execPath, args });
const everything = createRequire(import.meta.url).resolve(
  "@modelcontextprotocol/server-everything/dist/index.js",
);

describe.each([
  ["stdio", () => node(everything, "stdio")],
  [
    "HTTP",
    () => started("--import", pathToFileURL(fixture("loopback.mjs")).href, everything, "streamableHttp"),
  ],
])("the published server-everything, over %s", (_name, server) => {
  test("a step is offered all its tools, and gets text, data, images and links", async () => {
    const tools = await connect(await server());
    const { model, sent, requests } = await api([calling(toolUse("get-sum", { a: 2, b: "3" })), "Five."]);
    expect(await resolve(step("Add.", { tools: [tools] }), { model })).toBe("Five.");
    expect(requests[0].tools.length).toBeGreaterThan(10);
    expect(sent(1)).toContain("The sum of 2 and 3 is 5.");

    const weather = await tools.call("get-structured-content", { location: "Chicago" });
    expect(JSON.parse(weather.value)).toMatchObject({ temperature: expect.any(Number) });
    expect((await tools.call("get-tiny-image")).files).toMatchObject([{ mediaType: "image/png" }]);
    expect((await tools.call("get-resource-links", { count: 1 })).value).toMatch(/\]\(demo:/);
    const slow = await tools.call("trigger-long-running-operation", { duration: 0.1, steps: 2 });
    expect(slow.value).toContain("completed");
  });
});

describe.each([
  ["stdio", () => node(fixture("new-server.mjs"))],
  ["HTTP", () => started(fixture("new-server.mjs"), "--http")],
])("a server that speaks only revision 2026-07-28, over %s", (_name, server) => {
  test("is called, with an argument that it wants as a header too, and hears of a cancellation", async () => {
    const ensure = [[({ structuredContent }) => structuredContent.result[0] === 4, "Not four."]];
    const tools = await connect(await server(), { tools: { stock: { ensure }, wait: { timeout: "2s" } } });
    const stock = async () => (await tools.call("stock", { region: "Zürich" })).value;
    expect(await stock()).toBe("Two in Zürich.\n[4,0]");
    expect((await tools.call("wait")).text).toContain("did not finish");
    await vi.waitFor(async () => expect(await stock()).toContain("[4,1]"), 10_000);
  });
});

test.each([
  ["fails", (response) => response.writeHead(500).end()],
  ["sends a page", (response) => response.writeHead(200, { "content-type": "text/html" }).end("<p>")],
  ["never answers", () => true],
])("an older server that %s when it is asked for the new revision is still used", async (_what, answer) => {
  const { url } = await plainServer(
    ({ method }, response) => method === "server/discover" && answer(response),
  );
  expect((await (await connect({ url }, { connectTimeout: "8s" })).call("work")).value).toBe("Done.");
});

test("in the new revision too, one odd tool spoils no other, and a server that goes back is followed", async () => {
  let isNew = true;
  const usual = { resultType: "complete", ttlMs: 0, cacheScope: "private" };
  const results = {
    "server/discover": { ...usual, supportedVersions: ["2026-07-28"], capabilities: { tools: {} } },
    "tools/list": {
      ...usual,
      tools: [
        { name: "odd", inputSchema: 7 },
        { name: "work", inputSchema: {} },
      ],
    },
    "tools/call": { resultType: "complete", content: [{ type: "text", text: "New." }, { type: "hologram" }] },
  };
  const { url } = await plainServer(({ id, method, headers }, response) => {
    if (headers["mcp-protocol-version"] !== "2026-07-28") return false;
    if (!isNew) return response.writeHead(400).end("No session.");
    return response
      .writeHead(200, JSON_BODY)
      .end(JSON.stringify({ jsonrpc: "2.0", id, result: results[method] }));
  });
  const tools = await connect({ url });
  expect((await tools.call("work")).value).toBe('New.\n{"type":"hologram"}');
  isNew = false;
  expect((await tools.call("work")).value).toBe("Done.");
});
