import { Halt, misconfigured } from "../base/errors.ts";
import { isRecord } from "../base/type-guards.ts";
import type { Message } from "../model/message.ts";
import { parseJson } from "../schema/json-text.ts";
import type { JournalStore } from "../settings/journal-store.ts";
import { linesFrom, stored } from "../storage/store.ts";
import type { ConversationState, Fact } from "./state.ts";

/** An older release that knows only runs takes this for a newer run format, and tells the user to upgrade. */
export const CONVERSATION_FORMAT = "conversation 1";

/** What a line of a stored conversation says. */
export type LineBody =
  /**
   * The whole state, written as the first line and at each checkpoint. `keys` is a `KeyFilter` of all earlier outcomes.
   */
  | { type: "start"; format: string; state: ConversationState; keys?: string }
  /** `set` replaces fields of the state. The transcript becomes its first `keep` messages, followed by `add`. */
  | {
      type: "change";
      set?: Partial<ConversationState>;
      keep?: number;
      add?: readonly Message[];
      facts?: Fact[];
    };

export type Line = LineBody & {
  kind: "conversation";
  /**
   * `at` is this line's position, and `base` is the last `start` line's. So the last line tells a reader where to
   * begin.
   */
  at: number;
  base: number;
  time: number;
  /** The conversation's status after this line, so that `runs().list` needs to read only the last line. */
  status: string;
};

/** A conversation as read from its last `start` line, at position `base`, to its end. */
export interface LiveLines {
  state: ConversationState;
  /** The facts since `base`. */
  facts: Fact[];
  keys?: string;
  base: number;
  length: number;
  /** The characters from `base` on. */
  size: number;
  time: number;
}

export function isConversationLine(line: unknown): line is Line {
  return isRecord(line) && line.kind === "conversation";
}

/** Reads a conversation, or gives nothing if the id is unused. It needs no lease. */
export async function readLive(store: JournalStore, id: string): Promise<LiveLines | undefined> {
  const all = store.readFrom ? undefined : await stored(() => store.read(id));
  const from = async (start: number) => all?.slice(start) ?? linesFrom(store, id, start);
  const [text] = await from(-1);
  if (text === undefined) return undefined;
  const last = parseJson(text);
  if (!isConversationLine(last)) {
    if (isRecord(last))
      throw misconfigured(`The id "${id}" is taken by a run. Give the conversation another.`);
    throw damaged(id, "its end");
  }
  const texts = last.at === last.base ? [text] : await from(last.base);
  // The conversation was deleted between the two reads, and may have been started again.
  if (Object(parseJson(texts[0] ?? "")).type !== "start") return fold(id, await from(0), 0);
  return fold(id, texts, last.base);
}

export function parseLine(id: string, text: string, at: number): Line {
  const line = parseJson(text);
  if (isRecord(line) && line.type === "start" && line.format !== CONVERSATION_FORMAT)
    throw new Halt(
      "journal_error",
      `Conversation "${id}" has format "${line.format}". Upgrade Proviso to read it.`,
    );
  if (!isConversationLine(line) || line.at !== at) throw damaged(id, `entry ${at + 1}`);
  return line;
}

function fold(id: string, texts: readonly string[], start: number): LiveLines | undefined {
  let live: LiveLines | undefined;
  for (const [index, text] of texts.entries()) {
    const line = parseLine(id, text, start + index);
    if (line.type === "start") {
      // A state that was stored before `turnKey` was added lacks it.
      live = {
        state: { ...line.state, turnKey: line.state.turnKey ?? null },
        facts: [],
        keys: line.keys,
        base: line.at,
        length: 0,
        size: 0,
        time: 0,
      };
    } else if (live) {
      const { messages } = live.state;
      live.state = { ...live.state, ...line.set };
      if (line.add) live.state.messages = [...messages.slice(0, line.keep), ...line.add];
      live.facts.push(...(line.facts ?? []));
    } else throw damaged(id, `entry ${start + 1}`);
    Object.assign(live, { length: line.at + 1, size: live.size + text.length, time: line.time });
  }
  return live;
}

function damaged(id: string, where: string): Halt {
  return new Halt("journal_error", `Conversation "${id}" is damaged at ${where}.`);
}
