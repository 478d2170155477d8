import { join } from "node:path";
import { resolve, step } from "proviso";
import { scriptedModel } from "proviso/testing";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { connect } from "../../test/client.ts";
import { JSON_BODY, plainServer, STREAM, WORK } from "../../test/plain-server.ts";

/** A server whose calls are answered with the text of their argument `result`. */
const echoing = (send, tools?) =>
  plainServer(({ id, method, params }, response) => {
    if (method !== "tools/call") return false;
    return send(response, `{"jsonrpc":"2.0","id":${id},"result":${params.arguments.result}}`);
  }, tools);
const asJson = (response, text) => response.writeHead(200, JSON_BODY).end(text);
const text = (text) => ({ type: "text", text });

describe.each([
  [
    "stdio",
    () => ({ command: process.execPath, args: [join(import.meta.dirname, "fixtures/raw-server.mjs")] }),
  ],
  ["JSON", async () => ({ url: (await echoing(asJson)).url })],
  [
    "a stream whose event has many lines",
    async () => {
      const event = (json) =>
        `id: 12345678901234567890\r\ndata: ${json.replaceAll(',"', ',\r\ndata: "')}\r\n\r\n`;
      return {
        url: (await echoing((response, json) => response.writeHead(200, STREAM).end(event(json)))).url,
      };
    },
  ],
])("over %s", (_name, server) => {
  test("a model gets the data beside a one-line text, and long ids are exact for it and for a postcondition", async () => {
    const data = String.raw`{"id":1234567890123456789,"all":[-9007199254740993,9007199254740991,0.1234567890123456],"note":"é \" 1234567890123456789 \\","n":7}`;
    const result = `{"content":[{"type":"text","text":"Found one."}],"structuredContent":${data}}`;
    const seen = vi.fn(() => true);
    const tools = await connect(await server(), { tools: { work: { ensure: [[seen, "Never."]] } } });
    const model = scriptedModel([{ toolCalls: [{ name: "work", arguments: { result } }] }, "Done."]);
    await resolve(step("Find it.", { tools: [tools] }), { model });
    expect(model.requests[1].messages.at(-1).content[0].text).toContain(`Found one.\n${data}\n`);
    expect(seen.mock.calls[0][0]).toMatchObject({
      text: "Found one.",
      structuredContent: { id: 1234567890123456789n, n: 7 },
    });
  });
});

async function giving(result, outputSchema?) {
  const { url } = await echoing(asJson, [{ ...WORK, outputSchema }]);
  return (await connect({ url })).call("work", {
    result: typeof result === "string" ? result : JSON.stringify(result),
  });
}

test.each([
  ["as JSON", [text('{ "b": 2, "a": 1 }')], { a: 1, b: 2 }],
  ["as text in one property", [text("Buy tea.")], { content: "Buy tea." }],
  ["as a number in one property", [text("7")], { result: 7 }],
  ["item by item", [text('{"a":1}'), text('{"a":2}')], { result: [{ a: 1 }, { a: 2 }] }],
])("data that the text has already, %s, is not sent twice", async (_how, content, structuredContent) => {
  expect((await giving({ content, structuredContent })).value).toBe(
    content.map(({ text }) => text).join("\n"),
  );
});

test("data is added to a text that has it rounded, to an error, and to a file, less that file's bytes", async () => {
  const rounded = String.raw`{"content":[{"type":"text","text":"{\"id\":1234567890123456800}"}],"structuredContent":{"id":1234567890123456789}}`;
  expect((await giving(rounded)).value).toContain('\n{"id":1234567890123456789}');
  const failure = await giving({
    isError: true,
    content: [text("Failed.")],
    structuredContent: { code: "FULL" },
  });
  expect([failure.ok, failure.text]).toEqual([false, expect.stringContaining('Failed.\n{"code":"FULL"}')]);
  const data = btoa("GIF89a");
  const image = await giving({
    content: [{ type: "image", mimeType: "image/gif", data }],
    structuredContent: { width: 1, data },
  });
  expect([image.files.length, image.value.at(-1)]).toEqual([1, '{"width":1,"data":"[sent as a file]"}']);
});

test("a format does not withhold a result, and what does is named without its value", async () => {
  const properties = {
    at: { type: "string", format: "date-time" },
    id: { type: "integer" },
    format: { type: "string" },
  };
  const schema = {
    type: "object",
    properties: { rows: { type: "array", items: { type: "object", properties } } },
  };
  const rows = '{"rows":[{"at":"2026-03-01T09:30:00","id":1234567890123456789}]}';
  expect((await giving(`{"structuredContent":${rows}}`, schema)).value).toBe(rows);
  const { ok, text } = await giving({ structuredContent: { rows: [{ format: ["private"] }] } }, schema);
  expect([ok, text]).toEqual([
    false,
    expect.stringContaining("structuredContent.rows.0.format: expected string"),
  ]);
  expect(text).not.toContain("private");
});

describe("a list with odd tools", () => {
  const odd = [
    { name: "empty", inputSchema: {} },
    {
      name: "open",
      inputSchema: { type: "object", properties: { any: true, n: { type: "integer", maximum: 2 ** 63 } } },
    },
    { name: "bare", description: null, annotations: null, outputSchema: null },
    { name: "nulls", inputSchema: { type: "object", properties: null, required: null }, outputSchema: {} },
    WORK,
  ];

  test("gives them all", async () => {
    const tools = await connect({ url: (await plainServer(() => false, odd)).url });
    for (const { name } of odd) expect((await tools.call(name, { any: [1], n: 1 })).value).toBe("Done.");
  });

  test("that cannot be used still gives the others", async () => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const { url } = await plainServer(
      () => false,
      [null, { name: "text", inputSchema: { type: "string" } }, WORK],
    );
    expect((await (await connect({ url }, { only: ["work"] })).call("work")).value).toBe("Done.");
    expect(warn).toHaveBeenCalledWith(expect.stringContaining("a tool with no name"), "ProvisoWarning");
    await expect(connect({ url })).rejects.toThrow(
      'its input is not an object. Leave it out with except: ["text"]',
    );
  });
});

test.each([-32000, -32001, -32603, 404, 401])(
  "a server's own error %i is given in its words",
  async (code) => {
    const calls = vi.fn((id, response) =>
      asJson(
        response,
        JSON.stringify({ jsonrpc: "2.0", id, error: { code, message: "The order is closed." } }),
      ),
    );
    const { url } = await plainServer(
      ({ id, method }, response) => method === "tools/call" && calls(id, response),
    );
    const { text, stopReason } = await (await connect({ url })).call("work");
    expect(text).toContain("The order is closed.");
    expect(text).not.toMatch(/unknown|HTTP/);
    expect([stopReason, calls.mock.calls.length]).toEqual([undefined, 1]);
  },
);

test("a long id that the model sends back is exact for a string, and is never rounded for an integer", async () => {
  const properties = { text: { type: "string" }, count: { type: "integer" } };
  const sent = [];
  const { url } = await plainServer(
    ({ method, params }) => void (method === "tools/call" && sent.push(params.arguments)),
    [{ ...WORK, inputSchema: { type: "object", properties } }],
  );
  const tools = await connect({ url });
  await tools.call("work", '{"text":1234567890123456789}');
  expect((await tools.call("work", '{"count":1234567890123456789}')).text).toContain("Invalid arguments");
  expect(sent).toEqual([{ text: "1234567890123456789" }]);
});
