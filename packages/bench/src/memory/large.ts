// Puts a result of 20 MB through each way to call a tool. Usage: large.ts <result> <first|later> <journal file>
import { equal, rejects } from "node:assert/strict";
import { conversation, defineTool, grounded, resolve, step, toolset } from "proviso";
import { calling, type Planned, prose, REF } from "./pages.ts";

const SIZE = 20_000_000;
/** It is at the very end of the result, far past what a model is shown. */
const LAST = "last@example.com";

const text = () => `${prose(SIZE)}\n${LAST}`;
/** Each row is 50 characters of JSON. */
const rows = () => [
  ...Array.from({ length: SIZE / 50 }, (_, n) => ({
    id: 100_000 + n,
    sku: `S-${100_000 + n}`,
    note: `box ${100_000 + n}`,
  })),
  { id: 0, sku: LAST, note: "" },
];

const RESULTS = {
  text: { make: text, untrusted: false },
  "untrusted text": { make: text, untrusted: true },
  rows: { make: rows, untrusted: false },
  "untrusted rows": { make: rows, untrusted: true },
};

export type LargeResult = keyof typeof RESULTS;

const [name, phase, journal] = process.argv.slice(2);
const { make, untrusted } = RESULTS[name as LargeResult];
const tools = [
  defineTool({
    name: "dump",
    description: "Gives it all.",
    effect: "read",
    dedupe: true,
    untrusted,
    run: () => make(),
  }),
  defineTool({
    name: "send",
    description: "Sends it.",
    effect: "write",
    input: REF,
    require: [grounded("ref")],
    run: () => "sent",
  }),
];
const send = (ref: string): Planned => ["send", { ref }];
const [SAID, PLANTED] = ["ann@example.com", "eve@example.org"];
const PROMPT = `Send it to ${SAID}.`;
const model = calling(["dump"], send(LAST), send(PLANTED), send(SAID));
const expected = `ok ${untrusted ? "refused" : "ok"} refused ok`;

/** A durable run whose model is down, if `isDown`, once the result is in the journal. */
function durableRun(isDown: boolean) {
  const generate: typeof model.generate = (request) =>
    isDown && request.messages.length > 1 ? Promise.reject(new Error("Down.")) : model.generate(request);
  return resolve(step(PROMPT, { tools }), { model: { ...model, generate }, id: "run", journal });
}

async function laterTurn(): Promise<void> {
  const chat = conversation({ id: "chat", journal, tools, model: calling(send(PLANTED), send(SAID)) });
  equal(await chat.send("Again."), "refused ok");
}

if (phase === "first") {
  equal(await resolve(step(PROMPT, { tools, model })), expected);

  equal(await conversation({ id: "chat", journal, tools, model }).send(PROMPT), expected);
  await laterTurn();

  await rejects(durableRun(true), /Down/);

  const set = toolset(tools);
  equal((await set.call("dump", {})).ok, true);
  // A toolset has no room for such a result, so nothing in it is grounded.
  equal((await set.call(...send(LAST))).ok, false);
} else {
  await laterTurn();
  equal(await durableRun(false), expected);
}
