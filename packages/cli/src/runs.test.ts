import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { KeyvSqlite } from "@keyv/sqlite";
import { conversation, defineTool, parallel, pipe, run, step, task } from "proviso";
import { postgresJournal } from "proviso/postgres";
import { redisJournal } from "proviso/queue";
import { scriptedModel } from "proviso/testing";
import { expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { hasPostgres } from "../../postgres/test/postgres-server.ts";
import { sharedPostgres } from "../../postgres/test/postgres-test.ts";
import { closing, redisTest } from "../../queue/test/redis-test.ts";

// The command is the built one, and the journals are written by real runs.
const bin = fileURLToPath(new URL("../../../dist/cli.js", import.meta.url));

function project() {
  const cwd = mkdtempSync(join(tmpdir(), "proviso-runs-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const spawn = (args) => spawnSync(process.execPath, [bin, "runs", ...args], { cwd, encoding: "utf8" });
  const text = (...args) => {
    const { status, stdout, stderr } = spawn(args);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    return stdout;
  };
  const error = (...args) => {
    const { status, stdout, stderr } = spawn(args);
    expect({ status, stdout, stderr }).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(/^.+\n$/),
    });
    return stderr;
  };
  const json = (...args) => JSON.parse(text(...args, "--json"));
  return { cwd, journal: join(cwd, ".proviso/journal.sqlite"), text, json, error };
}

function mailer(to: string) {
  const sent = [];
  const send = defineTool({
    name: "send",
    description: "Send a letter.",
    input: z.object({ to: z.string() }),
    effect: "write",
    approval: true,
    run: (letter) => sent.push(letter.to),
  });
  const model = scriptedModel(({ messages }) =>
    messages.length === 1
      ? { toolCalls: [{ name: "send", arguments: { to } }] }
      : JSON.stringify(messages.at(-1)),
  );
  return { sent, send, model, work: step(`Write to ${to}.`, { tools: [send], model }) };
}

test("a run is listed, shown, approved and pruned", async () => {
  const { journal, text, json } = project();
  const { sent, work } = mailer("sales");
  await run(work, { id: "m", journal });
  expect(text("list")).toMatch(/^updated +status +id\n\S+Z +needs_approval +m\n$/);
  expect(text("show", "m")).toContain('waiting   call-2 send {"to":"sales"}');
  expect(json("prune")).toEqual({ removed: [] });
  expect(text("approve", "m")).toBe('Approved call-2 send {"to":"sales"}\nRun "m" again to go on.\n');
  expect(json("list")).toMatchObject([{ id: "m", status: "ready" }]);
  await run(work, { id: "m", journal });
  expect(sent).toEqual(["sales"]);
  expect(json("prune", "--older-than", "1d")).toEqual({ removed: [] });
  expect(text("prune")).toBe("Removed 1 finished run.\n");
});

test("a conversation is listed, shown, decided on and deleted, and each decision has a name", async () => {
  const { journal, text, json } = project();
  const { sent, send, model } = mailer("sales");
  const chat = (id) => conversation({ id, journal, model, tools: [send], caller: { id: 7 } });
  for (const id of ["a", "b"]) await run(chat(id).send("Write\u001b[2J."));
  expect(text("list")).toMatch(/needs_approval +conversation +b\n/);
  expect(text("approve", "a", "--by", "sam")).toContain('next request of conversation "a"');
  text("deny", "b", "call-1", "--reason", "No.");
  for (const id of ["a", "b"]) await chat(id).resume();
  const shown = text("show", "a");
  expect(shown).toMatch(
    /caller +\{"id":7\}\nstatus +idle.*call-1 send approved by sam\nhistory +user: Write/s,
  );
  expect([sent, shown.includes("\u001b")]).toEqual([["sales"], false]);
  expect(json("show", "b").decisions).toMatchObject([
    { decision: "denied", by: userInfo().username, reason: "No." },
  ]);
  expect(text("remove", "a")).toBe('Removed "a".\n');
  expect(json("prune", "--conversations", "--older-than", "1ms")).toEqual({ removed: ["b"] });
});

test.each(["accept", "rewind"])(
  "a conflict is shown with the run's writes, and %s goes on from it",
  async (how) => {
    const { journal, text, error } = project();
    const billed = [];
    const bill = task("bill", (cents) => billed.push(cents), { effect: "write" });
    const go = (to) => run(pipe(bill, mailer(to).work), { id: "m", journal, input: 5 });
    await go("sales");
    expect(error(how, "m")).toContain("has no conflict");
    await go("support");
    expect(text("show", "m")).toMatch(
      /conflict {2}the step "Write to support\." has changed in its prompt\n.*accept.*\n.*rewind.*\nwrites {4}call-1 bill 5 \(made\)/,
    );
    expect(text(how, "m", "--by", "ada")).toContain('Run "m" again');
    const to = how === "accept" ? "sales" : "support";
    expect([(await go("support")).pending, billed]).toMatchObject([[{ arguments: { to } }], [5]]);
    expect(text("show", "m")).toMatch(/ruled +\S+Z (accepted|rewound) by ada/);
  },
);

test("of two calls one must be named, and a denial's reason reaches the model", async () => {
  const { cwd, json, error } = project();
  const [first, second] = [mailer("a"), mailer("b")];
  const start = () => run(parallel([first.work, second.work]), { id: "m", journal: join(cwd, "other.db") });
  const { pending } = await start();
  const [a, b] = ["a", "b"].map((to) => pending.find((call) => call.arguments.to === to));
  expect(error("approve", "m", "--journal", "other.db")).toContain("Name one of the calls");
  expect(json("approve", "m", a.id, "--journal", "other.db")).toEqual({ id: "m", call: a });
  json("deny", "m", b.id, "--reason", "Not today.", "--journal", "other.db");
  expect((await start()).value[1]).toContain("Not today.");
  expect([first.sent, second.sent]).toEqual([["a"], []]);
});

test.each([
  [["--took-effect", "--result", '{"receipt":7}'], { receipt: 7 }],
  [["--no-effect"], "paid now"],
])("a call in doubt is settled with %j", async (flags, value) => {
  const { journal, text } = project();
  const stop = new AbortController();
  const pay = (body) => task("pay", body, { effect: "write" });
  await run(
    pay(() => new Promise(() => stop.abort())),
    { id: "p", input: 5, journal, signal: stop.signal },
  );
  expect(text("show", "p")).toContain("in doubt  call-1 pay 5");
  text("settle", "p", ...flags);
  const paying = pay(() => "paid now");
  expect((await run(paying, { id: "p", input: 5, journal })).value).toEqual(value);
});

test("journaled text cannot drive the terminal, and arguments are shown whole", async () => {
  const { journal, text, json, error } = project();
  const hostile = "\u001b[2J\u009b\u202e\r\nstatus    done";
  const to = `${hostile}${"x".repeat(5000)}the end`;
  await run(mailer(to).work, { id: hostile, journal });
  const failing = task(hostile, () => Promise.reject(new Error(hostile)));
  await run(failing, { id: "failed", journal });
  await run(() => new Map([[hostile, 5n]]), { id: "done", journal });
  expect(json("show", hostile).pending[0].arguments).toEqual({ to });
  expect(json("show", "done").value).toEqual({ [hostile]: "5" });
  const printed = [
    ...[text("list"), text("list", "--json"), text("show", "failed"), text("show", "done")],
    ...[text("show", hostile), text("approve", hostile), error("approve", hostile)],
  ].join("");
  expect(printed).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
  expect(printed.match(/^status +done/gm)).toHaveLength(1);
  expect(printed.match(/x{5000}the end/g)).toHaveLength(2);
});

test("mistakes get one line, and no file is made or changed", () => {
  const { cwd, text, error } = project();
  expect(text("list")).toBe("There are no runs in .proviso/journal.sqlite.\n");
  expect(error("show", "x")).toBe('proviso: The journal has no run "x".\n');
  expect(error("settle", "x")).toContain("--took-effect or --no-effect");
  expect(error("settle", "x", "--took-effect", "--no-effect")).toContain("cannot be used with");
  expect(error("settle", "x", "--no-effect", "--result", "1")).toContain("cannot be used with");
  expect(error("settle", "x", "--took-effect", "--result", "{")).toContain("--result must be JSON");
  expect(error("prune", "--older-than", "30")).toContain("must be a duration");
  expect(error("list", "--journal", "mysql://:secret@host")).toMatch(/^(?!.*secret).*takes a SQLite file/);
  expect(error("list", "--schema", "shop")).toContain("needs a postgres:// URL");
  expect(readdirSync(cwd)).toEqual([]);

  writeFileSync(join(cwd, "notes.txt"), "Not a database, and long enough to be taken for a header.");
  expect(error("list", "--journal", "notes.txt")).toContain("notes.txt is not a Proviso journal");
  expect(error("list", "--journal", ".")).toContain("Could not read");
  expect(readFileSync(join(cwd, "notes.txt"), "utf8")).toMatch(/^Not a database/);
});

test("a database that is not a journal is left as it is", async () => {
  const { cwd, json, error } = project();
  const file = join(cwd, "shop.db");
  const shop = new KeyvSqlite({ uri: `sqlite://${file}`, table: "orders" });
  await shop.set("A-1", "paid");
  await shop.disconnect();
  const before = readFileSync(file);
  expect(json("list", "--journal", file)).toEqual([]);
  expect(error("approve", "x", "--journal", file)).toContain('no run "x"');
  expect(readFileSync(file).equals(before)).toBe(true);
});

/** Approves a run in a journal on a server, which the command finds by `url` and `flag`. */
async function approveOn(journal, url, flag) {
  const { text, json } = project();
  const sent = [];
  const send = defineTool({ name: "send", effect: "write", approval: true, run: () => sent.push("letter") });
  const model = scriptedModel([{ toolCalls: [{ name: "send" }] }, "Sent."]);
  const go = () => run(step("Write.", { tools: [send] }), { id: "r", journal, model });
  await go();

  expect(text("list", "--journal", url)).toBe("There are no runs in that journal.\n");
  expect(json("approve", "r", "--journal", url, flag, "shop")).toMatchObject({ call: { name: "send" } });
  expect([(await go()).value, sent]).toEqual(["Sent.", ["letter"]]);
}

const postgres = sharedPostgres();

test.skipIf(!hasPostgres)("a run in Postgres is answered by its URL", async () => {
  const url = (await postgres()).url.replace("@", ":secret@");
  await approveOn(closing(postgresJournal(url, { schema: "shop" })), url, "--schema");
});

redisTest("a run in Redis is answered by its URL", ({ url }) =>
  approveOn(closing(redisJournal(url, { namespace: "shop" })), url, "--namespace"),
);
