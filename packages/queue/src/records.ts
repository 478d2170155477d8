import { randomUUID } from "node:crypto";
import { misconfigured, ProvisoError } from "@proviso/core";
import type { Connection } from "./connection.ts";
import { keysOf, NOW } from "./keys.ts";
import { cancellation, type Outcome, toOutcome } from "./outcome.ts";

/** A run that has a caller is in the second, so that a worker which knows of no callers cannot run it as nobody. */
const FORMATS = { plain: "1", withCaller: "1+caller" };

/** What the queue knows of a run, besides its journal. */
export interface RunRecord {
  id: string;
  pipeline: string;
  /** The id of the one BullMQ job that may advance the run. Each time that the run is woken, it gets a new one. */
  ticket: string;
  isRunning: boolean;
  isCancelled: boolean;
  /** Present while the run is stopped. */
  outcome?: Outcome;
}

/** What a run was submitted with, packed. */
export interface Submission {
  input: string;
  caller?: string;
}

type Row = (string | null)[];

// Every script has the keys record and ended, and its first arguments are the id and the channel for stops.
const PRELUDE = `local function get(field) return redis.call("HGET", KEYS[1], field) end
local function row(...)
  return redis.call("HMGET", KEYS[1], "format", "pipeline", "ticket", "running", "cancelled", "stopReason", "outcome", ...)
end
local function isOver() return get("stopReason") == "done" or (get("cancelled") and get("stopReason")) end
local function stop(reason, outcome)
  redis.call("HSET", KEYS[1], "stopReason", reason, "outcome", outcome)
  redis.call("HDEL", KEYS[1], "running")
  if isOver() then
    ${NOW}
    redis.call("ZADD", KEYS[2], now, ARGV[1])
  end
  redis.call("PUBLISH", ARGV[2], "")
end
if get("format") and get("format") ~= "${FORMATS.plain}" and get("format") ~= "${FORMATS.withCaller}" then return row() end
`;

const READ = `${PRELUDE} return row()`;

const CREATE = `${PRELUDE}
if not get("format") then
  redis.call("HSET", KEYS[1], "format", "${FORMATS.plain}", "pipeline", ARGV[3], "ticket", ARGV[4], "input", ARGV[5])
  if ARGV[6] ~= "" then redis.call("HSET", KEYS[1], "format", "${FORMATS.withCaller}", "caller", ARGV[6]) end
end
return row("caller", "input")`;

const BEGIN = `${PRELUDE}
if get("ticket") == ARGV[3] and not get("stopReason") then redis.call("HSET", KEYS[1], "running", 1) end
return row("caller", "input")`;

const HAND_BACK = `${PRELUDE}
if get("ticket") == ARGV[3] then redis.call("HDEL", KEYS[1], "running") end
return row()`;

// A run that was cancelled as it came to a stop must not be left waiting for an approval.
const FINISH = `${PRELUDE}
if get("ticket") == ARGV[3] and not get("stopReason") then
  if get("cancelled") and ARGV[4] ~= "done" then stop("aborted", ARGV[6]) else stop(ARGV[4], ARGV[5]) end
end
return row()`;

const WAKE = `${PRELUDE}
if get("ticket") == ARGV[3] and not isOver() and not get("cancelled") then
  redis.call("HSET", KEYS[1], "ticket", ARGV[4])
  redis.call("HDEL", KEYS[1], "stopReason", "outcome", "running")
end
return row()`;

const CANCEL = `${PRELUDE}
if get("format") and not isOver() then
  redis.call("HSET", KEYS[1], "cancelled", 1)
  if not get("running") then stop("aborted", ARGV[3]) end
  redis.call("PUBLISH", ARGV[4], "")
end
return row()`;

