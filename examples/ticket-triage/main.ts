// Triages 200 tickets. Stop it with Ctrl-C and run it again: it goes on from where it was, and pays nobody twice.
// Give it another id, as in `main.ts tuesday`, for a new batch. That asks only for what the cache lacks.
import { liveTrace, run } from "proviso";
import { scriptedStaff } from "./scripted-staff.ts";
import { tickets } from "./tickets.ts";
import batch from "./triage.ts";

const stop = new AbortController();
process.once("SIGINT", () => stop.abort());

const staff = scriptedStaff({ delayMs: 60 });
const result = await run(batch, {
  id: process.argv[2] ?? "monday",
  input: tickets,
  model: process.env.PROVISO_MODEL || staff,
  signal: stop.signal,
  hooks: [liveTrace()],
});

if (result.ok) {
  const answered = result.value.flatMap((outcome) => (outcome.ok ? outcome.value : []));
  const credited = answered.filter(({ creditCents }) => creditCents > 0);
  console.log(`Answered ${answered.length} of ${tickets.length} tickets, ${credited.length} with a credit.`);
  for (const [at, { error }] of result.value.entries())
    if (error) console.log(`${tickets[at]?.id} failed with ${error.stopReason}.`);
} else {
  console.log(`Stopped with ${result.stopReason}. Run it again to go on.`);
  process.exitCode = 1;
}
if (!process.env.PROVISO_MODEL) console.log(`Requests from this process: ${staff.requests.length}.`);
