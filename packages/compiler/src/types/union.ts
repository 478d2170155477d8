import type { JsonSchema } from "@proviso/core";

/** The shortest schema that accepts what any of `members` does: literals as one enum, bare types as one list. */
export function unionOf(members: JsonSchema[]): JsonSchema {
  if (members.length === 1 && members[0]) return members[0];
  // Members can be large, so only those that begin alike are compared in full.
  const outlines = members.map(
    ({ type, $ref, properties = {}, items }) =>
      `${type} ${$ref} ${Object.keys(properties)} ${Object(items).type}`,
  );
  const keyOf = (member: JsonSchema, at: number) =>
    outlines.indexOf(outlines[at] ?? "") === outlines.lastIndexOf(outlines[at] ?? "")
      ? at
      : JSON.stringify(member);
  const distinct = [...new Map(members.map((member, at) => [keyOf(member, at), member])).values()];
  const booleans = distinct.filter((member) => member.type === "boolean");
  const all = distinct.flatMap((member) => {
    if (booleans.length < 2 || member.type !== "boolean") return [member];
    return member === booleans[0] ? [{ type: "boolean" }] : [];
  });
  const merged = all.flatMap((member) => {
    if (!("const" in member)) return [member];
    const peers = all.filter((other) => "const" in other && other.type === member.type);
    if (peers.length === 1) return [member];
    return member === peers[0] ? [{ type: member.type, enum: peers.map((peer) => peer.const) }] : [];
  }) as JsonSchema[];
  if (merged.length === 1 && merged[0]) return merged[0];
  const areBare = merged.every((member) => member.type && Object.keys(member).length === 1);
  return areBare ? { type: [...new Set(merged.flatMap((member) => member.type ?? []))] } : { anyOf: merged };
}
