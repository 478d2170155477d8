import { configure, type Hook, liveTrace, run, traceFile } from "proviso";
import { supportDesk } from "./desk.ts";
import { Orders } from "./orders.ts";
import { scriptedClerk } from "./scripted-clerk.ts";
import { email, sampleOrders } from "./shop.ts";

const TRACES = ".proviso/traces";

const model = process.env.PROVISO_MODEL || (process.env.ANTHROPIC_API_KEY && "anthropic:claude-sonnet-5-5");
if (!model)
  console.log("With no API key, a script plays the model. The tools, contracts and cache are real.\n");
configure({ model: model || scriptedClerk() });

/** Runs the email through a fresh copy of the shop. */
async function handle(...watchers: Hook[]) {
  const desk = supportDesk(new Orders(sampleOrders()));
  const result = await run(desk, { input: email, hooks: [traceFile(TRACES), ...watchers] });
  if (result.ok) return result;
  console.error(`${result.trace.tree()}\nStopped with ${result.stopReason}: ${result.error.message}`);
  process.exit(1);
}

console.log(`Email: ${email}\n`);
// Where it cannot redraw a tree, liveTrace writes a line for each event, which suits a log and not a demo.
const isLive = process.stdout.isTTY && process.env.TERM !== "dumb";
const first = await (isLive ? handle(liveTrace({ stream: process.stdout })) : handle());
if (!isLive) console.log(first.trace.tree());
console.log("\nOutcome", first.value);

const second = await handle();
const isCached = second.trace.events.some((event) => event.type === "cache" && event.state === "hit");
console.log(`
In a second run, triage ${isCached ? "came from the disk cache" : "was not cached"}. settle moves money, so it ran again.
To look through both runs: node dist/cli.js trace ${TRACES} --html .proviso/trace.html`);
