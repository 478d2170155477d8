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
  /** The conversation's own, since the run around it may serve other conversations too. */
  readonly session: Session;
  /** What is said is stored only when it is taken, since a tool around the conversation has its say on it later. */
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
    // A prompt may have been made from what the run had read.
    this.session.hasReadUntrusted = log.state.hasReadUntrusted || outer.hasReadUntrusted;
    this.session.isDegraded = outer.isDegraded;
  }

  observe(event: ContextEvent): void {
    this.session.observe(event);
    if (event.type === "call_ended") this.#unsaved.push({ type: "call", call: this.codec.store(event.call) });
    else if (event.type === "said" && !event.said.isRepeated) this.#unsaved.push(event.said);
  }

  /** Gives the session all that earlier requests noted. Only a request that comes to a tool or a task pays for that. */
  restore(): Promise<void> {
    this.#restoring ??= this.log.archive().then((archive) => {
      this.#archive = archive;
      this.session.inherit(this.#sessionOf(archive));
      // This request's transcript must come after the writes that a summary has taken out of it, whose echoes it may have.
      const heard = this.session.heardBy({ caller: this.log.state.owner?.identity });
      const own = heard.splice(0);
      for (const fact of this.log.recentFacts) this.#bringBack(fact, this.session);
      heard.push(...own);
    });
    return this.#restoring;
  }

  /** The facts that have been noted since this was last asked. */
  take(): GuardFact[] {
    // A check may have made the archive's index grow since the last save.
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

  /** No model has seen what `redact` takes out, so no value can have come from it, and it need not be stored. */
  #asSent(said: Said): Said {
    return this.#scrub ? { ...said, json: scrubJson(said.json, this.#scrub) } : said;
  }

  #bringBack(fact: Fact, session: Session): void {
    if (fact.type === "said") session.observe({ type: "said", said: loadSaid(fact.said) });
    else if (fact.type === "call")
      session.observe({ type: "call_ended", call: this.codec.load(fact.call), isRestored: true });
  }
}
