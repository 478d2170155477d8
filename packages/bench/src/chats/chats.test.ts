import { expect, test } from "vitest";
import { memoryJournal } from "../../../core/test/memory-journal.ts";
import { hasPostgres } from "../../../postgres/test/postgres-server.ts";
import { sharedPostgres } from "../../../postgres/test/postgres-test.ts";
import { chatFaults, findings, tally } from "./faults.ts";
import { longChat } from "./long.ts";

const postgres = sharedPostgres();

test.skipIf(!hasPostgres)(
  "20 conversations on two servers repeat no write and lose none, though one is killed",
  { timeout: 900_000 },
  async () => {
    const report = await chatFaults(await (await postgres()).database(), 20, 1);
    expect([findings(report), report.writes.made]).toEqual([[], 100]);
  },
);

test("a repeated write, a lost one and one too many do not cancel out", () => {
  expect(tally(["a", "a", "x"], ["a", "b", "c"])).toEqual({ made: 3, repeated: 1, lost: 2, unwanted: 1 });
});

test("late in a long conversation, a turn reads, writes and sends about what it did early on", {
  timeout: 300_000,
}, async () => {
  const store = memoryJournal().process();
  const { early, late, wrong } = await longChat(store, 600);
  expect(wrong).toEqual([]);
  for (const name of ["read", "written", "sent"]) expect(late[name] / early[name], name).toBeLessThan(1.25);
});
