import { isRecord, type Message, type ModelReply } from "@proviso/core";
import { type Asked, canonical, type Exchange, hashOf, type Outcome, type Recording } from "./exchange.ts";
import { idsOf, messageId } from "./ids.ts";

const FORMAT = "proviso-recording";
const VERSION = 1;
const FINISHES: unknown[] = ["complete", "paused", "truncated", "refused"] satisfies ModelReply["finish"][];

type Setup = Omit<Asked, "messages">;
type StoredOutcome = Exclude<Outcome, { reply: unknown }> | ({ reply: string } & Omit<ModelReply, "content">);

/** A request starts a transcript with a `setup`, or goes on `after` an earlier one and lists only what it adds. */
interface StoredRequest {
  id: string;
  setup?: string;
  after?: string;
  messages: string[];
  outcomes: StoredOutcome[];
  /** The table entries that it brings, if it was added to the end of a long file. */
  adds?: Partial<Tables>;
}

type Tables = Pick<Stored, (typeof TABLES)[number]>;
const TABLES = ["messages", "setups", "supportsOutput", "wording"] as const;

interface Stored extends Omit<Recording, "exchanges" | "wording">, Partial<Pick<Recording, "wording">> {
  format: typeof FORMAT;
  version: typeof VERSION;
  messages: Record<string, Message>;
  setups: Record<string, Setup>;
  requests: StoredRequest[];
}

/** What a file ends with, after its last request. */
export const ENDING = "\n  ]\n}\n";

/** Makes one file's text, and then what is added to it. */
export class Writer {
  /** The ids of the requests in the file, and the keys of its tables. */
  readonly #written = new Set<string>();

  /** The text depends on what was said, and not on when, so recording the same run again changes nothing. */
  whole(recording: Recording): string {
    const { model, supportsOutput, wording, exchanges } = recording;
    this.#written.clear();
    const stored: Stored = {
      format: FORMAT,
      version: VERSION,
      model,
      messages: {},
      setups: {},
      supportsOutput: this.#unwritten(supportsOutput) ?? {},
      wording: this.#unwritten(wording),
      requests: [],
    };
    for (const exchange of inReadingOrder(exchanges)) stored.requests.push(this.#request(exchange, stored));
    return `${JSON.stringify(stored, null, 2)}\n`;
  }

  /** The text that takes the place of {@link ENDING}, to add these exchanges. */
  more({ supportsOutput, wording, exchanges }: Recording): string {
    const entries = exchanges.map((exchange) => {
      const tables = { messages: {}, setups: {} };
      const request = this.#request(exchange, tables);
      const adds = {
        ...tables,
        supportsOutput: this.#unwritten(supportsOutput),
        wording: this.#unwritten(wording),
      };
      return `,\n    ${JSON.stringify({ ...request, adds })}`;
    });
    return entries.join("") + ENDING;
  }

  #request({ asked, outcomes }: Exchange, tables: Pick<Tables, "messages" | "setups">): StoredRequest {
    const { messages, ...setup } = asked;
    const ids = idsOf(asked);
    const [setupId = "", id = ""] = [ids[0], ids.at(-1)];
    this.#enter(tables.setups, setupId, setup);
    const from = Math.max(
      0,
      ids.findLastIndex((each, at) => at < messages.length && this.#written.has(each)),
    );
    const enter = (message: Message) => this.#enter(tables.messages, messageId(message), message);
    const link = {
      ...(from > 0 ? { after: ids[from] } : { setup: setupId }),
      messages: messages.slice(from).map(enter),
    };
    this.#written.add(id);
    const stored = outcomes.map((outcome): StoredOutcome => {
      if (!("reply" in outcome)) return outcome;
      const { content, ...rest } = outcome.reply;
      return { reply: enter({ role: "assistant", content }), ...rest };
    });
    return { id, ...link, outcomes: stored };
  }

  #enter<T>(table: Record<string, T>, id: string, value: T): string {
    if (!this.#written.has(id)) table[id] = value;
    this.#written.add(id);
    return id;
  }

  #unwritten<T>(table: Record<string, T>): Record<string, T> | undefined {
    const added: Record<string, T> = {};
    for (const key in table) this.#enter(added, key, table[key] as T);
    return Object.keys(added).length > 0 ? JSON.parse(canonical(added)) : undefined;
  }
}

