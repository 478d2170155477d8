import type { Sighting } from "../base/errors.ts";
import { type Context, ContextKey } from "../context/context.ts";
import type { CallRecord, Heard } from "../context/events.ts";
import { type Whose, whoseIn } from "../context/events.ts";
import type { Session } from "../context/session.ts";
import type { Message, TextPart, ToolCallPart, ToolResultPart } from "../model/message.ts";
import { isSummary } from "../model/transcript.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { toJson } from "../schema/to-json.ts";
import type { Forgotten } from "./forgotten.ts";
import { TextIndex } from "./text-index.ts";
import { tokensOf } from "./tokens.ts";
import { eachText, echoKey, isWithin, keysIn } from "./values.ts";

interface Source {
  /** The call whose result has the text. Absent for what the user or the program said. */
  call?: Pick<CallRecord, "id" | "name" | "baseName">;
  /** The path of keys that leads to the text in that result. */
  field?: string;
  /** Whether the text has a word only because the model had sent it. */
  isEcho?(key: string): boolean;
}

/** Which texts a value may be taken from. */
export interface Trust {
  /** Whether the trusted parts of results count, besides what the user or the program said. */
  results: boolean;
  /** Untrusted parts that count all the same, as `tool` or `tool.field`. */
  alsoIn: readonly string[];
}

/** Enough for a person to see where a value is from. */
const MOST_SIGHTINGS = 3;

/** What a `Source` with its path takes, and what a word takes in a `Set` or a `Map` besides its characters. */
const SOURCE_BYTES = 100;
const WORD_BYTES = 80;

/** How many fields and texts of one result are remembered while it is read, to leave out what its rows repeat. */
const MOST_SEEN = 10_000;

/** Only a correction of an answer quotes the model in a message that looks like the user's. */
const CORRECTION = /Give a corrected answer\.$/;

/** Where each value that one caller's work has met came from. Each text is read once, when it is first needed. */
class Origins {
  readonly #said = new TextIndex<Source>();
  readonly #trusted = new TextIndex<Source>();
  readonly #untrusted = new TextIndex<Source>();
  /** For each word that the model has had a write store, how many writes had come before. */
  readonly #stored = new Map<string, number>();
  #writes = 0;
  readonly #messages = new WeakSet<Message>();
  #read = 0;
  /** What it takes besides its three indexes. */
  #bytes = 0;

  /**
   * @param heard It may grow.
   * @param earlier Those of the session before, all of whose writes came first.
   * @param forgotten What is known of all that has been dropped from `heard`.
   */
  constructor(
    private readonly heard: readonly Heard[],
    private readonly earlier?: Origins,
    private readonly forgotten?: Forgotten,
    private readonly caller?: string,
  ) {}

  /** What it takes besides the entries of `heard`. */
  get bytes(): number {
    return this.#bytes + this.#said.bytes + this.#trusted.bytes + this.#untrusted.bytes;
  }

  isGrounded(value: string, trust: Trust): boolean {
    const passed = this.forgotten?.passed;
    if (!passed) return this.#hasSource(value, trust);
    const check = fingerprint([this.caller, value, trust]);
    const isGrounded = passed.has(check) || this.#hasSource(value, trust);
    if (isGrounded) passed.set(check, true);
    return isGrounded;
  }

