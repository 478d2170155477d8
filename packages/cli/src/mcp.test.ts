import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import * as current from "@modelcontextprotocol/client";
import * as currentStdio from "@modelcontextprotocol/client/stdio";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { expect, onTestFinished, test } from "vitest";
import { install } from "../../toolkit/test/install.ts";
import { folder } from "../../toolkit/test/setting.ts";

// These run the built package, as users do.
const root = join(import.meta.dirname, "../../..");
const command = [join(root, "dist/cli.js"), "mcp"];
const desk = { args: [...command, "support-desk/service.ts"], cwd: join(root, "examples") };

const OLDER = { Client, StdioClientTransport, StreamableHTTPClientTransport };
const CURRENT = { ...current, ...currentStdio };

const transports = {
  stdio: async (sdk) => new sdk.StdioClientTransport({ command: process.execPath, ...desk }),
  async http(sdk) {
    const env = { ...process.env, PROVISO_MCP_TOKEN: "right" };
    const server = spawn(process.execPath, [...desk.args, "--port", "0"], { cwd: desk.cwd, env });
    onTestFinished(() => void server.kill());
    const url = new URL(/http:[^,]+/.exec(await once(server.stderr, "data"))[0]);
    expect((await fetch(url)).status).toBe(401);
    return new sdk.StreamableHTTPClientTransport(url, {
      requestInit: { headers: { authorization: "Bearer right" } },
    });
  },
};

test.each([
  ["1.x", "stdio"],
  ["1.x", "http"],
  ["2.x", "stdio"],
  ["2.x", "http"],
])("the official %s client uses the support desk over %s", async (version, kind) => {
  const [sdk, options] =
    version === "1.x" ? [OLDER] : [CURRENT, { versionNegotiation: { mode: { pin: "2026-07-28" } } }];
  const client = new sdk.Client({ name: "test", version: "1" }, options);
  await client.connect(await transports[kind](sdk));
  onTestFinished(() => client.close());
  expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(["findOrder", "refund"]);
  const refund = (cents) => client.callTool({ name: "refund", arguments: { id: "A-1042", cents } });
  expect(await refund(4800)).toMatchObject({
    isError: true,
    content: [{ text: expect.stringContaining("Only 3600 cents of A-1042 are left to refund.") }],
  });
  expect((await refund(3600)).structuredContent).toEqual({ orderId: "A-1042", cents: 3600 });
});

function serve(name, source) {
  const cwd = folder({ [name]: `import { tool } from "proviso";\n${source}` });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(root, join(cwd, "node_modules/proviso"), "junction");
  const input = `${JSON.stringify({ jsonrpc: "2.0", id: 1, method: "tools/call", params: { name: "greet" } })}\n`;
  return spawnSync(process.execPath, [...command, name], { cwd, input, encoding: "utf8", timeout: 55_000 });
}

test.each(["a.mts", "a.cts"])(
  "%s: a class is constructed, logs go to stderr, and a late answer is sent",
  (name) => {
    const { stdout, stderr, status } = serve(
      name,
      `process.stdout.write("loading ");
    setInterval(() => {}, 1000);
    export default class Greeter {
      #word = "Hello";
      @tool async greet(): Promise<string> {
        console.log("logged");
        process.stdout.write("written");
        await new Promise((wake) => setTimeout(wake, 100));
        return this.#word;
      }
    }`,
    );
    expect([status, stderr]).toEqual([0, "loading logged\nwritten"]);
    expect(JSON.parse(stdout).result).toEqual({ content: [{ type: "text", text: "Hello" }] });
  },
);

test.each([
  "export default class Orders { constructor(readonly db: object) {} @tool greet() {} }",
  "class Base { constructor(readonly db: object) {} } export default class Orders extends Base { @tool greet() {} }",
])("a class that needs arguments is refused, with the fix: %#", (source) => {
  const { status, stdout, stderr } = serve("a.mts", source);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(
    "constructor takes arguments. Export an instance instead: export default new Orders(...);",
  );
});

test("a named export is not served, and the error says how to serve it", () => {
  const { status, stdout, stderr } = serve(
    "a.mts",
    "export class Dto {} export class Orders { @tool greet() {} }",
  );
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain("Name what a client may call: export default Orders;");
});

test("without the SDK, proviso/mcp loads, and its first use says what to install", () => {
  const output = install([])(`
    import { connectMcp } from "proviso/mcp";
    await connectMcp({ command: process.execPath }).catch((error) => console.log(error.message));`);
  expect(output).toBe("MCP needs another package. Run: npm install @modelcontextprotocol/client\n");
});

test.each([
  [["@modelcontextprotocol/sdk"]],
  [["@modelcontextprotocol/client", "@modelcontextprotocol/server"]],
])("with only %j installed, tools are served and used", (peers) => {
  const output = install(peers)(`
      import { defineTool } from "proviso";
      import { connectMcp, serveHttp } from "proviso/mcp";
      const server = await serveHttp(defineTool({ name: "greet", run: () => "Hello." }));
      const tools = await connectMcp({ url: server.url });
      console.log((await tools.call("greet")).value);
      await tools.close();
      await server.close();`);
  expect(output).toBe("Hello.\n");
});
