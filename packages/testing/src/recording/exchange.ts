import {
  type AssistantMessage,
  type FilePart,
  isRecord,
  type Message,
  type ModelReply,
  type ModelRequest,
  scrubJson,
  sha256,
} from "@proviso/core";

/** A request as it is kept and compared: plain JSON, with no secret and no file's bytes. */
export type Asked = Pick<ModelRequest, "system" | "tools" | "output" | "messages">;

/** A request's failure. `provider` is absent for an error that was not a `ModelError`. */
export interface Failure {
  message: string;
  provider?: { status?: number; transient?: boolean; retryAfterMs?: number; promptTooLong?: boolean };
}

/** How one request ended. */
export type Outcome = { reply: ModelReply } | { error: Failure } | { cancelledWithinSeconds: number };

/** A request, and how it ended each time that it was made. */
export interface Exchange {
  asked: Asked;
  outcomes: Outcome[];
}

/** All that a file holds. */
export interface Recording {
  model: string;
  /** What the model said of each schema, by the schema's hash. */
  supportsOutput: Record<string, boolean>;
  /** Which words of its texts are the program's own, as `Wording` keeps that. */
  wording: Record<string, string>;
  exchanges: Exchange[];
}

type Clean = (text: string) => string;

const SECRET_NAME = /(^|_)(API_?KEY|SECRET(_ACCESS)?(_KEY)?|TOKEN|PASSWORD)$/i;
/** A shorter value may be an ordinary word, which would be blanked out of every prompt. */
const SHORTEST_SECRET = 16;

/** JSON that is the same whatever order the keys were in. */
export function canonical(value: unknown, indent?: number): string {
  const sorted = (_key: string, child: unknown) =>
    isRecord(child) ? Object.fromEntries(Object.entries(child).sort(([a], [b]) => (a < b ? -1 : 1))) : child;
  return JSON.stringify(value, sorted, indent);
}

/** Files hold these hashes, so changing how they are made changes the format. */
export function hashOf(value: unknown): string {
  return sha256(canonical(value));
}

/** How each message was last kept. A chat sends all its messages every time, and each is cleaned once. */
const keptMessages = new WeakMap<Message, { kept: Message; scrub: Clean; redact: unknown }>();

/** The form in which a live request is kept, and looked up. */
export function askedIn(request: ModelRequest): Asked {
  const { system, tools, output } = request;
  const scrub = withoutSecrets();
  const messages = request.messages.map((message) => {
    const redact = message.role === "assistant" && request.redact;
    const known = keptMessages.get(message);
    if (known?.scrub === scrub && known.redact === redact) return known.kept;
    const kept = cleanJson(keptMessage(message, request), scrub);
    keptMessages.set(message, { kept, scrub, redact });
    return kept;
  });
  return { ...cleanJson({ system, tools, output }, scrub), messages };
}

function keptMessage(message: Message, request: ModelRequest): Message {
  if (message.role === "user") {
    const content = message.content.map((given) => {
      if (given.type === "file") return digest(given);
      // No model sees it, and a recording of release 0.1 lacks it.
      const { trusted: _trusted, ...part } = given;
      return part.type === "tool_result" && part.files ? { ...part, files: part.files.map(digest) } : part;
    });
    return { role: "user", content };
  }
  // A replay hands out redacted replies, so that is how they come back in its transcripts.
  return { role: "assistant", content: cleanContent(message.content, (text) => redacted(request, text)) };
}

/** The form in which a reply to `request` is kept. */
export function keptReply(reply: ModelReply, request: ModelRequest): ModelReply {
  const clean = cleanerFor(request);
  const { content, finish, detail, windowFull, usage, native } = reply;
  return {
    content: cleanContent(content, clean),
    finish,
    ...(detail && { detail: clean(detail) }),
    ...(windowFull && { windowFull }),
    ...(usage && { usage: { ...usage } }),
    ...(native && { native: { ...native, content: cleanJson(native.content, clean) } }),
  };
}

/** What makes the model's words fit to be written down. */
export function cleanerFor(request: ModelRequest): Clean {
  const scrub = withoutSecrets();
  return (text) => scrub(redacted(request, text));
}

function redacted(request: ModelRequest, text: string): string {
  return request.redact ? request.redact(text) : text;
}

let lastSecrets: { listed: string; scrub: Clean } | undefined;

/**
 * Puts a variable's name in place of its value, so a request still matches where the key is another. It is the same
 * function for as long as the secrets are the same.
 */
function withoutSecrets(): Clean {
  const secrets = Object.entries(process.env)
    .map(([name, value = ""]) => ({ name, value: value.trim() }))
    .filter(({ name, value }) => SECRET_NAME.test(name) && value.length >= SHORTEST_SECRET)
    .sort((a, b) => b.value.length - a.value.length);
  const listed = JSON.stringify(secrets);
  if (lastSecrets?.listed !== listed) {
    const scrub: Clean = (text) =>
      secrets.reduce((rest, { name, value }) => rest.replaceAll(value, () => `[${name}]`), text);
    lastSecrets = { listed, scrub };
  }
  return lastSecrets.scrub;
}

function cleanContent(content: AssistantMessage["content"], clean: Clean): AssistantMessage["content"] {
  return content.map((part) =>
    part.type === "text"
      ? { type: "text", text: clean(part.text) }
      : {
          type: "tool_call",
          id: part.id,
          name: part.name,
          arguments: cleanJson(part.arguments, clean),
          ...(part.unquoted && { unquoted: part.unquoted.map(clean) }),
        },
  );
}

/** A copy as JSON would give it back, with every text and key cleaned. */
function cleanJson<T>(value: T, clean: Clean): T {
  const json = JSON.stringify(value);
  return json === undefined ? value : (scrubJson(JSON.parse(json), clean) as T);
}

/** A replay only has to know that a file is the same one. */
function digest(file: FilePart): FilePart {
  return { ...file, data: `sha256:${sha256(Buffer.from(file.data, "base64"))}` };
}
