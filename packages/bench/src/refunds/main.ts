// `main.ts [local]`: 1,000 refunds at once on four processes. It exits non-zero if a lock fails, as with `local` it must.
import { PostgresServer } from "../../../postgres/test/postgres-server.ts";
import { refundAtOnce } from "./trial.ts";

/** A lease lasts four seconds. The rest is room for a busy machine. */
const LONGEST_STALL_MS = 15_000;

const load = {
  processes: 4,
  accounts: 20,
  requests: 1000,
  locks: process.argv[2] === "local" ? "local" : "shared",
} as const;
const postgres = await PostgresServer.start();
try {
  const { paid, overdrawnAccounts, overlaps, stallMs, seconds } = await refundAtOnce(
    await postgres.database(),
    load,
  );
  console.log(
    `${load.requests} requests in ${seconds.toFixed(1)} s: ${paid} refunds of the 600 that could be paid, ${overdrawnAccounts} accounts overdrawn.`,
  );
  console.log(
    `Overlapping pairs: ${overlaps.sameAccount} on one account, ${overlaps.otherAccounts} on different ones.`,
  );
  console.log(
    `The killed holder's account had its first refund ${(stallMs / 1000).toFixed(1)} s after the kill.`,
  );
  const isExclusive = paid === 600 && overdrawnAccounts === 0 && overlaps.sameAccount === 0;
  if (!isExclusive || overlaps.otherAccounts === 0 || stallMs < 0 || stallMs > LONGEST_STALL_MS)
    process.exitCode = 1;
} finally {
  await postgres.remove();
}
