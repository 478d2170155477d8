/**
 * Models write a call in markup that the server turns into JSON. When a model botches the end of one argument, the
 * next lands inside its text.
 */

/** How families of models open an argument. Each gives the argument's name. */
const OPENERS =
  /<[^\s<>/]{0,20}parameter(?: name)?=["']?([\w.$-]{1,64})["']?[^<>/]{0,40}>|<arg_key>([\w.$-]{1,64})<\/arg_key>|<\|"\|>,\s?([\w.$-]{1,64}):/g;
/** An element named after the argument, straight after the end of another. */
const NEXT_ELEMENT = /<\/([\w.:-]{1,64})>\s{0,20}<([\w.-]{1,64})>/g;
/** The end of a JSON string, and the next property. */
const NEXT_PROPERTY = /["”],\s{0,20}["“]([\w.$-]{1,64})["”]\s?:/g;

/** The name, among `absent`, of the argument whose markup is in the text of the argument `own`. */
export function swallowedSibling(text: string, own: string, absent: readonly string[]): string | undefined {
  if (!/[<"”]/.test(text)) return undefined;
  const firstAt = (part: string) => (text.includes(part) ? text.indexOf(part) : text.length);

  // A document that has such elements of its own opens with another element, and closes each after opening it.
  const isDocument = /^\s*<(?![^\s<>]*(parameter|arg_key))/.test(text) && !closesUnopened(text, own);
  if (!isDocument) {
    for (const [, ...names] of text.matchAll(OPENERS)) {
      const name = names.find(Boolean);
      if (name && absent.includes(name)) return name;
    }
  }
  const opened = { [own]: firstAt(`<${own}`), parameter: firstAt("<parameter") };
  for (const { 1: closed = "", 2: name = "", index } of text.matchAll(NEXT_ELEMENT))
    if (absent.includes(name) && index < Number(opened[closed])) return name;
  // Inside JSON that the text quotes, a property is no sibling.
  const brace = firstAt("{");
  for (const { 1: name = "", index } of text.matchAll(NEXT_PROPERTY))
    if (absent.includes(name) && index < brace) return name;
  return undefined;
}

function closesUnopened(text: string, own: string): boolean {
  const open = new Set<string>();
  for (const [, slash, name = ""] of text.matchAll(/<(\/?)([^\s<>=/]{1,64})/g)) {
    if (!slash) open.add(name);
    else if (!open.has(name) && (name === own || /parameter|arg_value/.test(name))) return true;
  }
  return false;
}
