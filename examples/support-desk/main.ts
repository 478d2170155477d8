import { configure, plan, run } from "proviso";
import { supportDesk } from "./desk.ts";
import { narrate } from "./narrate.ts";
import { Orders } from "./orders.ts";
import { scriptedClerk } from "./scripted-clerk.ts";
import { email, sampleOrders } from "./shop.ts";

if (process.env.ANTHROPIC_API_KEY) {
  configure({ model: process.env.PROVISO_MODEL || "anthropic:claude-sonnet-5-5" });
} else {
  console.log(
    "No ANTHROPIC_API_KEY: a script plays the model. Tools, contracts, schemas and cache are real.\n",
  );
  configure({ model: scriptedClerk() });
}

const newDesk = () => supportDesk(new Orders(sampleOrders()));

/** Runs the email through a fresh copy of the shop. */
async function handle() {
  const result = await run(newDesk(), { input: email });
  if (result.ok) return result;
  console.error(`Stopped with ${result.stopReason}: ${result.error.message}`);
  process.exit(1);
}

console.log(`Plan\n${await plan(newDesk())}\n\nEmail\n  ${email}\n`);

const first = await handle();
console.log(["Run", ...first.trace.events.flatMap(narrate)].join("\n"));
console.log("\nOutcome", first.value);

const second = await handle();
const cacheLines = second.trace.events.filter(({ type }) => type === "cache").flatMap(narrate);
console.log(["\nSecond run, on a fresh copy of the shop", ...cacheLines].join("\n"));
console.log(`  settle   ran again: ${second.value.status}, ${second.value.refundedCents} cents`);
