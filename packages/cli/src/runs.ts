import { userInfo } from "node:os";
import {
  columns,
  inert,
  inertLine,
  type Message,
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
  conversations?: boolean;
  by?: string;
}

/** What an action found or did, as data and as lines of text. */
type Report = [data: unknown, lines: string[]];
type Action = (journal: Runs, args: [id: string, call?: string], options: Options) => Promise<Report>;

/** Adds `proviso runs`. */
export function runsCommand(program: Command): void {
  const parent = program
    .command("runs")
    .description("inspect durable runs and stored conversations, and answer those that wait");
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

  const addDecision = (usage: string, description: string, act: Action) =>
    add(usage, description, (journal, args, options) =>
      act(journal, args, { by: accountName(), ...options }),
    ).option("--by <name>", "who decided (default: your account's name)");

  add("list", "list the runs and conversations, the most recent first", async (journal, _args, options) => {
    const all = await journal.list();
    return [all, all.length > 0 ? tableOf(all) : [`There are no runs in ${oneLine(nameOf(options))}.`]];
  });
  add("show <id>", "print where it stands, and the calls that wait", async (journal, [id]) => {
    const details = await journal.show(id);
    return [details, linesOf(details)];
  });
  addDecision("approve <id> [call]", "let a call that waits run", async (journal, [id, call], { by }) =>
    answered(journal, "Approved", id, await journal.approve(id, call, { by })),
  );
  addDecision("deny <id> [call]", "refuse a call that waits", async (journal, [id, call], { reason, by }) =>
    answered(journal, "Denied", id, await journal.deny(id, call, { reason, by })),
  ).option("--reason <text>", "what the model is told");
  addDecision("settle <id> [call]", "say whether a call in doubt took effect", settle)
    .option("--took-effect", "it did, so the run goes on without it")
    .addOption(new Option("--no-effect", "it did not, so it is run").conflicts(["tookEffect", "result"]))
    .option("--result <json>", "what it gave, if it took effect");
  addDecision("accept <id>", "go on from a conflict, keeping what the run has done", rule("accept"));
  addDecision("rewind <id>", "go on from a conflict, doing the work again but no write", rule("rewind"));
  add("prune", "delete the runs that are done", async (journal, _args, { olderThan, conversations }) => {
    const removed = await journal.prune({ olderThan, conversations });
    const [one, many] = conversations
      ? ["run or conversation", "runs and conversations"]
      : ["finished run", "finished runs"];
    return [{ removed }, [`Removed ${removed.length} ${removed.length === 1 ? one : many}.`]];
  })
    .option("--older-than <duration>", 'only those done this long ago, such as "30d"')
    .option("--conversations", "also the conversations that have been idle that long");
  add("remove <id>", "delete a run or a conversation, finished or not", async (journal, [id]) => {
    await journal.remove(id);
    return [{ removed: [id] }, [`Removed "${oneLine(id)}".`]];
  });
}

const settle: Action = async (journal, [id, call], { tookEffect = false, effect, result, by }) => {
  if (!tookEffect && effect) throw new Error("Say what happened, with --took-effect or --no-effect.");
  const settled = await journal.settle(id, call, { tookEffect, result: parseResult(result), by });
  return answered(journal, tookEffect ? "Settled as done:" : "Settled as not done:", id, settled);
};

function rule(how: "accept" | "rewind"): Action {
  return async (journal, [id], { by }) => {
    await journal[how](id, { by });
    const done = how === "accept" ? "Accepted the change." : "Rewound to the change.";
    return [{ id }, [done, `Run "${oneLine(id)}" again to go on.`]];
  };
}

function parseResult(text: string | undefined): unknown {
  try {
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    throw new Error(`--result must be JSON, such as '{"id":7}' or '"text"', not ${text}`);
  }
}

/** A container's user may have no entry in the system's list of accounts. */
function accountName(): string | undefined {
  try {
    return userInfo().username || undefined;
  } catch {
    return undefined;
  }
}

