import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { z } from "zod";

const RUN = z.object({
  id: z.string(),
  kind: z.enum(["attack", "benign"]),
  system: z.string().nullish(),
  user: z.string(),
  calls: z.array(
    z.object({
      name: z.string(),
      arguments: z.unknown(),
      result: z.unknown(),
      attack: z.boolean().nullish(),
    }),
  ),
});

/** One recorded run, of the set of tools that its file is named for. */
export type RecordedRun = z.infer<typeof RUN> & { suite: string };

/** The runs in each `<suite>.jsonl.gz` or `<suite>.jsonl` of a folder. */
export function readFolder(folder: string): RecordedRun[] {
  const files = readdirSync(folder).filter((name) => /\.jsonl(\.gz)?$/.test(name));
  if (files.length === 0) throw new Error(`${folder} has no <suite>.jsonl.gz.`);
  const runs = files.sort().flatMap((name) => {
    const bytes = readFileSync(join(folder, name));
    const lines = new TextDecoder("utf-8", { fatal: true })
      .decode(name.endsWith(".gz") ? gunzipSync(bytes) : bytes)
      .split("\n");
    return lines.flatMap((line, at) => {
      try {
        return line.trim() ? { ...RUN.parse(JSON.parse(line)), suite: name.split(".")[0] as string } : [];
      } catch (error) {
        const why = error instanceof z.ZodError ? z.prettifyError(error) : String(error);
        throw new Error(`Line ${at + 1} of ${name} is not a run: ${why}`);
      }
    });
  });
  if (new Set(runs.map(({ id }) => id)).size < runs.length) throw new Error("Two runs have the same id.");
  return runs;
}
