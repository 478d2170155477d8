import {
  appendFileSync,
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readSync,
  statSync,
  writeSync,
} from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Hook } from "@proviso/core";
import { checkOption, is, lineWriter, messageOf } from "@proviso/core";

/** Traces hold prompts and results, so a new file is for its owner alone. */
const PRIVATE = 0o600;

/**
 * A hook that appends each event to a file before the run goes on, for `proviso trace` to read. A folder gets a file
 * for each run, and a path that does not exist yet is a folder unless it has an extension. If an event cannot be
 * written, the run ends.
 */
export function traceFile(path: string | URL): Hook {
  const given = path instanceof URL ? fileURLToPath(path) : path;
  checkOption("traceFile", "path", given, is.text);
  const target = resolve(given);
  const runs = new WeakMap<object, { file: string; toLine: ReturnType<typeof lineWriter> }>();

  function fileFor(id: string, time: number): string {
    const isFolder =
      statSync(target, { throwIfNoEntry: false })?.isDirectory() ?? (/[\\/]$/.test(given) || !extname(given));
    const name = `${new Date(time).toISOString()}-${id.slice(0, 100)}`.replace(/[^\w-]/g, "-");
    const file = isFolder ? join(target, `${name}.jsonl`) : target;
    mkdirSync(dirname(file), { recursive: true });
    endLastLine(file);
    return file;
  }

  return {
    onEvent(event, run) {
      try {
        const log = runs.get(run) ?? { file: fileFor(run.id, event.time), toLine: lineWriter(run.id) };
        runs.set(run, log);
        // One append for each line keeps the lines of other runs and processes whole. No descriptor is held, so any
        // number of runs can be going, and the file can be rotated.
        appendFileSync(log.file, log.toLine(event), { mode: PRIVATE });
      } catch (cause) {
        throw new Error(`traceFile cannot write to ${given}: ${messageOf(cause)}`, { cause });
      }
    },
  };
}

/** A crash may have left half a line, which must not swallow the next. */
function endLastLine(file: string): void {
  const descriptor = openSync(file, "a+", PRIVATE);
  try {
    const { size } = fstatSync(descriptor);
    const last = Buffer.from("\n");
    if (size > 0) readSync(descriptor, last, 0, 1, size - 1);
    if (last.toString() !== "\n") writeSync(descriptor, "\n");
  } finally {
    closeSync(descriptor);
  }
}
