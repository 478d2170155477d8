import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { sqliteJournal } from "@proviso/store";
import {
  conversation,
  defineTool,
  each,
  type JsonSchema,
  liveTrace,
  loop,
  type Model,
  patterns,
  pipe,
  type RunOptions,
  resolve,
  retry,
  runs,
  settled,
  step,
  toolset,
  traceFile,
} from "proviso";
import { recorded } from "proviso/testing";
import { connect } from "../../../store/src/database.ts";

/** Work whose cost should be in proportion to its size. */
export interface Case {
  title: string;
  /** Its usual size. It is also run at ten times that. */
  size: number;
  /** Does what is not measured, and gives the work. What that writes in `folder` is counted. */
  prepare(size: number, folder: string): Promise<() => Promise<unknown>> | (() => Promise<unknown>);
}

const SENTENCE = "The order left the warehouse on Monday and should arrive by Thursday. ";

/** A model that costs nothing, and keeps nothing of what it is asked. */
function saying(text: () => string): Model {
  return {
    id: "bench:model",
    offline: true,
    generate: async () => ({ content: [{ type: "text", text: text() }], finish: "complete" }),
  };
}

const talker = saying(() => SENTENCE.repeat(5));

function chatting(options: (folder: string, index: number) => RunOptions): Case["prepare"] {
  return (size, folder) => async () => {
    const chat = conversation();
    for (let index = 0; index < size; index++)
      await resolve(chat.send(`${index}. ${SENTENCE.repeat(5)}`), {
        model: talker,
        ...options(folder, index),
      });
  };
}

/** Calls a tool a hundred times, since once is too quick to time. */
function calling(input: JsonSchema, args: unknown, isValid: boolean, times = 100) {
  const tools = toolset(defineTool({ name: "take", effect: "read", input, run: () => "" }));
  return async () => {
    for (let left = times; left > 0; left--) {
      const { ok, text } = await tools.call("take", args);
      if (ok !== isValid) throw new Error(text);
    }
  };
}

const closed = (properties: JsonSchema["properties"]): JsonSchema => ({
  type: "object",
  properties,
  required: Object.keys(properties ?? {}),
  additionalProperties: false,
});
const FILTER = { $ref: "#/$defs/Filter" };
const FILTERED: JsonSchema = {
  ...closed({ filter: FILTER }),
  $defs: {
    Filter: {
      anyOf: [
        ...["and", "or", "not"].map((op) => closed({ op: { const: op }, of: FILTER })),
        closed({ above: { type: "number" } }),
      ],
    },
  },
};
const filter = (depth: number, above: unknown): unknown =>
  depth === 0 ? { above } : { op: "not", of: filter(depth - 1, above) };

const writer: Model = {
  id: "bench:writer",
  offline: true,
  async generate({ messages }) {
    const call = { type: "tool_call", id: crypto.randomUUID(), name: "write", arguments: {} } as const;
    return { content: [messages.length === 1 ? call : { type: "text", text: "Done." }], finish: "complete" };
  },
};