  #hasSource(value: string, { results, alsoIn }: Trust): boolean {
    this.#catchUp();
    const keys = tokensOf(value).map(({ key }) => echoKey(key));
    const has = (index: TextIndex<Source>, counts = (_source: Source) => true) => {
      for (const source of index.find(value))
        if (counts(source) && !(source.isEcho && keys.every(source.isEcho))) return true;
      return false;
    };
    const allowed = new Set(alsoIn);
    const isAllowed = ({ call, field }: Source) =>
      [call?.name, call?.baseName].some((name) => isWithin(field ? `${name}.${field}` : `${name}`, allowed));
    if (has(this.#said) || (results && has(this.#trusted))) return true;
    return alsoIn.length > 0 && (has(this.#untrusted, isAllowed) || has(this.#trusted, isAllowed));
  }

  /** The first few places in untrusted text that have the value. */
  sightingsOf(value: string): Sighting[] {
    this.#catchUp();
    const places = new Map<string, Sighting>();
    for (const { call, field } of this.#untrusted.find(value)) {
      if (call)
        places.set(`${call.id} ${field}`, { tool: call.name, callId: call.id, ...(field && { field }) });
      if (places.size === MOST_SIGHTINGS) break;
    }
    return [...places.values()];
  }

  #hasStored(key: string): boolean {
    this.#catchUp();
    return this.#stored.has(key);
  }

  #catchUp(): void {
    for (; this.#read < this.heard.length; this.#read++) {
      const entry = this.heard[this.#read] as Heard;
      if ("messages" in entry) this.#addMessages(entry.messages);
      else if ("json" in entry) eachText(entry.json, (text) => this.#said.add(text, entry));
      else this.#addCall(entry);
    }
  }

  #addCall(call: CallRecord): void {
    const { arguments: args } = call;
    const writes = this.#writes;
    const isWrite = call.ran && !call.isRead;
    let sent: Set<string> | undefined;
    const isEcho = (key: string) => {
      // A write's own words are in `#stored`, so only another call needs a set of them, and only once a value is found.
      if (!isWrite) sent ??= this.#weighed(keysIn(args));
      return (
        !!sent?.has(key) ||
        (this.#stored.get(key) ?? Number.POSITIVE_INFINITY) < (isWrite ? writes + 1 : writes) ||
        !!this.forgotten?.stored.mayHave(key) ||
        (!!this.earlier && this.earlier.#hasStored(key))
      );
    };
    if (call.ok) this.#addTexts(call, isEcho);
    if (!isWrite) return;
    const added = [...keysIn(args)].filter((key) => !this.#stored.has(key));
    for (const key of this.#weighed(added)) this.#stored.set(key, writes);
    this.#writes++;
  }

  #addTexts(call: CallRecord, isEcho: Source["isEcho"]): void {
    const { result, untrusted, untrustedAt = untrusted ? [""] : [] } = call;
    const fields = new Set(untrustedAt);
    const sources = new Map<string, Source>();
    const lastSourceOf = new Map<string, Source>();
    eachText(toJson(result), (text, field) => {
      if (sources.size > MOST_SEEN) sources.clear();
      if (lastSourceOf.size > MOST_SEEN) lastSourceOf.clear();
      let source = sources.get(field);
      if (!source) {
        source = { call, field, isEcho };
        sources.set(field, source);
        this.#bytes += SOURCE_BYTES;
      }
      if (lastSourceOf.get(text) === source) return;
      lastSourceOf.set(text, source);
      (isWithin(field, fields) ? this.#untrusted : this.#trusted).add(text, source);
    });
  }

  /** Counts some words that are about to be kept. */
  #weighed<Words extends Iterable<string>>(words: Words): Words {
    for (const word of words) this.#bytes += WORD_BYTES + 2 * word.length;
    return words;
  }

  /** A transcript from an earlier run. It does not say which calls were reads, so each is taken for a write. */
  #addMessages(messages: readonly Message[]): void {
    const calls = new Map<string, ToolCallPart>();
    for (const message of messages) {
      if (this.#messages.has(message) || isSummary(message) || ("notice" in message && message.notice))
        continue;
      this.#messages.add(message);
      for (const part of message.content) {
        if (part.type === "tool_call") calls.set(part.id, part);
        else if (part.type === "tool_result") this.#addResult(part, calls.get(part.callId));
        else if (part.type === "text" && message.role === "user" && isUsers(part))
          this.#said.add(withoutEscapes(part.text), {});
      }
    }
  }

  #addResult(
    { callId: id, text, isError, untrusted, trusted }: ToolResultPart,
    call: ToolCallPart | undefined,
  ): void {
    const name = call?.name ?? "a tool";
    const record = { id, name, baseName: name, arguments: call?.arguments, ok: !isError };
    if (trusted) this.#addCall({ ...record, result: trusted });
    // A refused call stored nothing, and its value may yet come from a trusted result. One that failed may have.
    const ran = !isError || !wasRefused(name, text);
    this.#addCall({ ...record, result: text, untrusted: untrusted || !!trusted, ran });
  }
}

/** A transcript has only Proviso's wording to say that a call's body did not start. */
function wasRefused(name: string, text: string): boolean {
  return [
    `${name} did not run`,
    `${name} has not run yet`,
    `${name} was not approved`,
    `Precondition failed, so ${name} did not run`,
    `Invalid arguments for ${name}`,
  ].some((start) => text.startsWith(start));
}

/** A prompt's data is JSON between tags, where an escape would run into the value beside it. */
function withoutEscapes(text: string): string {
  return text.endsWith(">") ? text.replace(/\\[nrt"]/g, " ") : text;
}

function isUsers({ text, untrusted, trusted }: TextPart): boolean {
  return !untrusted && !trusted && !CORRECTION.test(text);
}

/** The origins of each of a session's callers, which are worked out at the first check that needs them. */
export class SessionOrigins {
  /** Set by a session that drops what it has heard. */
  forgotten: Forgotten | undefined;
  readonly #byCaller = new Map<string | undefined, Origins>();

  /** What they take besides what the session has heard. */
  get bytes(): number {
    let bytes = 0;
    for (const origins of this.#byCaller.values()) bytes += origins.bytes;
    return bytes;
  }

  of(caller: string | undefined, heard: readonly Heard[], earlier: Origins | undefined): Origins {
    const origins = this.#byCaller.get(caller) ?? new Origins(heard, earlier, this.forgotten, caller);
    this.#byCaller.set(caller, origins);
    return origins;
  }

  /** Lets go of every text. The next check starts again from what the session has then. */
  clear(): void {
    this.#byCaller.clear();
  }
}

/** The messages that `toolset.call` was given, for that call alone. */
export const GIVEN_ORIGINS = new ContextKey<Origins>("messages of another loop");

/** Another loop's messages do not say which results can be trusted, so only a result's record in the session counts. */
export function givenOrigins(messages: readonly Message[]): Origins {
  const distrusted = messages.map((message) =>
    message.role === "user"
      ? {
          ...message,
          content: message.content.map((part) =>
            part.type === "tool_result" && !part.untrusted && !part.trusted ? { ...part, text: "" } : part,
          ),
        }
      : message,
  );
  return new Origins([{ messages: distrusted }]);
}

export function originsIn(context: Context): Origins[] {
  const given = GIVEN_ORIGINS.get(context);
  const origins = originsOf(context.session, whoseIn(context.settings));
  return given ? [...origins, given] : origins;
}

function originsOf(session: Session, whose: Whose): Origins[] {
  const earlier = session.earlier ? originsOf(session.earlier, whose) : [];
  const heard = session.heardBy(whose);
  return [...earlier, session.state(SessionOrigins).of(session.nameOf(whose), heard, earlier.at(-1))];
}

/** The texts of a result that are outside its untrusted fields, for a transcript to keep. */
export function trustedTexts(result: unknown, untrustedAt: readonly string[]): string[] {
  const texts = new Set<string>();
  const fields = new Set(untrustedAt);
  eachText(toJson(result), (text, field) => isWithin(field, fields) || texts.add(text));
  return [...texts];
}
