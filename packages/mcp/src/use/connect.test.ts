import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { join } from "node:path";
import { defineTool, resolve, run, step } from "proviso";
import { connectMcp, mcpHandler } from "proviso/mcp";
import { scriptedModel } from "proviso/testing";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { api, calling, toolUse } from "../../../core/test/scripted-api.ts";
import { folder } from "../../../toolkit/test/setting.ts";
import { connect, served } from "../../test/client.ts";

const node = (...args) => ({ command: process.execPath, args });
const odd = (...args) => node(join(import.meta.dirname, "fixtures/odd-server.mjs"), ...args);
const filesystem = (root) =>
  node(createRequire(import.meta.url).resolve("@modelcontextprotocol/server-filesystem/dist/index.js"), root);

describe("the published filesystem server", () => {
  test("a step uses it, and an added precondition stops a write", async () => {
    const root = folder({ "notes.txt": "Buy tea." });
    const [notes, summary] = [join(root, "notes.txt"), join(root, "summary.md")];
    const files = await connect(filesystem(root), {
      only: ["read_text_file", "write_file"],
      prefix: "fs_",
      tools: { write_file: { require: [[({ path }) => path.endsWith(".md"), "Write only .md files."]] } },
    });
    const { model, sent, requests } = await api([
      calling(toolUse("fs_read_text_file", { path: notes })),
      calling(toolUse("fs_write_file", { path: notes, content: "Tea" })),
      calling(toolUse("fs_write_file", { path: summary, content: "Tea" })),
      "Done.",
    ]);
    expect(await resolve(step("Summarise.", { tools: [files] }), { model })).toBe("Done.");
    expect(requests[0].tools.map(({ name }) => name)).toEqual(["fs_read_text_file", "fs_write_file"]);
    expect(sent(1)).toMatch(/<untrusted>\\nBuy tea\./);
    expect(sent(2)).toContain("Write only .md files.");
    expect([readFileSync(notes, "utf8"), readFileSync(summary, "utf8")]).toEqual(["Buy tea.", "Tea"]);
  });

  test("all its specs suit the Messages API, and postconditions and approval can be added", async () => {
    const root = folder({ a: "private", "b.gif": "GIF89a" });
    const files = await connect(filesystem(root), {
      tools: {
        read_text_file: {
          ensure: [[({ text }) => !text.includes("private"), (_, { path }) => `Not ${path}.`]],
        },
        create_directory: { approval: true },
      },
    });
    expect(await resolve(step("Hello.", { tools: [files] }), { model: (await api(["Hi."])).model })).toBe(
      "Hi.",
    );
    const read = await files.call("read_text_file", { path: join(root, "a") });
    expect(read.text).toContain(`Not ${join(root, "a")}.`);
    expect(read.text).not.toContain("private");
    expect((await files.call("read_media_file", { path: join(root, "b.gif") })).files).toMatchObject([
      { mediaType: "image/gif" },
    ]);
    expect((await files.call("create_directory", { path: join(root, "c") })).stopReason).toBe(
      "needs_approval",
    );
    expect(existsSync(join(root, "c"))).toBe(false);
  });
});

