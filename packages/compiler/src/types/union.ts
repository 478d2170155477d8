import type { JsonSchema } from "@proviso/core";

/** The shortest schema that accepts what any of `members` does: literals as one enum, bare types as one list. */
export function unionOf(members: JsonSchema[]): JsonSchema {
  if (members.length === 1 && members[0]) return members[0];
  const alike = new Map<string, JsonSchema[]>();
  const distinct = members.filter((member) => {
    const outline = `${member.type} ${member.const} ${member.$ref}`;
    const earlier = alike.get(outline) ?? [];
    if (earlier.some((other) => isSame(other, member))) return false;
    return alike.set(outline, [...earlier, member]);
  });
  const booleans = distinct.filter((member) => member.type === "boolean");
  const all = distinct.flatMap((member) => {
    if (booleans.length < 2 || member.type !== "boolean") return [member];
    return member === booleans[0] ? [{ type: "boolean" }] : [];
  });
  const literals = new Map<unknown, JsonSchema[]>();
  for (const member of all)
    if ("const" in member) literals.get(member.type)?.push(member) ?? literals.set(member.type, [member]);
  const merged = all.flatMap((member) => {
    const peers = "const" in member ? (literals.get(member.type) ?? []) : [];
    if (peers.length < 2) return [member];
    return member === peers[0] ? [{ type: member.type, enum: peers.map((peer) => peer.const) }] : [];
  }) as JsonSchema[];
  if (merged.length === 1 && merged[0]) return merged[0];
  const areBare = merged.every((member) => member.type && Object.keys(member).length === 1);
  return areBare ? { type: [...new Set(merged.flatMap((member) => member.type ?? []))] } : { anyOf: merged };
}

/** Whether two values have the same JSON. Schemas share their parts, so that text can be far larger than they are. */
function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!a || !b || typeof a !== "object" || typeof b !== "object" || Array.isArray(a) !== Array.isArray(b))
    return false;
  const fieldsOf = (value: object) => Object.entries(value).filter(([, each]) => each !== undefined);
  const [ours, theirs] = [fieldsOf(a), fieldsOf(b)];
  return (
    ours.length === theirs.length &&
    ours.every(([key], at) => key === theirs[at]?.[0]) &&
    ours.every(([, value], at) => isSame(value, theirs[at]?.[1]))
  );
}