// One script, so that an id which is pruned elsewhere and submitted anew meanwhile is not deleted.
// The arguments after the age are the prefixes of a run's keys.
const PRUNE = `${NOW}
local ids = redis.call("ZRANGEBYSCORE", KEYS[1], "-inf", now - ARGV[1], "LIMIT", 0, 200)
for _, id in ipairs(ids) do
  for index = 2, #ARGV do redis.call("UNLINK", ARGV[index] .. id) end
  redis.call("ZREM", KEYS[1], id)
  redis.call("SREM", KEYS[2], id)
end
return ids`;

/** The records of runs, and every change that one can undergo. */
export class Records {
  constructor(private readonly connection: Connection) {}

  /** Where it is published that a run has stopped, has been cancelled, or has more events. */
  channel(topic: "stopped" | "cancelled" | "progress", id: string): string {
    return this.connection.key(topic, id);
  }

  async read(id: string): Promise<RunRecord> {
    return known(id, await this.#run(READ, id));
  }

  /** Gives the record that the id has, which is an earlier one if there is one. */
  async create(
    id: string,
    pipeline: string,
    { input, caller = "" }: Submission,
  ): Promise<RunRecord & Submission> {
    const row = await this.#run(CREATE, id, pipeline, randomUUID(), input, caller);
    return { ...known(id, row), ...submissionOf(row) };
  }

  /** Marks the run as running. Gives nothing if this ticket has no work left. */
  async begin(id: string, ticket: string): Promise<(RunRecord & Submission) | undefined> {
    const row = await this.#run(BEGIN, id, ticket);
    const record = recordOf(id, row);
    return record?.ticket === ticket && !record.outcome ? { ...record, ...submissionOf(row) } : undefined;
  }

  async handBack({ id, ticket }: RunRecord): Promise<void> {
    await this.#run(HAND_BACK, id, ticket);
  }

  /** `ifCancelled` is stored instead if the run has been cancelled and is not done. */
  async finish({ id, ticket }: RunRecord, outcome: Outcome, ifCancelled: Outcome): Promise<void> {
    await this.#run(FINISH, id, ticket, outcome.stopReason, outcome.text, ifCancelled.text);
  }

  /** Gives the run a new ticket, unless it is over or has had one since `record` was read. */
  async wake({ id, ticket }: RunRecord): Promise<RunRecord> {
    return known(id, await this.#run(WAKE, id, ticket, randomUUID()));
  }

  async cancel(id: string): Promise<RunRecord> {
    const { text } = await toOutcome(cancellation(id));
    return known(id, await this.#run(CANCEL, id, text, this.channel("cancelled", id)));
  }

  /** Deletes some of the runs that have been done or cancelled for at least `ageMs`, and gives their ids. */
  pruneSome(ageMs: number): Promise<string[]> {
    const { ended, journaled, ...prefixes } = keysOf(this.connection, "");
    return this.connection.script(PRUNE, [ended, journaled], [ageMs, ...Object.values(prefixes)]);
  }

  #run(lua: string, id: string, ...args: string[]): Promise<Row> {
    const { record, ended } = keysOf(this.connection, id);
    return this.connection.script(lua, [record, ended], [id, this.channel("stopped", id), ...args]);
  }
}

function recordOf(id: string, row: Row): RunRecord | undefined {
  const [format, pipeline, ticket, running, cancelled, stopReason, text] = row;
  if (!format) return undefined;
  if (!Object.values(FORMATS).includes(format))
    throw new ProvisoError(
      "journal_error",
      `Run "${id}" was queued in format ${format}. Upgrade Proviso to read it.`,
    );
  return {
    id,
    pipeline: String(pipeline),
    ticket: String(ticket),
    isRunning: !!running,
    isCancelled: !!cancelled,
    ...(stopReason && { outcome: { stopReason, text: String(text) } }),
  };
}

function submissionOf(row: Row): Submission {
  return { input: String(row.at(-1)), caller: row.at(-2) ?? undefined };
}

function known(id: string, row: Row): RunRecord {
  const record = recordOf(id, row);
  if (!record) throw misconfigured(`The queue has no run "${id}".`);
  return record;
}
