import { Scale } from "../base/scale.ts";
import { isRecord } from "../base/type-guards.ts";
import type { CallRecord, ContextEvent, Heard } from "../context/events.ts";
import { RecentKeys } from "../context/recent-keys.ts";
import { Session } from "../context/session.ts";
import { Forgotten } from "../provenance/forgotten.ts";
import { SessionOrigins } from "../provenance/origins.ts";
import { put } from "../schema/json-schema.ts";
import { FirstCalls } from "../tool-call/dedupe.ts";
import { Share, type Sharer } from "./shared-room.ts";

/** When a session's calls and prompts take more than this, it forgets until they take half of it. */
const MOST_BYTES = 16_000_000;
/** How many of the latest calls and prompts keep their details, if there is room. */
const DETAILED = 1000;
/** An entry that takes more than this loses its details before any smaller one is touched. */
const LARGE_BYTES = 4000;
/** What the record of a call takes, besides its arguments, input and result. */
const ENTRY_BYTES = 400;

/** A call or a prompt that the session has. */
interface Kept {
  entry: Heard;
  bytes: number;
  /** What a call's arguments take, which is a part of `bytes`. */
  argumentBytes: number;
}

/**
 * The session of one caller of a toolset. It has no end, so it forgets. Calls before the latest `DETAILED` lose their
 * inputs and results. If it needs room, it drops those calls, then the details of large ones, and then any, oldest first.
 *
 * What is forgotten can only make `called` and `grounded` refuse. A summary stays: the words that writes were sent,
 * fingerprints for `dedupe`, and the idempotency keys of failed calls. The counts for `maxCalls` are never touched.
 */
export class BoundedSession extends Session implements Sharer {
  override readonly keys = new RecentKeys("");
  readonly #forgotten = new Forgotten();
  readonly #origins = this.state(SessionOrigins);
  readonly #firsts = this.state(FirstCalls);
  readonly #share = new Share(this);
  /** Oldest first. */
  #kept: Kept[] = [];
  #keptBytes = 0;
  #heardSinceForgetting = 0;

  constructor() {
    super("");
    this.#origins.forgotten = this.#forgotten;
  }

  get historyBytes(): number {
    return this.#keptBytes + this.#origins.bytes;
  }

  get summaryBytes(): number {
    return this.#forgotten.bytes + this.#firsts.forgotten.bytes + this.keys.bytes;
  }

  override observe(event: ContextEvent): void {
    if (event.type !== "call_ended") {
      super.observe(event);
      return;
    }
    // The session's record is a copy, since a journal may have yet to store the one that it was told of.
    super.observe({ ...event, call: { ...event.call } });
    if (this.#keptBytes > MOST_BYTES) this.#forgetDownTo(MOST_BYTES / 2);
    else if (this.#heardSinceForgetting > DETAILED) this.#forgetDownTo(MOST_BYTES);
    this.#share.use();
  }

  override hear(entry: Heard): void {
    super.hear(entry);
    const kept = this.#weighed(entry);
    this.#kept.push(kept);
    this.#keptBytes += kept.bytes;
    this.#heardSinceForgetting++;
    // A result that could never fit must not push out the others.
    if (kept.bytes > MOST_BYTES / 2 && "name" in entry) this.#dropDetails(kept, entry);
  }

  halveHistory(): void {
    this.#forgetDownTo(this.#keptBytes / 2);
  }

  halveSummary(): void {
    this.#forgotten.halve();
    this.#firsts.forgotten.halve();
    this.keys.halve();
  }

  #weighed(entry: Heard): Kept {
    const scale = new Scale(MOST_BYTES / 2);
    if (!("name" in entry)) {
      scale.add(entry);
      return { entry, bytes: ENTRY_BYTES + scale.bytes, argumentBytes: 0 };
    }
    const sent = scale.add(entry.arguments);
    const argumentBytes = scale.bytes;
    const { input = {} } = entry;
    entry.arguments = sent;
    // The rest of `input` is bound. Those values are the program's, and every call may share them.
    for (const name of Object.keys(input))
      if (isRecord(sent) ? Object.hasOwn(sent, name) : name === "input")
        put(input, name, scale.add(input[name]));
    // Arguments that came as JSON text have been parsed into `input`.
    if (typeof sent === "string") scale.bytes += argumentBytes;
    entry.id = scale.add(entry.id);
    if (entry.ok) entry.result = scale.add(entry.result);
    if (entry.first) scale.add([entry.first, this.#firsts.answerOf(entry)]);
    return { entry, bytes: ENTRY_BYTES + scale.bytes, argumentBytes };
  }

  #forgetDownTo(bytes: number): void {
    const dropped = new Set<Heard>();
    const drop = (kept: Kept) => {
      const { entry } = kept;
      if ("name" in entry) this.#dropDetails(kept, entry, 0);
      else this.#forgotten.add(entry);
      dropped.add(entry);
      this.#resize(kept, 0);
    };
    // A prompt is all detail.
    const reduce = (kept: Kept) => ("name" in kept.entry ? this.#dropDetails(kept, kept.entry) : drop(kept));
    const isOver = ({ entry }: Kept) => this.#keptBytes > bytes && !dropped.has(entry);
    const old = this.#kept.slice(0, -DETAILED);
    for (const kept of old) reduce(kept);
    for (const kept of old) if (isOver(kept)) drop(kept);
    for (const kept of this.#kept) if (isOver(kept) && kept.bytes > LARGE_BYTES) reduce(kept);
    for (const kept of this.#kept) if (isOver(kept)) drop(kept);
    this.#kept = this.#kept.filter(({ entry }) => !dropped.has(entry));
    this.drop(dropped);
    this.#origins.clear();
    this.#heardSinceForgetting = 0;
  }

  /** Takes a call's input and result off its record, and its arguments too if they take more than `mostArgumentBytes`. */
  #dropDetails(kept: Kept, call: CallRecord, mostArgumentBytes = LARGE_BYTES): void {
    this.#firsts.forget(call);
    call.input = call.result = call.first = undefined;
    if (kept.argumentBytes > mostArgumentBytes) {
      this.#forgotten.add(call);
      call.arguments = undefined;
      kept.argumentBytes = 0;
    }
    this.#resize(kept, ENTRY_BYTES + kept.argumentBytes);
  }

  #resize(kept: Kept, bytes: number): void {
    this.#keptBytes += bytes - kept.bytes;
    kept.bytes = bytes;
  }
}
