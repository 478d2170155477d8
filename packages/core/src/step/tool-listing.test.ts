import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { require, run, step, tool } from "proviso";
import { expect, test } from "vitest";

interface User {
  id: string;
}

class Desk {
  constructor(readonly tenant: string) {}

  @tool({ effect: "read" })
  @require(function (user) {
    return user.id.startsWith(this.tenant);
  }, "Not your desk.")
  whose(user: User, account: string): string {
    return `${this.tenant} ${user.id} ${account}`;
  }

  @tool({ effect: "write" })
  close(): void {}
}

/** One request of a server. It gives the list of tools that the model was sent, and the result of its call. */
async function serve(desk, options, sent = {}) {
  let tools: unknown;
  const model = {
    id: "desk",
    async generate(request) {
      tools = request.tools;
      const result = request.messages.at(-1).content.find(({ type }) => type === "tool_result");
      const call = { type: "tool_call", id: "1", name: "whose", arguments: sent };
      return { finish: "complete", content: [result ? { type: "text", text: result.text } : call] };
    },
  };
  const { value, error } = await run(step("Whose?", { tools: [desk] }), { model, ...options });
  return { tools, value: value ?? error };
}

const bound = (tenant, account) => ({ bind: { user: { id: `${tenant}-1` }, account } });

test("requests share one list of specs, and each call gets its own instance and values", async () => {
  const [a, b] = await Promise.all([
    serve(new Desk("a"), bound("a", "A")),
    serve(new Desk("b"), bound("b", "B")),
  ]);
  expect([a.value, b.value]).toEqual(["a a-1 A", "b b-1 B"]);
  expect(b.tools).toBe(a.tools);
  expect((await serve(new Desk("a"), bound("b", "B"))).value).toContain("Not your desk.");
});

test("other bound names, a policy or a mock do not reach the requests around them", async () => {
  const shown = ({ tools }) =>
    tools.map(({ name, inputSchema }) => [name, ...Object.keys(inputSchema.properties)]);
  const plain = () => serve(new Desk("a"), bound("a", "A"));
  const first = await plain();

  const open = await serve(new Desk("a"), { bind: { user: { id: "a-1" } } }, { account: "Z" });
  expect([shown(open), open.value]).toEqual([[["whose", "account"], ["close"]], "a a-1 Z"]);
  const reading = await serve(new Desk("a"), { ...bound("a", "A"), policy: { readOnly: true } });
  expect(shown(reading)).toEqual([["whose"]]);
  const mocked = await serve(new Desk("a"), { ...bound("a", "A"), toolMocks: { whose: "nobody" } });
  expect(mocked.value).toBe("nobody");

  expect(await plain()).toEqual(first);
  expect(shown(first)).toEqual([["whose"], ["close"]]);
});

test("what requests share keeps no instance or bound value alive", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  // A class of its own, so that this request is the one that the shared parts are made in.
  class OwnDesk extends Desk {}
  async function once() {
    const [desk, options] = [new OwnDesk("a"), bound("a", "A")];
    expect((await serve(desk, options)).value).toBe("a a-1 A");
    return [new WeakRef(desk), new WeakRef(options.bind.user)];
  }
  const references = await once();
  await setImmediate();
  collect();
  expect(references.map((each) => each.deref())).toEqual([undefined, undefined]);
  expect((await serve(new OwnDesk("b"), bound("b", "B"))).value).toBe("b b-1 B");
});
