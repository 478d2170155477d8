import { Scale } from "../base/scale.ts";
import type { Heard } from "../context/events.ts";
import { Session } from "../context/session.ts";
import { SessionOrigins } from "../provenance/origins.ts";

/** What an entry takes besides its input and result. Its other values are those of the fact that it was made from. */
const ENTRY_BYTES = 400;

/** What guards have made of an archive's facts. It knows its size, which counts towards the archive's. */
export class ArchiveSession extends Session {
  /** How many of the archive's facts it has been given. */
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
