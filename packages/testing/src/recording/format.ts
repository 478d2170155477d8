import { isRecord, type Message, type ModelReply } from "@proviso/core";
import { type Asked, canonical, type Exchange, hashOf, type Outcome, type Recording } from "./exchange.ts";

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
}

interface Stored extends Omit<Recording, "exchanges" | "wording">, Partial<Pick<Recording, "wording">> {
  format: typeof FORMAT;
  version: typeof VERSION;
  messages: Record<string, Message>;
  setups: Record<string, Setup>;
  requests: StoredRequest[];
}

/** A file's text. It depends on what was said, and not on when, so recording the same run again changes nothing. */
export function toText({ model, supportsOutput, wording, exchanges }: Recording): string {
  const stored: Stored = {
    format: FORMAT,
    version: VERSION,
    model,
    messages: {},
    setups: {},
    supportsOutput: JSON.parse(canonical(supportsOutput)),
    ...(Object.keys(wording).length > 0 && { wording: JSON.parse(canonical(wording)) }),
    requests: [],
  };
  const written = new Set<string>();
  for (const { asked, outcomes } of inReadingOrder(exchanges)) {
    const { messages, ...rest } = asked;
    const setup = enter(stored.setups, "setup", rest);
    let id = setup;
    let link: Pick<StoredRequest, "setup" | "after" | "messages"> = { setup, messages: [] };
    for (const message of messages) {
      if (written.has(id)) link = { after: id, messages: [] };
      link.messages.push(enter(stored.messages, message.role, message));
      id = idOf("request", [id, link.messages.at(-1)]);
    }
    written.add(id);
    stored.requests.push({ id, ...link, outcomes: outcomes.map((outcome) => store(outcome, stored)) });
  }
  return `${JSON.stringify(stored, null, 2)}\n`;
}

/** Each transcript from start to end, whatever order parallel steps ran in. */
function inReadingOrder(exchanges: readonly Exchange[]): Exchange[] {
  const keyed = exchanges.map((exchange) => {
    const { messages, ...setup } = exchange.asked;
    const [first, ...later] = messages;
    return { exchange, key: [canonical(first ?? null), hashOf(setup), ...later.map(hashOf)].join("\n") };
  });
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ exchange }) => exchange);
}

function store(outcome: Outcome, { messages }: Stored): StoredOutcome {
  if (!("reply" in outcome)) return outcome;
  const { content, ...rest } = outcome.reply;
  return { reply: enter(messages, "assistant", { role: "assistant", content }), ...rest };
}

function enter<T>(table: Record<string, T>, kind: string, value: T): string {
  const id = idOf(kind, value);
  table[id] ??= value;
  return id;
}

function idOf(kind: string, value: unknown): string {
  return `${kind}-${hashOf(value).slice(0, 12)}`;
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
