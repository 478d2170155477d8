import type { CallCodec } from "../context/call-codec.ts";
import type { Context } from "../context/context.ts";
import type { ContextEvent, Said } from "../context/events.ts";
import { Session } from "../context/session.ts";
import { loadSaid, storeSaid } from "../provenance/model-text.ts";
import { type Scrub, scrubJson } from "../redaction/redact.ts";
import { type Archive, recount } from "./archive.ts";
import { ArchiveSession } from "./archive-session.ts";
import type { ConversationLog } from "./conversation-log.ts";
import type { Fact, GuardFact } from "./state.ts";

/**
 * What the guards of a conversation remember from one request to the next. A guard that needs more adds a kind of
 * `GuardFact`, a line in `observe` that notes it, and a line in `#bringBack`.
 */
export class GuardMemory {
  /** The conversation has its own session, since the enclosing run may serve other conversations too. */
  readonly session: Session;
  /** A `Said` is serialised only in `take`, because an enclosing tool may still change it after the event. */
  #unsaved: (GuardFact | Said)[] = [];
  #restoring: Promise<void> | undefined;
  #archive: Archive | undefined;
  readonly #scrub: Scrub | undefined;

  constructor(
    private readonly log: ConversationLog,
    private readonly codec: CallCodec,
    { session: outer, settings }: Context,
  ) {
    this.#scrub = settings.scrub;
    this.session = new Session(log.state.salt);
    // The prompt may have been made from untrusted text that the enclosing run read.
    this.session.hasReadUntrusted = log.state.hasReadUntrusted || outer.hasReadUntrusted;
    this.session.isDegraded = outer.isDegraded;
  }

  observe(event: ContextEvent): void {
    this.session.observe(event);
    if (event.type === "call_ended") this.#unsaved.push({ type: "call", call: this.codec.store(event.call) });
    else if (event.type === "said" && !event.said.isRepeated) this.#unsaved.push(event.said);
  }

  /**
   * Loads what earlier requests stored into the session. Only a request that reaches a tool or a task pays this cost.
   */
  restore(): Promise<void> {
    this.#restoring ??= this.log.archive().then((archive) => {
      this.#archive = archive;
      this.session.inherit(this.#sessionOf(archive));
      // Puts the stored facts before this request's transcript. The transcript may repeat a value from a write that
      // compaction has removed, and `grounded` must see that write first to know where the value came from.
      const heard = this.session.heardBy({ caller: this.log.state.owner?.identity });
      const own = heard.splice(0);
      for (const fact of this.log.recentFacts) this.#bringBack(fact, this.session);
      heard.push(...own);
    });
    return this.#restoring;
  }

  /** Gives the facts noted since the last `take`, for storing. */
  take(): GuardFact[] {
    // A `grounded` check may have grown the archive's index since the last save.
    if (this.#archive) recount(this.#archive);
    return this.#unsaved
      .splice(0)
      .map((each) => ("type" in each ? each : { type: "said", said: storeSaid(this.#asSent(each)) }));
  }

  /** A session that has been given all of an archive's facts. It is kept with the archive, for the next request. */
  #sessionOf(archive: Archive): Session {
    archive.session ??= new ArchiveSession(this.log.state.salt);
    const { session, facts } = archive;
    for (const fact of facts.slice(session.factCount)) this.#bringBack(fact, session);
    session.factCount = facts.length;
    recount(archive);
    return session;
  }

  /** Scrubs text before it is stored. No model saw what `redact` removes, so `grounded` does not need it. */
  #asSent(said: Said): Said {
    return this.#scrub ? { ...said, json: scrubJson(said.json, this.#scrub) } : said;
  }

  #bringBack(fact: Fact, session: Session): void {
    if (fact.type === "said") session.observe({ type: "said", said: loadSaid(fact.said) });
    else if (fact.type === "call")
      session.observe({ type: "call_ended", call: this.codec.load(fact.call), isRestored: true });
  }
}
