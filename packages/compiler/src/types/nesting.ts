import type { JsonSchema } from "@proviso/core";
import type { TS } from "../typescript.ts";
import { packageOf } from "./decorators.ts";
import { objectsAhead } from "./look-ahead.ts";
import { partsOf } from "./members.ts";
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
  readonly #checker: TS.TypeChecker;
  /** The declarations of the objects that were converted, which may cost nothing when they are met again. */
  #met = new Set<TS.Node | undefined>();
  /** The objects that are still to come, with the cost of each. */
  readonly #due = new Map<TS.Node | undefined, number>();

  constructor(checker: TS.TypeChecker) {
    this.#checker = checker;
  }

  /** How many more optional parts may have objects in them, if that is limited. */
  get level(): number | undefined {
    return this.#limit === undefined ? undefined : this.#limit - this.depth;
  }

  /** Converts all of a parameter if that is within the budget, and otherwise as many levels of it as are. */
  fit<T>(convert: () => T | Unsupported): { value: T; limit?: number } {
    const earlier = this.#met;
    for (const limit of [undefined, 2, 1, 0]) {
      this.#limit = limit;
      this.#met = new Set(earlier);
      this.#due.clear();
      this.#left = limit === 0 ? Number.POSITIVE_INFINITY : limit === undefined ? BUDGET : 2 * BUDGET;
      const value = convert();
      if (!(value instanceof Unsupported)) return { value, limit };
      if (!(value instanceof TooLarge) || limit === 0) throw value;
    }
    throw new TooLarge();
  }

  /** Converts an object type, unless it is too far in. */
  object(type: TS.Type, convert: () => JsonSchema): JsonSchema {
    const tooDeep = () => new Formless("it is nested too deeply");
    if ((this.level ?? 0) < 0) throw tooDeep();
    const declarations = partsOf(type).map((part) => part.getSymbol()?.declarations?.[0]);
    const cost = Math.max(...declarations.map(costOf));
    for (const each of declarations) {
      this.#met.add(each);
      this.#due.delete(each);
    }
    this.#left -= cost;
    if (this.#left < 0) throw new TooLarge();
    const { depth } = this;
    const wasInGenerated = this.#isInGenerated;
    // In `{ where?: UserWhereInput }` the levels are counted from the ORM's type.
    if (cost > 1 && !wasInGenerated) [this.depth, this.#isInGenerated] = [0, true];
    let schema: JsonSchema;
    try {
      if (cost > 1) this.#lookAhead(type);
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

  /** Gives up early if what is still to come is over the budget, since the checker is slow to work an ORM's types out. */
  #lookAhead(type: TS.Type): void {
    if (this.#left === Number.POSITIVE_INFINITY) return;
    let due = [...this.#due.values()].reduce((sum, cost) => sum + cost, 0);
    const levels = this.level ?? Number.POSITIVE_INFINITY;
    for (const node of objectsAhead(this.#checker, type, levels, (each) => this.#met.has(each))) {
      if (this.#due.has(node)) continue;
      this.#due.set(node, costOf(node));
      due += costOf(node);
      if (due > this.#left) break;
    }
    if (due > this.#left) throw new TooLarge();
  }
}

function costOf(declaration: TS.Node | undefined): number {
  const source = declaration?.getSourceFile();
  if (!source?.isDeclarationFile && !source?.text.slice(0, 500).includes("@ts-nocheck")) return 1;
  // The more tables a Prisma client has, the surer it is that a relation leads to too many.
  return Math.max(GENERATED_COST, packageOf(declaration) === ".prisma" ? source.text.length / 100_000 : 0);
}
