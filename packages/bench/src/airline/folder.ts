import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { encodingOf } from "@proviso/core";
import { z } from "zod";
import type { Database, Flight, Reservation, User } from "./records.ts";

const CONVERSATIONS_SUFFIX = "-airline.json";

const text = z.string();
const cabin = z.enum(["basic_economy", "economy", "business"]);
const byCabin = z.record(cabin, z.number());
const airports = { origin: text, destination: text };
const passengers = z.array(z.looseObject({ first_name: text, last_name: text, dob: text }));

const user: z.ZodType<User> = z.object({
  name: z.object({ first_name: text, last_name: text }),
  dob: text,
  membership: z.enum(["regular", "silver", "gold"]),
  payment_methods: z.record(
    text,
    z.discriminatedUnion("source", [
      z.looseObject({ source: z.literal("credit_card"), id: text }),
      z.object({ source: z.enum(["gift_card", "certificate"]), id: text, amount: z.number() }),
    ]),
  ),
  saved_passengers: passengers,
  reservations: z.array(text),
});

const reservation: z.ZodType<Reservation> = z.looseObject({
  reservation_id: text,
  user_id: text,
  ...airports,
  flight_type: z.enum(["one_way", "round_trip"]),
  cabin,
  flights: z.array(z.looseObject({ flight_number: text, date: text, ...airports, price: z.number() })),
  passengers,
  payment_history: z.array(z.looseObject({ payment_id: text, amount: z.number() })),
  created_at: text.refine((time) => !Number.isNaN(Date.parse(`${time}Z`)), "expected YYYY-MM-DDThh:mm:ss"),
  total_baggages: z.number(),
  nonfree_baggages: z.number(),
  insurance: z.enum(["yes", "no"]),
  status: z.literal("cancelled").optional(),
});

const flight: z.ZodType<Flight> = z.object({
  flight_number: text,
  ...airports,
  scheduled_departure_time_est: text,
  scheduled_arrival_time_est: text,
  dates: z.record(
    text,
    z.discriminatedUnion("status", [
      z.object({ status: z.literal("available"), available_seats: byCabin, prices: byCabin }),
      z.object({
        status: z.enum(["on time", "delayed", "flying", "landed", "cancelled"]),
        actual_departure_time_est: text.optional(),
        actual_arrival_time_est: text.optional(),
      }),
    ]),
  ),
});

const message = z.object({
  role: text,
  content: z.unknown().optional(),
  tool_call_id: text.nullish(),
  tool_calls: z.array(z.object({ id: text, function: z.object({ name: text, arguments: text }) })).nullish(),
});

const recording = z.object({
  task_id: z.number(),
  trial: z.number(),
  // A run that crashed has an error here, and no task.
  info: z.object({
    task: z
      .object({ user_id: text.optional(), actions: z.array(z.object({ name: text, kwargs: z.unknown() })) })
      .optional(),
  }),
  traj: z.array(message),
});

/** A tool's name and what it was given. */
export interface Action {
  name: string;
  arguments: unknown;
}

/** A call that the model made. It has no result if the recording holds no answer to it. */
export interface RecordedCall extends Action {
  result?: string;
}

/** One attempt at one task. */
export interface Conversation {
  task: number;
  /** The id of the task's user. */
  user?: string;
  trial: number;
  calls: RecordedCall[];
  answerKey: Action[];
}

/** Reads a folder in τ-bench's layout. Its errors name the file and the place. */
export function readFolder(folder: string): { database: Database; conversations: Conversation[] } {
  const files = explained(`Cannot read the folder ${folder}`, () => readdirSync(folder))
    .filter((name) => name.endsWith(CONVERSATIONS_SUFFIX))
    .sort();
  const conversations = files
    .flatMap((name) => readJson(join(folder, name), z.array(recording)))
    .map(({ task_id, trial, info, traj }) => ({
      task: task_id,
      user: info.task?.user_id,
      trial,
      calls: callsOf(traj),
      answerKey: (info.task?.actions ?? []).map(({ name, kwargs }) => ({ name, arguments: kwargs })),
    }));
  if (conversations.length === 0)
    throw new Error(
      `${folder} has no conversations. They go in a file named <model>${CONVERSATIONS_SUFFIX}.`,
    );

  const table = <T>(name: string, row: z.ZodType<T>) =>
    new Map(Object.entries(readJson(join(folder, `${name}.json`), z.record(text, row))));
  const database = {
    users: table("users", user),
    reservations: table("reservations", reservation),
    flights: table("flights", flight),
  };
  return { database, conversations };
}

/** The value of JSON text, or the text itself if it is not JSON. */
export function jsonOrText(source: string): unknown {
  try {
    return JSON.parse(source);
  } catch {
    return source;
  }
}

function callsOf(messages: z.infer<typeof message>[]): RecordedCall[] {
  const calls: RecordedCall[] = [];
  // Ids repeat within a conversation, so a result belongs to the latest call with its id.
  const waiting = new Map<unknown, RecordedCall>();
  for (const { role, content, tool_call_id, tool_calls } of messages) {
    for (const { id, function: called } of tool_calls ?? []) {
      const call = { name: called.name, arguments: jsonOrText(called.arguments) };
      calls.push(call);
      waiting.set(id, call);
    }
    const answered = role === "tool" && waiting.get(tool_call_id);
    if (answered) answered.result ??= typeof content === "string" ? content : JSON.stringify(content);
  }
  return calls;
}

function readJson<T>(file: string, schema: z.ZodType<T>): T {
  const bytes = explained(`Cannot read ${file}`, () => readFileSync(file));
  const json = explained(`${file} is not JSON`, () =>
    JSON.parse(new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes)),
  );
  const { data, error } = schema.safeParse(json);
  if (!error) return data;
  const [issue] = error.issues;
  throw new Error(`${file} is malformed at ${issue?.path.join(".") || "its top level"}: ${issue?.message}`);
}

function explained<T>(failure: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    throw new Error(`${failure}: ${(cause as Error).message}`, { cause });
  }
}