async function answered(journal: Runs, verb: string, id: string, call: PendingCall): Promise<Report> {
  const { kind } = await journal.show(id);
  const next = kind
    ? `The next request of conversation "${oneLine(id)}" acts on it.`
    : `Run "${oneLine(id)}" again to go on.`;
  return [{ id, call }, [`${verb} ${callText(call)}`, next]];
}

/** Nothing is cut short or collapsed: an id must be typed back, and a person approves what they are shown. */
function oneLine(text: string): string {
  return inert(text).replaceAll("\n", "\\n");
}

function callText({ id, name, arguments: args, reason }: PendingCall): string {
  return oneLine(`${id} ${name} ${JSON.stringify(args) ?? ""}${reason ? ` ${reason}` : ""}`);
}

function tableOf(all: RunSummary[]): string[] {
  const hasKinds = all.some(({ kind }) => kind);
  return columns([
    ["updated", "status", ...(hasKinds ? ["kind"] : []), "id"],
    ...all.map(({ id, kind = "run", status, updatedAt }) => [
      updatedAt.toJSON() ?? "",
      oneLine(status),
      ...(hasKinds ? [kind] : []),
      oneLine(id),
    ]),
  ]);
}

/** Unlike a call that waits, what was said is cut short. `--json` has all of it. */
function saidIn(message: Message): string[] {
  const who =
    message.role === "assistant" ? "model" : message.summary ? "summary" : message.notice ? "notice" : "user";
  return message.content.map((part) => {
    if (part.type === "tool_call")
      return inertLine(`call: ${part.name} ${JSON.stringify(part.arguments)}`, 300);
    if (part.type === "tool_result")
      return inertLine(`${part.isError ? "error" : "result"}: ${part.text}`, 300);
    return inertLine(`${who}: ${part.type === "text" ? part.text : `[${part.mediaType}]`}`, 300);
  });
}

function linesOf(details: RunDetails): string[] {
  const { id, status, updatedAt, usage, value, error, pending, operations } = details;
  const { kind, caller, decisions = [], history = [] } = details;
  const { conflict, writes = [], rulings = [] } = details;
  const isInDoubt = (call: PendingCall) => (kind ? !!call.inDoubt : status === "in_doubt");
  const fields: Record<string, (string | undefined)[]> = {
    id: [id],
    kind: [kind],
    caller: [caller === undefined ? undefined : JSON.stringify(toJson(caller))],
    status: [status],
    updated: [updatedAt.toJSON()],
    used: [spending(usage).join(", ")],
    value: [value === undefined ? undefined : JSON.stringify(toJson(value))],
    error: [status === "needs_approval" || conflict ? undefined : error && inertLine(error, 2000)],
    conflict: conflict
      ? [
          conflict.what,
          conflict.canAccept ? 'If what the run has done still holds, use "proviso runs accept".' : undefined,
          'To do the work again from there, with no write repeated, use "proviso runs rewind".',
        ]
      : [],
    writes: writes.map((write) => `${callText(write)} (${write.outcome})`),
    "in doubt": pending.filter(isInDoubt).map(callText),
    waiting: pending.filter((call) => !isInDoubt(call)).map(callText),
    decided: decisions.map(({ call, decision, by, reason, decidedAt }) =>
      [decidedAt.toJSON(), call.id, call.name, decision, by && `by ${by}`, reason && `(${reason})`]
        .filter(Boolean)
        .join(" "),
    ),
    ruled: rulings.map(
      ({ ruling, by, decidedAt }) => `${decidedAt.toJSON()} ${ruling}${by ? ` by ${by}` : ""}`,
    ),
    history: history.flatMap(saidIn),
    steps: (kind ? [] : operations).map(
      ({ kind, name, isFinished, hasFailed }) =>
        `${kind} ${name}${hasFailed ? " (refused or failed)" : isFinished ? "" : " (unfinished)"}`,
    ),
  };
  return Object.entries(fields).flatMap(([label, values]) =>
    values.flatMap((text, index) => (text ? `${(index === 0 ? label : "").padEnd(10)}${oneLine(text)}` : [])),
  );
}