export const CASES: Record<string, Case> = {
  "traced-chat": {
    title: "Sends of a chat, with `traceFile`",
    size: 100,
    prepare: chatting((folder) => ({ hooks: [traceFile(join(folder, "trace.jsonl"))] })),
  },
  "redacted-chat": {
    title: "Sends of a chat, with `redact`",
    size: 100,
    prepare: chatting(() => ({ redact: Object.values(patterns) })),
  },
  "durable-chat": {
    title: "Sends of a chat, each a durable run",
    size: 100,
    prepare: chatting((folder, index) => ({ id: `send-${index}`, journal: join(folder, "journal.sqlite") })),
  },
  "traced-loop": {
    title: "Items of a `loop`, with `traceFile`",
    size: 100,
    prepare: (size, folder) => () => {
      const job = loop("Name one more.", { until: (items) => items.length === size, maxIterations: size });
      return resolve(job, { model: saying(() => SENTENCE), hooks: [traceFile(join(folder, "trace.jsonl"))] });
    },
  },
  "call-loop": {
    title: "Rounds of a `loop` over a call",
    size: 1000,
    prepare: (size) => () => {
      const job = loop(step("Revise it."), {
        until: (rounds) => rounds.length === size,
        maxIterations: size,
      });
      return resolve(job, { model: saying(() => SENTENCE), input: SENTENCE });
    },
  },
  "recorded-steps": {
    title: "Steps that are recorded, one after another",
    size: 100,
    prepare: (size, folder) => async () => {
      const model = recorded(join(folder, "steps.json"), { mode: "record", model: talker });
      for (let index = 0; index < size; index++) await resolve(step(`Where is order ${index}?`), { model });
    },
  },
  "recorded-chat": {
    title: "Sends of a chat that is recorded",
    size: 100,
    prepare(size, folder) {
      const model = recorded(join(folder, "chat.json"), { mode: "record", model: talker });
      return chatting(() => ({ model }))(size, folder);
    },
  },
  "retried-writes": {
    title: "Writes of an `each`, in a `retry` that fails once at its end",
    size: 3000,
    prepare: (size) => async () => {
      let [writes, attempts] = [0, 0];
      const tools = [defineTool({ name: "write", effect: "write", run: () => ++writes })];
      const items = () => Array.from({ length: size }, (_, index) => index);
      const check = () => (++attempts === 1 ? Promise.reject(new Error("Not yet.")) : undefined);
      const job = pipe(items, each(step("Write it.", { tools })), check);
      await resolve(retry(job, { attempts: 2, backoff: 0 }), { model: writer });
      if (writes !== size) throw new Error(`${writes} writes were made, and not ${size}.`);
    },
  },
  "batch-progress": {
    title: "Items of an `each`, with `onProgress` and `liveTrace` on a terminal",
    size: 1000,
    prepare: (size) => async () => {
      let ended = 0;
      const job = each(settled(step("Answer it.")), { onProgress: ({ done }) => (ended = done) });
      const input = Array.from({ length: size }, (_, id) => ({ id }));
      const hooks = [liveTrace({ stream: { isTTY: true, write: () => {} } })];
      await resolve(job, { input, model: talker, hooks });
      if (ended !== size) throw new Error(`${ended} items ended, and not ${size}.`);
    },
  },
  "unique-items": {
    title: "Objects in a list with `uniqueItems`",
    size: 1000,
    prepare(size) {
      const rows = Array.from({ length: size }, (_, id) => ({ id, name: `Row ${id}` }));
      return calling(closed({ rows: { type: "array", uniqueItems: true } }), { rows }, true, 10);
    },
  },
  "show-run": {
    title: "Runs in the journal, around one that is shown",
    size: 10_000,
    async prepare(size, folder) {
      const journal = sqliteJournal(join(`${folder}-kept`, "journal.sqlite"));
      await resolve(step("Hello."), { model: talker, id: "0", journal });
      // With no last line it is unfinished, so `show` must find out whether it is running.
      const lines = (await journal.read("0")).slice(0, -1);
      await copyRun(join(`${folder}-kept`, "journal.sqlite"), lines.length, size);
      return async () => {
        for (let left = 20; left > 0; left--) await runs(journal).show("1");
      };
    },
  },
  "valid-filter": {
    title: "Depth of a recursive filter that is valid",
    size: 9,
    prepare: (size) => calling(FILTERED, { filter: filter(size, 1) }, true),
  },
  "repaired-filter": {
    title: "Depth of one that needs repair",
    size: 9,
    prepare: (size) => calling(FILTERED, { filter: filter(size, "1") }, true),
  },
  "wrong-filter": {
    title: "Depth of one that is wrong",
    size: 9,
    prepare: (size) => calling(FILTERED, { filter: filter(size, "x") }, false),
  },
  pattern: {
    title: "Characters that miss `^(\\w+\\s?)+$`",
    size: 33,
    prepare: (size) =>
      calling(closed({ name: { pattern: "^(\\w+\\s?)+$" } }), { name: `${"a".repeat(size)}!` }, false),
  },
};

/** Fills a journal with copies of the first lines of its one run. Through the store, each would wait for the disk. */
async function copyRun(file: string, lines: number, copies: number): Promise<void> {
  const sqlite = await connect(file, "NORMAL");
  await sqlite.query(
    `WITH RECURSIVE ids(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM ids WHERE id < ?1)
    INSERT INTO journal_entries SELECT CAST(id AS TEXT), position, line FROM ids, journal_entries WHERE run = '0' AND position < ?2`,
    copies,
    lines,
  );
}

/** The bytes of the files in a folder. */
export function bytesIn(folder: string): number {
  return readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
}
