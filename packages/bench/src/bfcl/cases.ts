import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** A type in the leaderboard's dialect of JSON Schema. */
export interface DataType {
  type: "string" | "integer" | "float" | "boolean" | "any" | "array" | "tuple" | "dict";
  description?: string;
  default?: unknown;
  enum?: unknown[];
  items?: DataType;
  properties?: Record<string, DataType>;
  required?: string[];
}

export type Arguments = Record<string, unknown>;

/** One function, with every call that the answer key accepts. */
export interface Case {
  id: string;
  name: string;
  description: string;
  parameters: DataType;
  calls: Arguments[];
}

interface Question {
  id: string;
  function: Pick<Case, "name" | "description" | "parameters">[];
}

interface Answer {
  id: string;
  ground_truth: Record<string, Arguments>[];
}

export function isObject(value: unknown): value is Arguments {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Reads every question file in a folder, and its namesake in `possible_answer/`. */
export function readCases(folder: string): Case[] {
  const files = readdirSync(folder).filter((name) => name.endsWith(".json"));
  return files.sort().flatMap((file) => {
    const answers = readLines<Answer>(join(folder, "possible_answer", file));
    return readLines<Question>(join(folder, file)).flatMap(({ id, function: functions }) =>
      functions.map((spec) => {
        const keys = answers.find((answer) => answer.id === id)?.ground_truth ?? [];
        const calls = keys.flatMap((key) => (key[spec.name] ? expand(key[spec.name]) : []));
        return { id, ...spec, calls: calls as Arguments[] };
      }),
    );
  });
}

function readLines<T>(file: string): T[] {
  const lines = readFileSync(file, "utf8").split("\n");
  return lines.filter((line) => line.trim()).map((line) => JSON.parse(line));
}

/** In an answer, each property at any depth lists its choices. `""`, or no choice at all, leaves it out. */
function expand(answer: unknown): unknown[] {
  if (Array.isArray(answer)) return combinations(answer.map(expand));
  if (!isObject(answer)) return [answer];
  const properties = Object.entries(answer).map(([key, listed]) => {
    const choices: unknown[] = Array.isArray(listed) ? listed : [listed];
    if (choices.length === 0) return [{}];
    return choices.flatMap((choice) =>
      choice === "" ? [{}] : expand(choice).map((value) => ({ [key]: value })),
    );
  });
  return combinations(properties).map((parts) => Object.assign({}, ...parts));
}

function combinations<T>(lists: T[][]): T[][] {
  return lists.reduce<T[][]>(
    (heads, list) => heads.flatMap((head) => list.map((item) => [...head, item])),
    [[]],
  );
}
