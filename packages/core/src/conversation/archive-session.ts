import { Scale } from "../base/scale.ts";
import type { Heard } from "../context/events.ts";
import { Session } from "../context/session.ts";
import { SessionOrigins } from "../provenance/origins.ts";

/**
 * The estimated size of an entry without its input and result. Its other values are shared with the fact it came from.
 */
const ENTRY_BYTES = 400;

/** The guards' state, built from an archive's facts. It tracks its own size, which counts towards the archive's. */
export class ArchiveSession extends Session {
  /** How many of the archive's facts this session has been given. */
  factCount = 0;
  #entryBytes = 0;

  get bytes(): number {
    return this.#entryBytes + this.state(SessionOrigins).bytes;
  }

  override hear(entry: Heard): void {
    super.hear(entry);
    const scale = new Scale();
    if ("name" in entry) scale.add([entry.input, entry.result]);
    this.#entryBytes += ENTRY_BYTES + scale.bytes;
  }
}
