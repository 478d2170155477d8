import { isRecord } from "../base/type-guards.ts";
import { parseJson } from "../schema/json-text.ts";
import { toJson } from "../schema/to-json.ts";
import { isHost, type Token, TokenReader, tokensOf } from "./tokens.ts";

/** Calls `visit` with each text and number in some JSON, keys included, and the path of keys that leads to it. */
export function eachText(json: unknown, visit: (text: string, path: string) => void, path = ""): void {
  if (typeof json === "number") visit(String(json), path);
  else if (typeof json === "string") {
    // In JSON that is passed as text, an escape such as \n would run into the value beside it.
    const inner = /^\s*[[{]/.test(json) ? parseJson(json) : undefined;
    if (inner === undefined) visit(json, path);
    else eachText(toJson(inner), (text) => visit(text, path));
  } else if (Array.isArray(json)) for (const item of json) eachText(item, visit, path);
  else if (isRecord(json)) {
    for (const [key, child] of Object.entries(json)) {
      visit(key, path);
      eachText(child, visit, path ? `${path}.${key}` : key);
    }
  }
}

/** Whether a path is one of some fields, or inside one. The empty field is the whole value. */
export function isWithin(path: string, fields: ReadonlySet<string>): boolean {
  for (let end = path.indexOf("."); end >= 0; end = path.indexOf(".", end + 1))
    if (fields.has(path.slice(0, end))) return true;
  return fields.has("") || fields.has(path);
}

/** What an echo is known by. A tool may well change the case of what it is sent, even in a link's path. */
export function echoKey(key: string): string {
  return key.normalize("NFKC").toLowerCase();
}

/** The keys of the values in some JSON, and of those that code could readily take out of them, such as a link's host. */
export function keysIn(json: unknown): Set<string> {
  const keys = new Set<string>();
  eachText(toJson(json), (text) => {
    const reader = new TokenReader(text);
    for (let token = reader.next(); token; token = reader.next()) {
      const { kind, key, start, end } = token;
      keys.add(echoKey(key));
      if (kind === "word" && !/[/\\%]/.test(key)) continue;
      const whole = text
        .slice(start, end)
        .replace(/%([2-7][\dA-F])/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
      const pieces = [whole, whole.replace(/[/\\?#&=:]/g, " "), whole.replace(/[/\\?#&=:@]/g, " ")];
      for (const piece of tokensOf(pieces.join(" "))) keys.add(echoKey(piece.key));
    }
  });
  return keys;
}

/** Endings that name a kind of file, and no country or other top-level domain. */
const FILE =
  /\.(?:txt|docx?|xlsx?|pptx?|pdf|csv|tsv|jsonl?|xml|html?|png|jpe?g|gif|svg|mp[34]|log|ya?ml|[jt]sx?|css|exe|ics)$/;

/** The links and addresses in a text, with whatever a reader's program might take for one. */
export function linksIn(text: string): string[] {
  return tokensOf(text).flatMap(({ kind, key, start, end }) => {
    const written = text.slice(start, end);
    const hasHost = key.split(/[/\\@:?#]/).some((part) => isHost(part) && !FILE.test(part));
    return hasHost || (kind === "link" && written.includes("//")) ? written : [];
  });
}

/** The values that an argument's text stands for: several for a list of addresses, and otherwise itself. */
export function valuesIn(text: string): string[] {
  const items = text.split(/[,;]/).map((item) => {
    // A name ahead of an address is only shown, unless it looks like an address itself.
    const named = /^([^<>@]*)<([^<>]*)>\s*$/.exec(item);
    return (named && linksIn(named[1] as string).length === 0 ? (named[2] as string) : item)
      .trim()
      .replace(/^mailto:/i, "");
  });
  const isAddress = (item: string) => wholeToken(item)?.kind === "address";
  return items.every(isAddress) ? items : [text.trim()];
}

/** The token that is all of a value, if there is one. */
export function wholeToken(value: string): Token | undefined {
  const token = new TokenReader(value).next();
  return token?.start === 0 && token.end === value.length ? token : undefined;
}
