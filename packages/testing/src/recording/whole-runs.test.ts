import { attachment, conversation, parallel, resolve, run, step } from "proviso";
import { evaluate, forbidRealModels, recorded, scriptedModel } from "proviso/testing";
import { expect, onTestFinished, test } from "vitest";
import { api, calling, spyTool, toolUse } from "../../../core/test/scripted-api.ts";
import { recordingFolder } from "../../test/recording-folder.ts";

test("a conversation with an attachment replays to the same history", async () => {
  const { file } = recordingFolder();
  const talk = async (model) => {
    const chat = conversation({ model, system: "Be brief." });
    await chat.send(["Read this.", attachment(Buffer.from("%PDF-1.4 A page."))]);
    await chat.send("And then?");
    return chat.history;
  };
  const live = await talk(recorded(file, { model: (await api(["Read.", "The end."])).model }));
  expect(live).toHaveLength(4);
  expect(await talk(recorded(file))).toEqual(live);
});

test("a run's redact keeps text out of the file, in prompts, replies and tool results", async () => {
  const { file, text } = recordingFolder();
  const { tool } = spyTool("look", { effect: "read" }, () => "Card 4111-2222.");
  const server = await api([
    calling({ type: "text", text: "Maybe 4111-3333." }, toolUse("look", {})),
    "Done.",
  ]);
  const job = step("Find 4111-1111.", { tools: [tool] });
  const redact = /4111-\d{4}/;
  await resolve(job, { redact, model: recorded(file, { model: server.model }) });
  expect(text()).not.toContain("4111-");
  expect(await resolve(job, { redact, model: recorded(file) })).toBe("Done.");
});

test("a provider's recording streams, and costs what it did, where real models are forbidden", async () => {
  const { file } = recordingFolder();
  const { model } = await api(["One two three four."]);
  const live = await run(step("Count."), { model: recorded(file, { model }) });
  onTestFinished(forbidRealModels());

  const replay = run(step("Count."), { model: recorded(file) });
  const pieces = [];
  for await (const piece of replay.text()) pieces.push(piece);
  expect(pieces).toEqual(["One t", "wo th", "ree f", "our."]);
  expect((await replay).usage).toEqual(live.usage);
  const again = await run(step("Count."), { model: recorded(file, { model, mode: "record" }) });
  expect(again.stopReason).toBe("configuration");
});

test("a failure inside parallel replays, with the step that it cancelled", async () => {
  const { file } = recordingFolder();
  const both = parallel([step("Slow."), step("Failing.")]);
  const model = scriptedModel([() => new Promise(() => {}), new Error("Down.")]);
  await run(both, { model: recorded(file, { model }) });
  await expect(resolve(both, { model: recorded(file) })).rejects.toThrow("Down.");
});

test("a journaled run is recorded and replayed", async () => {
  const { file } = recordingFolder();
  await resolve(step("Go."), { id: "first", model: recorded(file, { model: scriptedModel(["Gone."]) }) });
  expect(await resolve(step("Go."), { id: "second", model: recorded(file) })).toBe("Gone.");
});

test("an evaluation replays to the same report, at the given prices or at none", async () => {
  const { file } = recordingFolder();
  const cases = [{ input: "a" }, { input: "b" }];
  const attempt = (model, prices) =>
    evaluate(
      step("Roll."),
      cases,
      { even: (value) => Number(value) % 2 === 0 },
      { model, prices, repeats: 3 },
    );
  const model = scriptedModel((_, index) => String(index), { usage: { inputTokens: 250_000 } });
  const prices = { scripted: { input: 2, output: 0 } };
  const live = await attempt(recorded(file, { model }), prices);
  expect(live).toMatchObject({ passed: 3, usage: { usd: 3 } });
  expect(await attempt(recorded(file), prices)).toEqual(live);
  expect((await attempt(recorded(file), undefined)).usage.usd).toBeNull();
});

test("a recording is the same whether or not a result can ground values", async () => {
  const { file } = recordingFolder();
  const job = (options) => step("Look.", { tools: [spyTool("look", options).tool] });
  const model = scriptedModel([{ toolCalls: [{ name: "look" }] }, "Done."]);
  await resolve(job({}), { model: recorded(file, { model }) });
  expect(await resolve(job({ grounds: false }), { model: recorded(file) })).toBe("Done.");
});
