import type { JsonSchema } from "@proviso/core";
import type { TS } from "../typescript.ts";
import { packageOf } from "./decorators.ts";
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
  #isInGenerated = false;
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
    const cost = Math.max(...(type.isIntersection() ? type.types : [type]).map(costOf));
    this.#left -= cost;
    if (this.#left < 0) throw new TooLarge();
    const { depth } = this;
    const wasInGenerated = this.#isInGenerated;
    // In `{ where?: UserWhereInput }` the levels are counted from the ORM's type.
    if (cost > 1 && !wasInGenerated) [this.depth, this.#isInGenerated] = [0, true];
    let schema: JsonSchema;
    try {
      schema = convert();
    } finally {
      [this.depth, this.#isInGenerated] = [depth, wasInGenerated];
    }
    const isEmptied =
      this.level === 0 &&
      Object.keys(schema.properties ?? [0]).length === 0 &&
      type.getProperties().length > 0;
    if (isEmptied) throw tooDeep();
    return schema;
  }
}

function costOf(type: TS.Type): number {
  const declaration = type.getSymbol()?.declarations?.[0];
  const source = declaration?.getSourceFile();
  if (!source?.isDeclarationFile && !source?.text.slice(0, 500).includes("@ts-nocheck")) return 1;
  // The more tables a Prisma client has, the surer it is that a relation leads to too many.
  return Math.max(GENERATED_COST, packageOf(declaration) === ".prisma" ? source.text.length / 100_000 : 0);
}
