import { execFile } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { USER_ENV, userProject } from "./user-project.ts";

const PROGRAM = `
import { conversation, defineTool, run, step } from "proviso";
import { openai } from "proviso/openai";
import { scriptedModel } from "proviso/testing";

const tools = [defineTool({ name: "pay", description: "Pays.", input: { type: "object" }, approval: true, run() {} })];
const asking = () => scriptedModel([{ toolCalls: [{ name: "pay", arguments: {} }] }]);
const fetch = async () => Response.json({ error: { message: "No such model." } }, { status: 404 });
const refusing = openai("gpt", { apiKey: "none", baseURL: "http://127.0.0.1:1", fetch });

Promise.all([
  run(conversation({ id: "chat", tools, model: asking() }).send("Pay.")),
  run(step("Pay.", { tools }), { id: "job", model: asking() }),
  run(step("Hi."), { model: refusing }),
]).then((results) =>
  console.log(JSON.stringify(results.map(({ error, pending }) => [error.stopReason, pending.length, error.retryable]))),
);
`;

test("under tsx, a CommonJS program shares one copy of Proviso with the parts that load later", async () => {
  const cwd = userProject(["tsx"]);
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  writeFileSync(join(cwd, "package.json"), "{}");
  writeFileSync(join(cwd, "main.ts"), PROGRAM);
  const { stdout } = await promisify(execFile)(process.execPath, ["--import", "tsx", "main.ts"], {
    cwd,
    env: USER_ENV,
  });
  expect(JSON.parse(stdout)).toEqual([
    ["needs_approval", 1, false],
    ["needs_approval", 1, false],
    ["model_error", 0, false],
  ]);
}, 120_000);
