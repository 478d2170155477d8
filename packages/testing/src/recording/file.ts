import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { encodingOf, messageOf, misconfigured, sha256 } from "@proviso/core";
import type { Recording } from "./exchange.ts";
import { ENDING, fromText, Writer } from "./format.ts";

/** The advice that ends every complaint about a recording. */
export const RECORD_AGAIN =
  'To record it again, give recorded() a model and run with PROVISO_RECORD=1, or use mode: "record".';

const REPLACED = ".proviso/replaced";

/** A file's bytes, or undefined if there is no such file. */
export function bytesOf(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw misconfigured(`recorded: could not read ${file}: ${messageOf(cause)}`, cause);
  }
}

/** The recording in a file's bytes, which an editor may have saved with a byte-order mark or as UTF-16. */
export function recordingIn(bytes: Buffer, file: string): Recording {
  try {
    return fromText(new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes));
  } catch (cause) {
    throw misconfigured(`recorded: cannot replay ${file}: ${messageOf(cause)}. ${RECORD_AGAIN}`, cause);
  }
}

/**
 * Where a new recording goes. A model is never told that its last request has come, so the file holds the new
 * recording whenever that could be whole, and goes back to what it was when there turns out to be more to do. Writes
 * are synchronous, so that the file is right by the time the run ends.
 */
export class Destination {
  readonly #file: string;
  readonly #failed: string;
  #isReplaced = false;
  #hasWarned = false;
  readonly #writer = new Writer();
  /** The size of the file, if it may be added to. */
  #size: number | undefined;

  constructor(
    file: string,
    readonly old: Buffer | undefined,
  ) {
    // A rename would put a file in place of a link.
    this.#file = old ? realpathSync(file) : file;
    this.#failed = `${file}.failed`;
  }

  /** @param mayGrow It is long enough that the next exchanges should be added to it, and not have it written anew. */
  replace(recording: Recording, mayGrow = false): void {
    const bytes = Buffer.from(this.#writer.whole(recording));
    if (this.old && !this.old.equals(bytes)) {
      // For a process that dies between two steps, when nothing can put the old one back.
      write(resolve(REPLACED, `${sha256(this.old).slice(0, 8)}-${basename(this.#file)}`), this.old);
    }
    write(this.#file, bytes);
    this.#isReplaced = true;
    this.#size = mayGrow ? bytes.length : undefined;
    rmSync(this.#failed, { force: true });
  }

  /** Adds exchanges to the end of the file, in one write. False if it is not the file that was left to grow. */
  append(more: Recording): boolean {
    const size = this.#size;
    this.#size = undefined;
    if (size === undefined || !this.#isReplaced) return false;
    let descriptor: number | undefined;
    try {
      descriptor = openSync(this.#file, "r+");
      if (fstatSync(descriptor).size !== size) return false;
      const bytes = Buffer.from(this.#writer.more(more));
      if (writeSync(descriptor, bytes, 0, bytes.length, size - ENDING.length) < bytes.length) return false;
      this.#size = size - ENDING.length + bytes.length;
      return true;
    } catch {
      // Writing it whole will mend it, or say what is wrong.
      return false;
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }

  restore(): void {
    if (!this.#isReplaced) return;
    if (this.old) write(this.#file, this.old);
    else rmSync(this.#file, { force: true });
    this.#isReplaced = false;
  }

  /** Leaves the file as it was, and keeps beside it the replies that have been paid for. */
  setAside(recording: Recording): void {
    this.restore();
    write(this.#failed, Buffer.from(new Writer().whole(recording)));
    if (this.#hasWarned) return;
    this.#hasWarned = true;
    process.emitWarning(
      `A run failed while recording, so ${this.#file} stays as it was unless a later run succeeds. If the failure is what you meant to record, rename ${this.#failed} to take its place.`,
      "ProvisoWarning",
    );
  }
}

function write(file: string, bytes: Buffer): void {
  const temporary = `${file}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    try {
      writeFileSync(temporary, bytes);
      renameSync(temporary, file);
    } finally {
      rmSync(temporary, { force: true });
    }
  } catch (cause) {
    throw misconfigured(`recorded: could not write ${file}: ${messageOf(cause)}`, cause);
  }
}
