import { type TS, ts } from "../typescript.ts";

/** The members of a union, or the type itself. */
export function membersOf(type: TS.Type): TS.Type[] {
  return type.isUnion() ? type.types : [type];
}

/** The parts of an intersection, or the type itself. */
export function partsOf(type: TS.Type): TS.Type[] {
  return type.isIntersection() ? type.types : [type];
}

/** Whether a type is one that JSON writes by leaving the value out. */
export function isAbsent(type: TS.Type): boolean {
  return (type.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Void | ts.TypeFlags.Never)) !== 0;
}

/** Whether a type, or a part of an intersection, is made by a mapped type such as `Partial`. */
export function isMapped(type: TS.Type): boolean {
  if (type.isIntersection()) return type.types.some(isMapped);
  return ((type as TS.ObjectType).objectFlags & ts.ObjectFlags.Mapped) !== 0;
}
