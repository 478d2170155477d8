import { messageOf, misconfigured } from "../base/errors.ts";
import { isRecord } from "../base/type-guards.ts";
import { type Class, REVIVE } from "./extraction.ts";
import { type Fault, shown } from "./faults.ts";
import type { JsonSchema } from "./json-schema.ts";
import type { Subschema } from "./keywords.ts";
import type { ValidatedClasses } from "./validated-classes.ts";
import { itemSchema, propertySchema, type Validator } from "./validator.ts";

/** Turns valid JSON into the values that its schema stands for. What cannot be revived is added to `faults`. */
export function revive(
  json: unknown,
  validator: Validator,
  classes: Record<string, Class>,
  faults: Fault[],
  validated?: ValidatedClasses,
): unknown {
  const path: string[] = [];

  function visit(value: unknown, schemas: readonly Subschema[]): unknown {
    if (value === null || !schemas.some(isRecord)) return value;
    const parts = validator.parts(value, schemas, (union) => {
      const branch = union.find((candidate) => validator.fits(value, candidate));
      return branch ? [branch] : [];
    });
    const revived = (key: string, child: unknown, schemaIn: (part: JsonSchema) => Subschema) => {
      path.push(key);
      const rich = visit(child, parts.map(schemaIn));
      path.pop();
      return rich;
    };

    let plain = value;
    if (Array.isArray(value)) {
      plain = value.map((item, index) => revived(String(index), item, (part) => itemSchema(part, index)));
    } else if (isRecord(value) && Object.getPrototypeOf(value) === Object.prototype) {
      plain = Object.fromEntries(
        Object.entries(value).map(([key, child]) => [
          key,
          revived(key, child, (part) => propertySchema(part, key)),
        ]),
      );
    }

    const marked = parts.find((part) => typeof part[REVIVE] === "string");
    if (!marked) return plain;
    const kind = String(marked[REVIVE]);
    if (validated && kind.startsWith("validated:") && isRecord(value) && isRecord(plain))
      return validated.make(kind.slice("validated:".length), marked, {
        json: value,
        revived: plain,
        path: [...path],
      });
    // A Standard Schema is revived before it is validated, and Date takes nearly any text for some time.
    const rich = validator.fits(value, marked) ? construct(kind, plain, classes) : undefined;
    if (rich === undefined)
      faults.push({
        path: [...path],
        expected: `expected a valid ${marked.format ?? kind}`,
        got: shown(value),
      });
    return rich;
  }
  return validator.remembering(() => visit(json, [validator.root]));
}

function construct(kind: string, plain: unknown, classes: Record<string, Class>): unknown {
  const text = String(isRecord(plain) || Array.isArray(plain) ? "" : plain);
  switch (kind) {
    case "Date":
      return Number.isNaN(Date.parse(text)) ? undefined : new Date(text);
    case "URL":
      return URL.canParse(text) ? new URL(text) : undefined;
    case "bigint":
      return /^-?\d+$/.test(text) ? BigInt(text) : undefined;
    case "Set":
      return new Set(plain as unknown[]);
    case "Map":
      return new Map(isRecord(plain) ? Object.entries(plain) : (plain as [unknown, unknown][]));
    default: {
      const type = classes[kind.slice(kind.indexOf(":") + 1)];
      if (!type) return plain;
      if (kind.startsWith("text:")) return Reflect.construct(type, [text]);
      const fields = Object.getOwnPropertyDescriptors(plain);
      // Otherwise the constructor is not run: it needs arguments, or has nothing to add.
      if (!kind.startsWith("new:")) return Object.create(type.prototype, fields);
      try {
        return Object.defineProperties(Reflect.construct(type, []), fields);
      } catch (error) {
        const fix = "Use an interface, or let the class be made with no arguments and then filled in";
        throw misconfigured(
          `Cannot make a ${type.name} from a model's JSON: ${messageOf(error)}. ${fix}.`,
          error,
        );
      }
    }
  }
}
