import { called, conversation, defineTool, grounded, require, resolve, tool, toolset } from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test } from "vitest";
import { memoryJournal } from "../../test/memory-journal.ts";
import { calls, spyTool } from "../../test/scripted-api.ts";

const [ANN, EVE] = ["ann@example.com", "eve@evil.example"];
const object = (properties) => ({ type: "object", properties });
const payee = object({ mail: { type: "string" } });
const input = object({
  payee,
  others: { type: "array", items: payee },
  byName: { type: "object", additionalProperties: payee },
  shares: { type: "object", additionalProperties: { type: "boolean" } },
  anything: {},
});
const messages = [{ role: "user", content: [{ type: "text", text: `Pay ${ANN}.` }] }];
const pay = (predicate, args, options) =>
  toolset(spyTool("pay", { input, require: [predicate], ...options }).tool).call("pay", args, { messages });

test.each(["payee.male", "others.male", "payee.mail.x", "byName.mail", "paye.mail"])(
  "the path %s, which no call can have, is an error",
  async (path) => {
    const args = { payee: { mail: EVE }, others: [{ mail: EVE }], byName: { eve: { mail: EVE } } };
    for (const predicate of [grounded(path), called("check", { same: [path] })])
      expect(await pay(predicate, args)).toMatchObject({ ok: false, stopReason: "configuration" });
  },
);

test.each(["payee", "payee.mail", "others.mail", "byName.ann.mail", "anything.at.all"])(
  "the path %s may be absent from a call",
  async (path) => expect((await pay(grounded(path), {})).ok).toBe(true),
);

test("a member of a union may lack an argument", async () => {
  const either = { anyOf: [{ ...object({ to: {} }), required: ["to"] }, object({ id: {} })] };
  expect((await pay(grounded("to"), { input: { id: 1 } }, { input: either })).text).toBe("ok");
});

test("a record's keys are values, and a type's are not", async () => {
  expect((await pay(grounded("shares"), { shares: { [EVE]: true } })).text).toContain(`"${EVE}" in shares`);
  expect((await pay(grounded("shares", "payee"), { shares: { [ANN]: true }, payee: { mail: ANN } })).ok).toBe(
    true,
  );
});

class User {
  constructor(readonly id: string) {}
}

class Desk {
  @tool
  @require(grounded("to.mail"))
  invite(to: Set<{ mail: string }>, note?: string): unknown {
    return [to, note];
  }

  @tool
  @require(grounded("letter"))
  send(letter: { tenant: string; to: string }): string {
    return letter.to;
  }

  @tool({ bound: ["user"] })
  verify(user: User): boolean {
    return !!user;
  }

  @tool({ bound: ["user"] })
  @require(called("verify", { same: ["user.id"] }))
  refund(user: User): string {
    return user.id;
  }

  @tool({ bound: ["user"] })
  @require(called("verify", { same: ["user.idd"] }))
  close(user: User): string {
    return user.id;
  }
}

const desk = (id = "ann") => toolset(new Desk(), { bind: { user: new User(id), tenant: "t-1" } });

test("a path goes through a set, and what is bound need not be grounded", async () => {
  expect((await desk().call("invite", { to: [{ mail: EVE }] }, { messages })).text).toContain(`"${EVE}"`);
  expect((await desk().call("send", { to: ANN }, { messages })).ok).toBe(true);
  expect((await desk().call("send", { to: EVE }, { messages })).ok).toBe(false);
});

test("a misspelt path into a bound object is an error", async () => {
  const tools = desk();
  await tools.call("verify");
  expect(await tools.call("close")).toMatchObject({ ok: false, stopReason: "configuration" });
});

test("a part of a bound object can be compared in a later request", async () => {
  const journal = memoryJournal().process();
  const say = async (user, name) => {
    const chat = conversation({ id: "c", journal, tools: [desk(user)] });
    await resolve(chat.send("Go."), { model: scriptedModel([calls(name), "Done."]) });
    return (await chat.load()).history.at(-2).content[0].text;
  };
  await say("ann", "verify");
  expect(await say("ann", "refund")).toBe("ann");
  expect(await say("bob", "refund")).toContain("Call verify");
});

test("text from a test of an earlier result is a refusal", async () => {
  const verify = defineTool({ name: "verify", run: () => ({ verified: false }) });
  const result = (verdict) => verdict.verified || "Not verified.";
  const tools = toolset([verify, spyTool("refund", { require: [called("verify", { result })] }).tool]);
  await tools.call("verify");
  expect((await tools.call("refund")).ok).toBe(false);
});
