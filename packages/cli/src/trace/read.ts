import { createReadStream, readdirSync } from "node:fs";
import { join } from "node:path";
import { TextDecoder } from "node:util";
import {
  encodingOf,
  fromLine,
  isCutLine,
  lastLineStart,
  misconfigured,
  Outline,
  parseJson,
} from "@proviso/core";

/** The runs of one file, in the order of their starts. A resumed run is here once for each start. */
export interface TraceFile {
  runs: Outline[];
  /** What could not be read, and did not keep the rest from being read. */
  warnings: string[];
}

/** The `.jsonl` files in a folder, at any depth. */
export function traceFilesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? traceFilesIn(path) : /\.jsonl$/i.test(entry.name) ? [path] : [];
    })
    .sort();
}

/** Reads a trace file. A line that was cut off is a warning, and any other that is no event is an error. */
export async function readTraceFile(path: string): Promise<TraceFile> {
  const file: TraceFile = { runs: [], warnings: [] };
  const latest = new Map<string, Outline>();
  let number = 0;
  const bytes = { areValid: true };
  let firstGarbled: number | undefined;
  for await (const raw of linesOf(path, bytes)) {
    number++;
    // This also drops a byte-order mark, which is in the middle where files were joined.
    const text = raw.trim();
    if (!text) continue;
    const { lines, isDamaged } = parsed(text);
    if (isDamaged)
      file.warnings.push(`Line ${number} of ${path} is cut off or damaged, and an event was lost.`);
    // A line may be cut inside a character, and a valid file may hold U+FFFD, so neither sign is enough alone.
    else if (!bytes.areValid && text.includes("\uFFFD")) firstGarbled ??= number;
    for (const json of lines) {
      const line = fromLine(json);
      if ("problem" in line) throw misconfigured(`Cannot read line ${number} of ${path}: ${line.problem}.`);

      // An id comes again when a run is resumed or repeated, and its spans are then numbered afresh.
      const key = `${line.part} ${line.run}`;
      let run = line.event.type === "run_start" ? undefined : latest.get(key);
      if (!run) {
        run = new Outline(line.run, line.event.time);
        latest.set(key, run);
        file.runs.push(run);
      }
      run.add(line.event);
    }
  }
  if (file.runs.length === 0) throw misconfigured(`${path} holds no events.`);
  if (firstGarbled) {
    file.warnings.push(
      `Line ${firstGarbled} of ${path} is not valid UTF-8, so some characters show as \uFFFD. Save it as UTF-8.`,
    );
  }
  return file;
}

/** What a line holds. One that lacks its end has the next on it too, if files were joined or another process wrote. */
function parsed(text: string): { lines: unknown[]; isDamaged: boolean } {
  const whole = parseJson(text);
  if (whole !== undefined || !isCutLine(text)) return { lines: [whole], isDamaged: false };
  const at = lastLineStart(text);
  const pieces = (at > 0 ? [text.slice(0, at), text.slice(at)] : [text]).map((piece) =>
    parseJson(piece.trim()),
  );
  const lines = pieces.filter((piece) => "event" in fromLine(piece));
  return { lines, isDamaged: lines.length < pieces.length };
}

/**
 * Streams, since a log can outgrow the longest string. `readline` would also split at separators inside JSON text.
 * `bytes.areValid` is cleared before a line that could not be decoded is given.
 */
async function* linesOf(path: string, bytes: { areValid: boolean }): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let strict: TextDecoder | undefined;
  let unfinished = "";
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    strict ??= new TextDecoder(decoder.encoding, { fatal: true });
    try {
      if (bytes.areValid) strict.decode(chunk, { stream: true });
    } catch {
      bytes.areValid = false;
    }
    const [first, ...rest] = decoder.decode(chunk, { stream: true }).split(/\r\n?|\n/);
    unfinished += first;
    for (const line of rest) {
      yield unfinished;
      unfinished = line;
    }
  }
  yield unfinished;
}
