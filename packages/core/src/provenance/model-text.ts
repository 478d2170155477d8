import type { Context, RootRun } from "../context/context.ts";
import type { Said } from "../context/events.ts";
import { toJson } from "../schema/to-json.ts";
import { keysIn } from "./values.ts";

// Text goes from one step to the next through the program's own code, where it cannot be followed. So what a model
// wrote after reading untrusted text is remembered, and a value from it counts for nothing in a later prompt.

/** A growing list of texts, which can tell which values it held at an earlier length. */
class Written {
  readonly #unread: unknown[] = [];
  readonly #firstAt = new Map<string, number>();
  length = 0;

  add(json: unknown): void {
    this.#unread.push(json);
    this.length++;
  }

  hadAt(length: number, key: string): boolean {
    const from = this.length - this.#unread.length;
    for (const [at, json] of this.#unread.splice(0).entries())
      for (const each of keysIn(json)) if (!this.#firstAt.has(each)) this.#firstAt.set(each, from + at);
    return (this.#firstAt.get(key) ?? length) < length;
  }
}

/** A reply in a conversation goes to its user, who may well answer with a value from it. So those are also kept apart. */
const byRun = new WeakMap<RootRun, { all: Written; outsideChats: Written }>();

/** Notes a value that the program's code is given, and that a model or an untrusted tool made. */
export function noteHandedOver(context: Context, value: unknown, isChat = false): void {
  if (!context.session.hasReadUntrusted) return;
  const written = byRun.get(context.root) ?? { all: new Written(), outsideChats: new Written() };
  byRun.set(context.root, written);
  const json = toJson(value);
  written.all.add(json);
  if (!isChat) written.outsideChats.add(json);
  context.emit({ type: "untrusted_passed_on" });
}

/** Notes what the user or the program has said, where no model can have had a hand in it. */
export function noteSaid(context: Context, json: unknown, isRepeated?: boolean): void {
  context.emit({ type: "said", said: { caller: context.settings.caller?.identity, json, isRepeated } });
}

/** Notes a prompt that may have been made during the run. Gives whether a model may have had a hand in it. */
export function notePrompt(context: Context, json: unknown, isChat: boolean): boolean {
  const written = byRun.get(context.root)?.[isChat ? "outsideChats" : "all"];
  const length = written?.length ?? 0;
  const isEcho = length > 0 ? (key: string) => !!written?.hadAt(length, key) : undefined;
  const said: Said = { caller: context.settings.caller?.identity, json, isEcho };
  context.emit({ type: "said", said });
  return !!said.isEcho;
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
export interface StoredSaid {
  caller?: string;
  json: unknown;
  echoes?: string[];
}

export function storeSaid({ caller, json, isEcho }: Said): StoredSaid {
  return { caller, json, ...(isEcho && { echoes: [...keysIn(json)].filter(isEcho) }) };
}

export function loadSaid({ caller, json, echoes }: StoredSaid): Said {
  const keys = echoes && new Set(echoes);
  return { caller, json, isEcho: keys && ((key) => keys.has(key)) };
}
