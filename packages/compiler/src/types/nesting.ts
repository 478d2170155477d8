import type { JsonSchema } from "@proviso/core";
import type { TS } from "../typescript.ts";
import { Formless, Unsupported } from "./unsupported.ts";

/** How many of the project's own object types a parameter may lead to before its deepest options are left out. */
const BUDGET = 400;
/** An ORM's input types lead to every table, in a dozen forms each, so these use the budget up sooner. */
const GENERATED_COST = 6;

/** A type that leads to too many others, or too far. */
export class TooLarge extends Unsupported {
  constructor() {
    super("the type is too large, or expands without end");
  }
}

/** Keeps a parameter such as Prisma's `UserCreateInput` to a size that a model can be sent. */
export class Nesting {
  /** How many optional parts the type being converted is inside. */
  depth = 0;
  #limit: number | undefined;
  #left = Number.POSITIVE_INFINITY;

  /** How many more optional parts may have objects in them, if that is limited. */
  get level(): number | undefined {
    return this.#limit === undefined ? undefined : this.#limit - this.depth;
  }

  /** Converts all of a parameter if that is within the budget, and otherwise as many levels of it as are. */
  fit<T>(convert: () => T): { value: T; limit?: number } {
    for (const limit of [undefined, 2, 1, 0]) {
      this.#limit = limit;
      this.#left = limit === 0 ? Number.POSITIVE_INFINITY : limit === undefined ? BUDGET : 2 * BUDGET;
      try {
        return { value: convert(), limit };
      } catch (error) {
        if (!(error instanceof TooLarge) || limit === 0) throw error;
      }
    }
    throw new TooLarge();
  }

  /** Converts an object type, unless it is too far in. */
  object(type: TS.Type, convert: () => JsonSchema): JsonSchema {
    const tooDeep = () => new Formless("it is nested too deeply");
    if ((this.level ?? 0) < 0) throw tooDeep();
    const parts = type.isIntersection() ? type.types : [type];
    this.#left -= parts.some(isGenerated) ? GENERATED_COST : 1;
    if (this.#left < 0) throw new TooLarge();
    const schema = convert();
    const isEmptied =
      this.level === 0 &&
      Object.keys(schema.properties ?? [0]).length === 0 &&
      type.getProperties().length > 0;
    if (isEmptied) throw tooDeep();
    return schema;
  }
}

function isGenerated(type: TS.Type): boolean {
  const source = type.getSymbol()?.declarations?.[0]?.getSourceFile();
  return (
    source !== undefined && (source.isDeclarationFile || source.text.slice(0, 500).includes("@ts-nocheck"))
  );
}
