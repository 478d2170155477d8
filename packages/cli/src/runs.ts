import {
  columns,
  inert,
  inertLine,
  type PendingCall,
  type RunDetails,
  type RunSummary,
  type Runs,
  runs,
  spending,
  toJson,
} from "@proviso/core";
import { type Command, Option } from "commander";
import { addJournalFlags, type JournalFlags, nameOf, withJournal } from "./open-journal.ts";

interface Options extends JournalFlags {
  json?: boolean;
  reason?: string;
  tookEffect?: boolean;
  /** False with `--no-effect`. */
  effect?: boolean;
  result?: string;
  olderThan?: string;
}

/** What an action found or did, as data and as lines of text. */
type Report = [data: unknown, lines: string[]];
type Action = (journal: Runs, args: [id: string, call?: string], options: Options) => Promise<Report>;

/** Adds `proviso runs`. */
export function runsCommand(program: Command): void {
  const parent = program.command("runs").description("inspect durable runs, and answer those that wait");
  const add = (usage: string, description: string, act: Action) =>
    addJournalFlags(parent.command(usage))
      .description(description)
      .option("--json", "print JSON")
      .action(async function () {
        const options = this.opts<Options>();
        const [data, lines] = await withJournal(options, (journal) =>
          act(runs(journal), this.args as [string], options),
        );
        console.log(inert(options.json ? JSON.stringify(toJson(data), null, 2) : lines.join("\n")));
      });

  add("list", "list the runs, the most recent first", async (journal, _args, options) => {
    const all = await journal.list();
    return [all, all.length > 0 ? tableOf(all) : [`There are no runs in ${oneLine(nameOf(options))}.`]];
  });
  add("show <id>", "print where a run stands, and the calls that wait", async (journal, [id]) => {
    const details = await journal.show(id);
    return [details, linesOf(details)];
  });
  add("approve <id> [call]", "let a call that waits run", async (journal, [id, call]) =>
    answered("Approved", id, await journal.approve(id, call)),
  );
  add("deny <id> [call]", "refuse a call that waits", async (journal, [id, call], { reason }) =>
    answered("Denied", id, await journal.deny(id, call, { reason })),
  ).option("--reason <text>", "what the model is told");
  add("settle <id> [call]", "say whether a call in doubt took effect", settle)
    .option("--took-effect", "it did, so the run goes on without it")
    .addOption(new Option("--no-effect", "it did not, so it is run").conflicts(["tookEffect", "result"]))
    .option("--result <json>", "what it gave, if it took effect");
  add("prune", "delete the runs that are done", async (journal, _args, { olderThan }) => {
    const removed = await journal.prune({ olderThan });
    return [{ removed }, [`Removed ${removed.length} finished ${removed.length === 1 ? "run" : "runs"}.`]];
  }).option("--older-than <duration>", 'only those done this long ago, such as "30d"');
}

const settle: Action = async (journal, [id, call], { tookEffect = false, effect, result }) => {
  if (!tookEffect && effect) throw new Error("Say what happened, with --took-effect or --no-effect.");
  const settled = await journal.settle(id, call, { tookEffect, result: parseResult(result) });
  return answered(tookEffect ? "Settled as done:" : "Settled as not done:", id, settled);
};

function parseResult(text: string | undefined): unknown {
  try {
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    throw new Error(`--result must be JSON, such as '{"id":7}' or '"text"', not ${text}`);
  }
}

function answered(verb: string, id: string, call: PendingCall): Report {
  return [{ id, call }, [`${verb} ${callText(call)}`, `Run "${oneLine(id)}" again to go on.`]];
}

/** Nothing is cut short or collapsed: an id must be typed back, and a person approves what they are shown. */
function oneLine(text: string): string {
  return inert(text).replaceAll("\n", "\\n");
}

function callText({ id, name, arguments: args }: PendingCall): string {
  return oneLine(`${id} ${name} ${JSON.stringify(args) ?? ""}`);
}

function tableOf(all: RunSummary[]): string[] {
  return columns([
    ["updated", "status", "id"],
    ...all.map(({ id, status, updatedAt }) => [updatedAt.toJSON() ?? "", oneLine(status), oneLine(id)]),
  ]);
}

function linesOf({ id, status, updatedAt, usage, value, error, pending, operations }: RunDetails): string[] {
  const fields: Record<string, (string | undefined)[]> = {
    id: [id],
    status: [status],
    updated: [updatedAt.toJSON()],
    used: [spending(usage).join(", ")],
    value: [value === undefined ? undefined : JSON.stringify(toJson(value))],
    error: [status === "needs_approval" ? undefined : error && inertLine(error, 2000)],
    [status === "in_doubt" ? "in doubt" : "waiting"]: pending.map(callText),
    steps: operations.map(
      ({ kind, name, isFinished, hasFailed }) =>
        `${kind} ${name}${hasFailed ? " (refused or failed)" : isFinished ? "" : " (unfinished)"}`,
    ),
  };
  return Object.entries(fields).flatMap(([label, values]) =>
    values.flatMap((text, index) => (text ? `${(index === 0 ? label : "").padEnd(10)}${oneLine(text)}` : [])),
  );
}