/** Each transcript from start to end, whatever order parallel steps ran in. */
function inReadingOrder(exchanges: readonly Exchange[]): Exchange[] {
  const keyed = exchanges.map((exchange) => {
    const { messages, ...setup } = exchange.asked;
    const [first, ...later] = messages;
    return {
      exchange,
      key: [
        canonical(first ?? null),
        hashOf(setup),
        ...later.map((message) => messageId(message).slice(-12)),
      ].join("\n"),
    };
  });
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ exchange }) => exchange);
}

/** Reads a file's text, or throws what is wrong with it. Ids are only names here, so messages can be edited by hand. */
export function fromText(text: string): Recording {
  const stored: Stored | null = JSON.parse(text);
  if (stored?.format !== FORMAT) throw new Error("it is not a Proviso recording");
  if (stored.version !== VERSION) {
    throw new Error(`its version is ${JSON.stringify(stored.version)}, and this Proviso reads ${VERSION}`);
  }
  const { model, messages, setups, supportsOutput, wording = {}, requests } = stored;
  expect(typeof model === "string" && model !== "", "model");
  expect(Array.isArray(requests), "requests");
  for (const [name, table] of Object.entries({ messages, setups, supportsOutput, wording }))
    expect(isRecord(table), name);

  const tables = { messages, setups, supportsOutput, wording };
  for (const request of requests)
    for (const name of TABLES) Object.assign(tables[name], request?.adds?.[name]);

  const messageAt = (id: string): Message => {
    const message = messages[id];
    expect(message && Array.isArray(message.content) && message.content.every(isPart), `message ${id}`);
    return message;
  };
  const restore = (outcome: StoredOutcome, where: string): Outcome => {
    expect(isOutcome(outcome), `an outcome of ${where}`);
    if (!("reply" in outcome)) return outcome;
    const { reply, ...rest } = outcome;
    const message = messageAt(reply);
    expect(message.role === "assistant", `the reply to ${where}`);
    return { reply: { content: message.content, ...rest } };
  };
  const earlier = new Map<string, Asked>();
  const exchanges = requests.map((request, index): Exchange => {
    const where = `request ${index + 1}`;
    expect(isRecord(request) && Array.isArray(request.messages) && Array.isArray(request.outcomes), where);
    const start: Partial<Asked> | undefined = request.after
      ? earlier.get(request.after)
      : setups[String(request.setup)];
    expect(Array.isArray(start?.tools), `${request.after ?? request.setup}, which ${where} needs,`);
    const transcript = [...(start.messages ?? []), ...request.messages.map(messageAt)];
    const asked = { ...start, tools: start.tools, messages: transcript };
    earlier.set(request.id, asked);
    return { asked, outcomes: request.outcomes.map((outcome) => restore(outcome, where)) };
  });
  return { model, supportsOutput, wording, exchanges };
}

function expect(isSound: unknown, what: string): asserts isSound {
  if (!isSound) throw new Error(`${what} is missing or damaged`);
}

function isPart(part: unknown): boolean {
  if (!isRecord(part)) return false;
  if (part.type === "tool_call") return typeof part.id === "string" && typeof part.name === "string";
  if (part.type === "file") return typeof part.data === "string";
  return (part.type === "text" || part.type === "tool_result") && typeof part.text === "string";
}

function isOutcome(outcome: unknown): boolean {
  if (!isRecord(outcome)) return false;
  if ("reply" in outcome) return FINISHES.includes(outcome.finish);
  if ("error" in outcome) return isRecord(outcome.error) && typeof outcome.error.message === "string";
  return typeof outcome.cancelledWithinSeconds === "number";
}
