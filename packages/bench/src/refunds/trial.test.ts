import { expect, test } from "vitest";
import { hasPostgres } from "../../../postgres/test/postgres-server.ts";
import { sharedPostgres } from "../../../postgres/test/postgres-test.ts";
import { refundAtOnce } from "./trial.ts";

const postgres = sharedPostgres();

test.runIf(hasPostgres)(
  "refunds on several processes never overdraw, and a killed holder's lock is freed",
  async () => {
    const load = { processes: 3, accounts: 4, requests: 60, locks: "shared" };
    const found = await refundAtOnce(await (await postgres()).database(), load);
    expect(found).toMatchObject({ paid: 36, overdrawnAccounts: 0, overlaps: { sameAccount: 0 } });
    expect(found.overlaps.otherAccounts).toBeGreaterThan(0);
    // Its account had no refund while it lived.
    expect(found.stallMs).toBeGreaterThan(0);
  },
  240_000,
);
