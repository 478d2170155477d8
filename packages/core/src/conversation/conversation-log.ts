import { abortable } from "../base/abort.ts";
import { sharedStart } from "../model/transcript.ts";
import type { JournalStore } from "../settings/journal-store.ts";
import { lastRemovedCall } from "../storage/removed-ids.ts";
import { type LeaseTerms, StoreLease } from "../storage/store-lease.ts";
import { type Archive, archiveOf } from "./archive.ts";
import { KeyFilter } from "./key-filter.ts";
import { CONVERSATION_FORMAT, type Line, type LineBody, type LiveLines, readLive } from "./lines.ts";
import {
  type ConversationState,
  type Fact,
  newState,
  recovered,
  standingOf,
  type TurnOutcome,
} from "./state.ts";

/**
 * `checkpoint` writes the whole state again once the lines since the last copy exceed twice its size plus this many
 * characters.
 */
const SLACK = 4096;

/** What errors call a conversation. */
export function subjectOf(id: string): string {
  return `Conversation "${id}"`;
}

/** A stored conversation, with the sole right to change it. */
export class ConversationLog {
  state: ConversationState;
  readonly isNew: boolean;
  /** The state as last written, from which `save` works out what has changed. */
  #written: ConversationState | undefined;
  /** What the store had when this request read it. */
  readonly #found: Pick<LiveLines, "facts" | "keys" | "base">;
  readonly #added: Fact[] = [];
  #archive: Promise<Archive> | undefined;
  #base: number;
  #length: number;
  #size: number;

  private constructor(
    private readonly store: JournalStore,
    readonly id: string,
    private readonly lease: StoreLease,
    live: LiveLines | undefined,
    callsBefore: number,
  ) {
    this.isNew = !live;
    this.#written = live?.state;
    this.state = live ? recovered(live.state) : newState(callsBefore);
    this.#found = live ?? { facts: [], base: 0 };
    this.#base = live?.base ?? 0;
    this.#size = live?.size ?? 0;
    this.#length = lease.length = live?.length ?? 0;
  }

  /** Waits for the conversation's lease, reads the conversation, and runs `work` while holding the lease. */
  static async holding<T>(
    store: JournalStore,
    id: string,
    terms: Omit<LeaseTerms, "subject">,
    work: (log: ConversationLog) => Promise<T>,
  ): Promise<T> {
    const lease = await StoreLease.take(store, id, { subject: subjectOf(id), ...terms });
    try {
      const open = async () => {
        const live = await readLive(store, id);
        return new ConversationLog(store, id, lease, live, live ? 0 : await lastRemovedCall(store, id));
      };
      return await work(await (terms.signal ? abortable(terms.signal, open) : open()));
    } finally {
      await lease.release();
    }
  }

  /** Changes the state and adds facts, all in one line, and writes that durably. */
  async save(changes: Partial<ConversationState>, facts: Fact[] = []): Promise<void> {
    this.state = { ...this.state, ...changes };
    const { state } = this;
    if (!this.#written) this.#noteState(undefined);
    const { messages: before, ...written } = this.#written as ConversationState;
    const differing = Object.entries(written).flatMap(([name, value]) => {
      const now = state[name as keyof typeof written];
      return now === value ? [] : [[name, now]];
    });
    const shared = sharedStart(before, state.messages);
    const isRetold = shared < Math.max(before.length, state.messages.length);
    if (differing.length > 0 || isRetold || facts.length > 0) {
      this.#note({
        type: "change",
        ...(differing.length > 0 && { set: Object.fromEntries(differing) }),
        ...(isRetold && { keep: shared, add: state.messages.slice(shared) }),
        ...(facts.length > 0 && { facts }),
      });
    }
    this.#added.push(...facts);
    await this.lease.flush();
  }

  /**
   * Writes the whole state as a new `start` line if many changes have piled up, so that the next request reads little.
   */
  async checkpoint(): Promise<void> {
    const filterSize = this.#found.keys?.length ?? 0;
    if (this.#size <= SLACK || this.#size <= 2 * (JSON.stringify(this.state).length + filterSize) + SLACK)
      return;
    const keys = new KeyFilter(this.#found.keys);
    for (const fact of [...this.#found.facts, ...this.#added])
      if (fact.type === "outcome") keys.add(fact.key);
    this.#noteState(keys.save());
    await this.lease.flush();
  }

  /** The facts in the lines before the last `start` line. */
  archive(): Promise<Archive> {
    this.#archive ??= archiveOf(this.store, this.id, this.state.salt, this.#found.base);
    return this.#archive;
  }

  /** The facts in the lines after the last `start` line, without those that this request has added. */
  get recentFacts(): readonly Fact[] {
    return this.#found.facts;
  }

  async facts(): Promise<Fact[]> {
    return (await this.archive()).facts.concat(this.recentFacts);
  }

  /** The facts that followed from the sends with these keys, this request's included. */
  async factsOf(turnKeys: readonly string[]): Promise<Fact[]> {
    return (await this.facts())
      .concat(this.#added)
      .filter(({ turnKey }) => turnKey && turnKeys.includes(turnKey));
  }

  /** The outcome of the request with this key, if such a request has ended. */
  async outcomeOf(key: string): Promise<(TurnOutcome & Pick<Fact, "turnKey">) | undefined> {
    const facts = new KeyFilter(this.#found.keys).mayHave(key) ? await this.facts() : this.#found.facts;
    return facts.findLast((fact) => fact.type === "outcome" && fact.key === key) as TurnOutcome | undefined;
  }

  #noteState(keys: string | undefined): void {
    this.#base = this.#length;
    this.#size = 0;
    this.#note({ type: "start", format: CONVERSATION_FORMAT, state: this.state, keys });
  }

  #note(body: LineBody): void {
    const place = { at: this.#length, base: this.#base, time: Date.now(), status: standingOf(this.state) };
    const text = JSON.stringify({ ...body, kind: "conversation", ...place } satisfies Line);
    this.lease.note(text);
    this.#length++;
    this.#size += text.length;
    this.#written = this.state;
  }
}
