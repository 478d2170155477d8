/** Text shorter than this is left readable. */
const COMPRESSED_FROM = 8000;
/** A part shorter than this takes no more room than a reference to it would save. */
const SHARED_FROM = 40;

/**
 * JSON in which each part that recurs is written once. It is a list whose last item is the value. Within an item, a
 * list that starts with 0 stands for the item at the index that follows, and one that starts with 1 for its other items.
 */
export type Packed = unknown[];

/** @param sharedFrom The length from which a part that recurs is shared. */
export function pack(value: unknown, sharedFrom = 0): Packed {
  // Each distinct object or list, in terms of the numbers of its own parts.
  const parts: { fields: [string, unknown][]; isList: boolean; length: number; uses: number }[] = [];
  const [byText, byIdentity] = [new Map<string, [number]>(), new Map<object, [number]>()];
  const intern = (each: unknown): unknown => {
    if (typeof each !== "object" || each === null) return each;
    let id = byIdentity.get(each);
    if (id) return id;
    const isList = Array.isArray(each);
    const fields = Object.entries(each).flatMap(([key, child]): [string, unknown][] =>
      child === undefined ? [] : [[key, intern(child)]],
    );
    const text = `${isList}${JSON.stringify(fields)}`;
    id = byText.get(text);
    if (!id) {
      let { length } = text;
      for (const [, child] of fields) {
        const part = Array.isArray(child) ? parts[child[0]] : undefined;
        if (part) [part.uses, length] = [part.uses + 1, length + part.length];
      }
      id = [parts.push({ fields, isList, length, uses: 0 }) - 1];
      byText.set(text, id);
    }
    byIdentity.set(each, id);
    return id;
  };

  const packed: Packed = [];
  const places = new Map<object, number>();
  const write = (each: unknown): unknown => {
    const part = Array.isArray(each) ? parts[each[0]] : undefined;
    if (!part) return each;
    if (places.has(part)) return [0, places.get(part)];
    const fields = part.fields.map(([key, child]) => [key, write(child)]);
    const written = part.isList ? [1, ...fields.map(([, child]) => child)] : Object.fromEntries(fields);
    if (part.uses < 2 || part.length < sharedFrom) return written;
    places.set(part, packed.push(written) - 1);
    return [0, places.get(part)];
  };
  packed.push(write(intern(value)));
  return packed;
}

/** The value that was packed. Parts that were written once are one object. */
export function unpack(packed: Packed): unknown {
  const values: unknown[] = [];
  const read = (each: unknown): unknown => {
    if (typeof each !== "object" || each === null) return each;
    if (Array.isArray(each)) return each[0] === 0 ? values[each[1]] : each.slice(1).map(read);
    return Object.fromEntries(Object.entries(each).map(([key, child]) => [key, read(child)]));
  };
  for (const item of packed) values.push(read(item));
  return values.at(-1);
}

/** A value as packed JSON or, if that is long, as its Brotli in base64, which cannot start with a bracket. */
export function packText(value: unknown): string {
  const text = JSON.stringify(pack(value, SHARED_FROM));
  if (text.length < COMPRESSED_FROM) return text;
  const { brotliCompressSync, constants } = process.getBuiltinModule("node:zlib");
  return brotliCompressSync(text, { params: { [constants.BROTLI_PARAM_QUALITY]: 9 } }).toString("base64");
}

export function unpackText(text: string): unknown {
  const inflated = () =>
    process.getBuiltinModule("node:zlib").brotliDecompressSync(Buffer.from(text, "base64"));
  return unpack(JSON.parse(text.startsWith("[") ? text : inflated().toString()));
}
