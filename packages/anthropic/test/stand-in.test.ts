import { expect, test } from "vitest";
import { API_KEY, type Block, type StandIn, standIn, toolUse } from "./stand-in.ts";

const user = (...content: unknown[]) => ({ role: "user", content });
const assistant = (...content: unknown[]) => ({ role: "assistant", content });
const text = (text: string) => ({ type: "text", text });
const result = (id: unknown, more = {}) => ({ type: "tool_result", tool_use_id: id, content: "ok", ...more });
const hello = user(text("Hello"));
const call = assistant(toolUse("ping", {}, "a"));
const tool = (input_schema: object, name = "ping") => ({ name, input_schema });
const object = (properties: object) => ({ type: "object", properties, additionalProperties: false });
const output = (schema: object) => ({ output_config: { format: { type: "json_schema", schema } } });

async function post(api: StandIn, fields: object = {}) {
  const response = await fetch(`${api.url}/v1/messages`, {
    method: "POST",
    headers: { authorization: `Bearer ${API_KEY}` },
    body: JSON.stringify({ model: "claude-sonnet-5-5", max_tokens: 100, messages: [hello], ...fields }),
  });
  const body = (await response.json()) as { content: Block[]; stop_reason: string };
  return { status: response.status, headers: response.headers, ...body };
}

test.each<[string, object]>([
  ["temperature: not supported", { temperature: 0 }],
  ["cannot be forced", { tool_choice: { type: "any" } }],
  ["prefill", { messages: [hello, assistant(text("{"))] }],
  ["text blocks must not be empty", { messages: [user(text(" \n"))] }],
  ["content must not be empty", { messages: [hello, assistant(), hello] }],
  ["tool_use without a tool_result", { messages: [hello, call, hello] }],
  ["tool_use without a tool_result", { messages: [hello, call, user(text("First"), result("a"))] }],
  ["tool_result without a tool_use", { messages: [user(result("a"))] }],
  ["tool_result without a tool_use", { messages: [hello, call, user(result("a"), result("a"))] }],
  ["ids must be unique", { messages: [hello, call, user(result("a")), call, user(result("a"))] }],
  [
    "not a valid tool_use id",
    { messages: [hello, assistant(toolUse("ping", {}, "a:1")), user(result("a:1"))] },
  ],
  ["must hold text", { messages: [hello, call, user(result("a", { content: "", is_error: true }))] }],
  ["not a valid name", { tools: [tool(object({}), "a.b")] }],
  ["names must be unique", { tools: [tool(object({})), tool(object({}))] }],
  ['must be "object"', { tools: [tool({ type: "string" })] }],
  ["at the top level", { tools: [tool({ type: "object", anyOf: [object({})] })] }],
  ["not a valid property key", { tools: [tool(object({ $filter: { type: "string" } }))] }],
  ["draft 2020-12", { tools: [tool(object({ pair: { type: "array", items: [{ type: "number" }] } }))] }],
  ["objects must be closed", output({ type: "object" })],
  ["minimum is not supported", output(object({ n: { type: "number", minimum: 1 } }))],
  ["recursion", output(object({ next: { $ref: "#" } }))],
  [
    "too complex",
    output(object(Object.fromEntries([...Array(24).keys()].map((n) => [n, { type: "string" }])))),
  ],
])("refuses (%#): %s", async (message, fields) => {
  const api = await standIn(["Unused"]);
  expect((await post(api, fields)).status).toBe(400);
  expect(api.refusals).toEqual([expect.stringContaining(message)]);
});

test("fills in call ids and stop reasons, and accepts its own reply back", async () => {
  const api = await standIn([{ content: [toolUse("ping", {})] }, "Done"]);
  const first = await post(api);
  expect(first).toMatchObject({ stop_reason: "tool_use", content: [{ type: "thinking" }, { name: "ping" }] });
  const messages = [hello, assistant(...first.content), user(result(first.content[1]?.id))];
  expect(await post(api, { messages })).toMatchObject({
    stop_reason: "end_turn",
    content: [{}, text("Done")],
  });
  expect(api.requests).toHaveLength(2);
});

test("a signature covers the system prompt, the tools and the history, but not cache markers", async () => {
  const api = await standIn(() => "Hi");
  const reply = assistant(...(await post(api)).content);
  const messages = [hello, reply, hello];
  await post(api, { messages, system: "New" });
  await post(api, { messages, tools: [tool(object({}))] });
  await post(api, { messages: [user(text("Edited")), reply, hello] });
  const marked = user({ cache_control: { type: "ephemeral" }, text: "Hello", type: "text" });
  expect((await post(api, { messages: [marked, reply, hello] })).status).toBe(200);
  expect(api.refusals).toEqual(Array(3).fill(expect.stringContaining("the prefix has changed")));
});

test("thinking may be dropped from either end, but not from the middle", async () => {
  const api = await standIn(() => "Hi");
  const messages = [hello];
  for (let turn = 0; turn < 3; turn++)
    messages.push(assistant(...(await post(api, { messages })).content), hello);
  const without = async (index: number) =>
    (await post(api, { messages: messages.with(index, assistant(text("Hi"))) })).status;
  expect([await without(1), await without(3), await without(5)]).toEqual([200, 400, 200]);
});

test("a paused reply may end the transcript", async () => {
  const api = await standIn([{ content: [text("Working")], stop_reason: "pause_turn" }, "Done"]);
  const { content } = await post(api);
  expect((await post(api, { messages: [hello, assistant(...content)] })).status).toBe(200);
});

test("gives scripted errors, and says when the script has run out", async () => {
  const api = await standIn([{ status: 529 }]);
  const { status, headers } = await post(api);
  expect([status, headers.get("retry-after-ms"), api.refusals]).toEqual([529, "1", []]);
  await post(api);
  expect(api.refusals).toEqual(["The script has no reply for request 2."]);
});
