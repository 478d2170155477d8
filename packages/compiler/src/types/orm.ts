import { type JsonSchema, REVIVE } from "@proviso/core";
import { type TS, ts } from "../typescript.ts";
import type { DataClass } from "./data-class.ts";
import { decoratorsOf, lineageOf, packageOf } from "./decorators.ts";
import { partsOf } from "./members.ts";

const ORMS =
  /^(typeorm|mongoose|@nestjs\/mongoose|@typegoose\/typegoose|kysely|drizzle-orm|\.prisma|@prisma\/client|@mikro-orm\/.*|sequelize(-typescript)?)$/;

/** The types that an ORM works out for a row. Its other types, such as a write's counts, are always whole. */
const ROW_MAKERS = /^(kysely|drizzle-orm|\.prisma|@prisma\/client)$/;

function declarationsOf(type: TS.Type): TS.Declaration[] {
  return partsOf(type).flatMap((part) => part.getSymbol()?.declarations ?? []);
}

/** Whether a type is a row of an ORM, or is made from one, so that a query decides which of its fields are there. */
export function isEntity(checker: TS.TypeChecker, type: TS.Type): boolean {
  const isMapped = (node: TS.Node | undefined) =>
    decoratorsOf(checker, node).some(({ library }) => ORMS.test(library));
  return (
    declarationsOf(type).some(
      (node) => ts.isMappedTypeNode(node) && ROW_MAKERS.test(packageOf(node) ?? ""),
    ) ||
    isMongooseDocument(type) ||
    partsOf(type).some((part) => lineageOf(checker, part.getSymbol()).some(isMapped)) ||
    type.getProperties().some((member) => isMapped(member.declarations?.[0]))
  );
}

/** Whether a type is a Mongoose document, as `HydratedDocument<Cat>` and `Cat & Document` are. */
export function isMongooseDocument(type: TS.Type): boolean {
  return (
    packageOf(
      type.getProperty("$isNew")?.declarations?.[0] ?? type.getProperty("isNew")?.declarations?.[0],
    ) === "mongoose"
  );
}

/** Whether a member of a Mongoose document is the library's machinery, and no part of the data. */
export function isMongooseMachinery({ name, declarations = [] }: TS.Symbol): boolean {
  const isOwn = declarations.length === 0 || declarations.some((each) => packageOf(each) !== "mongoose");
  return name === "__v" || !(isOwn || name === "_id" || name === "id");
}

/** Whether a type is Prisma's reference to a column, which only the client's own objects can be. */
export function isFieldReference(type: TS.Type): boolean {
  const symbol = type.getSymbol();
  return symbol?.name === "FieldRef" && ROW_MAKERS.test(packageOf(symbol.declarations?.[0]) ?? "");
}

/** Whether a type is one of Prisma's filters, whose type argument matters only to references to columns. */
export function isPrismaFilter({ aliasSymbol }: TS.Type): boolean {
  const declaration = aliasSymbol?.declarations?.[0];
  return (
    !!declaration &&
    ts.isTypeAliasDeclaration(declaration) &&
    declaration.typeParameters?.[0]?.name.text === "$PrismaModel"
  );
}

/** Whether an alias is Prisma's `XOR<A, B>`, which is either of its arguments without the other's properties. */
export function isExclusiveChoice({ name, typeParameters }: TS.TypeAliasDeclaration): boolean {
  return name.text === "XOR" && typeParameters?.length === 2;
}

/** MongoDB's `ObjectId` and the packages that may have it, if the type is one. */
export function objectIdClass(type: TS.Type): DataClass | undefined {
  const symbol = type.getSymbol();
  const library = symbol?.name === "ObjectId" ? packageOf(symbol.declarations?.[0]) : undefined;
  if (library !== "bson" && library !== "mongodb" && library !== "mongoose") return undefined;
  const mongoose = { file: "mongoose", export: "Types", member: "ObjectId" };
  const drivers = ["mongodb", "bson"].map((file) => ({ file, export: "ObjectId" }));
  return {
    name: "ObjectId",
    needsInstance: true,
    packages: library === "mongoose" ? [mongoose] : [...drivers, mongoose],
  };
}

/** The schema of an `ObjectId` whose class has the given key. */
export function objectIdSchema(key: string): JsonSchema {
  return { type: "string", pattern: "^[0-9a-fA-F]{24}$", [REVIVE]: `text:${key}` };
}
