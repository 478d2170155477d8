// Run by main.ts, once the frameworks are installed.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { type CallOptions, called, defineTool, toolset } from "proviso";
import { Desk } from "../airline/desk.ts";
import { readFolder } from "../airline/folder.ts";
import { replay } from "../airline/replay.ts";
import type { Loop, ScriptedCall } from "./loop.ts";
import { aiSdk, aiSdkModel, proviso } from "./own-loops.ts";

const [folder = "", peers = "", pattern = ""] = process.argv.slice(2);
const { peerLoops } = await import(pathToFileURL(peers).href);
const loops = Object.entries<Loop>({ "AI SDK": aiSdk, ...peerLoops(aiSdkModel) })
  .filter(([name]) => new RegExp(pattern, "i").test(name))
  .map(([name, loop]) => ({ name, loop, same: 0 }));

/** What a loop's model is told of a write, and the records that it leaves. */
async function verdictOf(loop: Loop, { backEnd }: Desk, call: ScriptedCall, options: CallOptions) {
  const own = backEnd.fork();
  const told = await loop(toolset(new Desk(own)), call, options);
  return { told, records: [own.users, own.reservations] };
}

/** What the recordings do not have: history over several requests, repair, and approval. */
async function checkGuards(name: string, loop: Loop, journal: string): Promise<void> {
  const input = { type: "object", properties: { cents: { type: "integer" } }, required: ["cents"] };
  const tools = () =>
    toolset([
      defineTool({ name: "verify", run: () => "Verified." }),
      defineTool({
        name: "refund",
        input,
        maxCalls: 1,
        require: [[called("verify"), "Verify first."]],
        run: JSON.stringify,
      }),
      defineTool({ name: "close", approval: true, run: () => "Closed." }),
    ]);
  const told = (tool: string, args: object, more = {}) =>
    loop(tools(), { name: tool, args }, { conversation: name, journal, ...more });
  assert.match(await told("refund", { cents: 1 }), /Verify first/);
  await told("verify", {});
  assert.match(await told("refund", { cents: "five" }), /^Invalid arguments for refund/);
  assert.equal(await told("refund", { cents: "5" }), '{"cents":5}');
  assert.match(await told("refund", { cents: 5 }), /^refund did not run/);
  // The AI SDK's own approval flow has its tests in the package.
  if (name !== "AI SDK") assert.equal(await told("close", {}, { approve: () => true }), "Closed.");
}

const scratch = mkdtempSync(join(tmpdir(), "proviso-loops-"));
try {
  for (const { name, loop } of loops) await checkGuards(name, loop, join(scratch, "journal.sqlite"));
} finally {
  rmSync(scratch, { recursive: true });
}

const { database, conversations } = readFolder(folder);
let refused = 0;
const { writes } = await replay(database, conversations, async (desk, name, args, options) => {
  const expected = await verdictOf(proviso, desk, { name, args }, options);
  if (expected.told.startsWith("Precondition failed")) refused++;
  for (const each of loops) {
    const verdict = await verdictOf(each.loop, desk, { name, args }, options);
    if (isDeepStrictEqual(verdict, expected)) each.same++;
    else console.error(`${each.name} differs on ${name}:\n  ${verdict.told}\n  ${expected.told}`);
  }
  return toolset(desk).call(name, args, options);
});

console.log(`In Proviso's loop, a contract refuses ${refused} of ${writes} recorded writes.`);
for (const { name, same } of loops) console.log(`${name}: the same verdict on ${same} of ${writes}`);
process.exitCode = refused > 0 && loops.length > 0 && loops.every(({ same }) => same === writes) ? 0 : 1;