describe("over stdio", () => {
  test("every page is listed, names are made safe, and old schemas are enforced", async () => {
    const tools = await connect(odd());
    const names = ["geo_plot_2", "count", "geo_plot", "give", "wait", "status", "die"];
    expect(tools.specs().map(({ name }) => name)).toEqual(names);
    const args = { at: [1, "a"], size: 1, tag: "b" };
    expect((await tools.call("geo_plot_2", args)).value).toBe(JSON.stringify({ name: "geo.plot", args }));
    for (const wrong of [{ at: ["a", "a"] }, { at: [1, "a", 2] }, { size: 0 }])
      expect((await tools.call("geo_plot_2", wrong)).text).toContain("Invalid arguments");
  });

  test("errors, resources and structured results are read", async () => {
    const tools = await connect(odd());
    const failure = await tools.call("give", { isError: true, content: [{ type: "text", text: "No." }] });
    expect([failure.ok, failure.text]).toEqual([false, expect.stringContaining("<untrusted>\nNo.")]);
    const content = [
      { type: "resource", resource: { uri: "a:b", text: "Inside." } },
      { type: "resource_link", name: "More", uri: "a:c" },
      { type: "audio", mimeType: "audio/wav", data: "AAAA" },
    ];
    expect((await tools.call("give", { content })).value).toBe(
      "Inside.\n[More](a:c)\n[3 bytes of audio/wav, which cannot be shown]",
    );
    expect((await tools.call("count", { structuredContent: { count: 1 } })).value).toBe('{"count":1}');
    for (const wrong of [{ structuredContent: { count: "x" } }, { content }])
      expect((await tools.call("count", wrong)).text).toContain("does not match the output schema");
  });

  test("a timeout cancels the call on the server, which got only the variables that it was given", async () => {
    vi.stubEnv("NOT_FOR_SERVERS", "1");
    onTestFinished(vi.unstubAllEnvs);
    const tools = await connect({ ...odd(), env: { GIVEN: "1" } }, { tools: { wait: { timeout: 300 } } });
    expect((await tools.call("wait")).text).toContain("did not finish");
    const { cancelled, variables } = JSON.parse((await tools.call("status")).value);
    expect([cancelled, variables.includes("GIVEN"), variables.includes("NOT_FOR_SERVERS")]).toEqual([
      1,
      true,
      false,
    ]);
  });

  test("a server that dies ends the run, with its last words", async () => {
    const tools = await connect(odd());
    const model = scriptedModel([{ toolCalls: [{ name: "die" }] }]);
    const { stopReason, error } = await run(step("Go.", { tools: [tools] }), { model });
    expect(stopReason).toBe("tool_error");
    expect(error.message).toMatch(/was lost\. The outcome of die is unknown.*out of disk/);
    expect((await tools.call("status")).text).toContain("status did not run");
  });

  test.each([
    [node("-e", "console.error('No token.')"), {}, /Cannot use the MCP server.*No token\./],
    [node("-e", "process.stdin.resume()"), { connectTimeout: 100 }, /timed out/],
    [{ command: join(import.meta.dirname, "none") }, {}, /ENOENT/],
    [odd("--endless"), {}, /list of tools does not end/],
    [odd("--broken"), {}, /Leave it out with except: \["bad"\]/],
    [odd("--broken"), { tools: { giv: {} } }, /has no tool "giv"\. It has give/],
    [odd(), { tools: { give: { requires: [] } } }, /there is no option "requires"/],
    [{}, {}, /must be { command, args } or { url }/],
  ])("connecting fails clearly: %#", async (server, options, message) => {
    await expect(connectMcp(server, options)).rejects.toThrow(message);
  });
});

describe("over HTTP", () => {
  const hello = defineTool({ name: "hello", run: () => "Hello." });

  test("headers are sent, a refusal is explained, and a closed connection is not used", async () => {
    const { url } = await served(hello, { token: "right" });
    await expect(connectMcp({ url })).rejects.toThrow("HTTP 401");
    const tools = await connect({ url, headers: { authorization: "Bearer right" } });
    expect((await tools.call("hello")).value).toBe("Hello.");
    await tools.close();
    expect((await tools.call("hello")).text).toContain("was closed by this program");
  });

  test("a server that has restarted gets a new session, and one that stays away ends the run", async () => {
    const run = vi.fn(() => "Hello.");
    let handler = await mcpHandler(defineTool({ name: "hello", run }));
    const app = createServer((request, response) => handler(request, response));
    await once(app.listen(0, "127.0.0.1"), "listening");
    const tools = await connect({ url: `http://127.0.0.1:${app.address().port}` });
    await handler.close();
    handler = await mcpHandler(defineTool({ name: "hello", run }));
    expect((await tools.call("hello")).value).toBe("Hello.");
    expect(run).toHaveBeenCalledOnce();
    await handler.close();
    app.close().closeAllConnections();
    expect((await tools.call("hello")).stopReason).toBe("tool_error");
    expect((await tools.call("hello")).text).toContain("hello did not run");
  });

  test.each([
    ["dies", (app) => app.close().closeAllConnections()],
    ["ends the session", (_app, handler) => handler.close()],
    ["drops only the connection", (app) => app.closeAllConnections()],
  ])("a call does not hang when the server %s", async (_what, end) => {
    const hang = defineTool({
      name: "hang",
      run: () => new Promise(() => setTimeout(() => end(app, handler), 50)),
    });
    const handler = await mcpHandler(hang);
    const app = createServer(handler);
    await once(app.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => handler.close().then(() => app.close().closeAllConnections()));
    const tools = await connect({ url: `http://127.0.0.1:${app.address().port}` });
    expect((await tools.call("hang")).text).toContain("The outcome of hang is unknown.");
  });
});
