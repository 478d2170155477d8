import type { Context, RootRun } from "../context/context.ts";
import type { Said } from "../context/events.ts";
import { type Whose, whoseIn } from "../context/events.ts";
import { toJson } from "../schema/to-json.ts";
import { keysIn } from "./values.ts";

// Text goes from one step to the next through the program's own code, where it cannot be followed. So what a model
// wrote after reading untrusted text is remembered, and a value from it counts for nothing in a later prompt.

/** What models have handed to a run's code, in order. It can tell which values it had at an earlier length. */
class HandedOver {
  readonly #unread: { json: unknown; conversation: unknown }[] = [];
  /** For each value, where it first came, and where it first came from anywhere but that same conversation. */
  readonly #places = new Map<string, { first: number; conversation: unknown; other?: number }>();
  length = 0;

  add(json: unknown, conversation: unknown): void {
    this.#unread.push({ json, conversation });
    this.length++;
  }

  /** @param except A conversation whose replies do not count. */
  hadAt(length: number, key: string, except: unknown): boolean {
    const from = this.length - this.#unread.length;
    for (const [at, { json, conversation }] of this.#unread.splice(0).entries()) {
      for (const each of keysIn(json)) {
        const place = this.#places.get(each);
        if (!place) this.#places.set(each, { first: from + at, conversation });
        else if (place.conversation !== conversation) place.other ??= from + at;
      }
    }
    const { first, conversation, other } = this.#places.get(key) ?? {};
    return ((except !== undefined && conversation === except ? other : first) ?? length) < length;
  }
}

const byRun = new WeakMap<RootRun, HandedOver>();

/**
 * Notes a value that the program's code is given, and that a model or an untrusted tool made.
 * @param conversation The conversation that it is a reply in, if it is one.
 */
export function noteHandedOver(context: Context, value: unknown, conversation?: unknown): void {
  if (!context.session.hasReadUntrusted) return;
  const handedOver = byRun.get(context.root) ?? new HandedOver();
  byRun.set(context.root, handedOver);
  handedOver.add(toJson(value), conversation);
  context.emit({ type: "untrusted_passed_on" });
}

/** Throws the failure of a model's work. It may quote the model, and the program may catch it and pass it on. */
export function throwHandedOver(context: Context, error: unknown): never {
  const { message, partial, handoff } = Object(error);
  noteHandedOver(context, [message, partial, handoff]);
  throw error;
}

/** Notes what the user or the program has said, where no model can have had a hand in it. */
export function noteSaid(context: Context, json: unknown, isRepeated?: boolean): void {
  context.emit({ type: "said", said: { ...whoseIn(context.settings), json, isRepeated } });
}

/**
 * Notes a prompt that may have been made during the run. Gives a test of whether it has a word that a model wrote.
 * @param conversation Given for a user's message in one. They have read its replies, and may repeat a value from them.
 */
export function notePrompt(context: Context, json: unknown, conversation?: unknown): () => boolean {
  const handedOver = byRun.get(context.root);
  const length = handedOver?.length ?? 0;
  const isEcho = handedOver && ((key: string) => handedOver.hadAt(length, key, conversation));
  const said: Said = { ...whoseIn(context.settings), json, isEcho };
  context.emit({ type: "said", said });
  return () => !!said.isEcho && [...keysIn(json)].some(said.isEcho);
}

/** A prompt inside a tool may be made from that call's arguments, which the model chose. */
export function discountArguments(said: Said, sent: unknown): void {
  const { isEcho } = said;
  let keys: Set<string> | undefined;
  said.isEcho = (key) => {
    keys ??= keysIn(sent);
    return keys.has(key) || !!isEcho?.(key);
  };
}

/** A {@link Said} as JSON. */
export interface StoredSaid extends Whose {
  json: unknown;
  echoes?: string[];
}

export function storeSaid({ caller, tenant, json, isEcho }: Said): StoredSaid {
  return { caller, tenant, json, ...(isEcho && { echoes: [...keysIn(json)].filter(isEcho) }) };
}

export function loadSaid({ caller, tenant, json, echoes }: StoredSaid): Said {
  const keys = echoes && new Set(echoes);
  return { caller, tenant, json, isEcho: keys && ((key) => keys.has(key)) };
}
