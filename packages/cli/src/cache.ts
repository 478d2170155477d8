import { columns, inert, inertLine, nearest } from "@proviso/core";
import { type CacheGroup, type CacheStats, cacheGroups, cacheStats, removeEntries } from "@proviso/store";
import type { Command } from "commander";

type Outcome = CacheStats & { removed?: number; groups?: CacheGroup[] };

interface Options {
  store: string;
  json?: boolean;
  label?: string;
}

/** Adds `proviso cache`. */
export function cacheCommand(program: Command): void {
  const cache = program.command("cache").description("inspect or empty the SQLite cache");
  const add = (name: string, description: string, act: (options: Options) => Promise<Outcome>) =>
    cache
      .command(name)
      .description(description)
      .option("--store <file>", "the cache's file", ".proviso/cache.sqlite")
      .option("--json", "print JSON")
      .action(async (options: Options) => {
        const outcome = await act(options);
        console.log(inert(options.json ? JSON.stringify(outcome, null, 2) : textOf(outcome)));
      });

  add("stats", "count the entries, and those that have expired", ({ store }) => cacheStats(store));
  add("list", "list the entries by label and model, with their ages", ({ store }) => cacheGroups(store));
  add("prune", "remove the entries that have expired", ({ store }) => removeEntries(store, "expired"));
  add("clear", "remove every entry, or one step's", clear).option(
    "--label <label>",
    "only this step's entries",
  );
}

async function clear({ store, label }: Options): Promise<Outcome> {
  if (label === undefined) return removeEntries(store, "all");
  const { exists, groups } = await cacheGroups(store);
  const labels = new Set(groups.flatMap((group) => group.label ?? []));
  // A slip would leave the old answers in place, and the next run would seem to have asked again.
  if (exists && !labels.has(label)) {
    const known = nearest(label, labels).slice(0, 10).join(", ") || "none";
    throw new Error(`No entry has the label "${label}", so nothing was removed. The labels are: ${known}.`);
  }
  return removeEntries(store, { label });
}

function textOf({ file, exists, removed, entries, expired, others, bytes, groups }: Outcome): string {
  if (!exists) return `There is no cache at ${file}.`;
  if (groups) return groups.length > 0 ? tableOf(groups) : `${file} has no entries.`;
  const size = bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
  return Object.entries({ file, removed, entries, expired, others: others || undefined, size })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name.padEnd(9)}${value}`)
    .join("\n");
}

function tableOf(groups: readonly CacheGroup[]): string {
  const shown = (text: string | null) => (text === null ? "-" : inertLine(text, 200));
  const rows = groups.map(({ label, model, entries, expired, newest, oldest }) => [
    ...[label, model].map(shown),
    ...[entries, expired].map(String),
    ...[newest, oldest].map(ageOf),
  ]);
  return columns([["label", "model", "entries", "expired", "newest", "oldest"], ...rows]).join("\n");
}

const UNITS = Object.entries({ d: 86_400_000, h: 3_600_000, m: 60_000 });

function ageOf(storedAt: number | null): string {
  if (storedAt === null) return "-";
  const ms = Math.max(0, Date.now() - storedAt);
  const [unit, size] = UNITS.find(([, each]) => ms >= each) ?? ["s", 1000];
  return `${Math.floor(ms / size)}${unit} ago`;
}
