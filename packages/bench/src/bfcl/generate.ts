import type { Case, DataType } from "./cases.ts";
import { defaultOf, fieldsOf } from "./contradictions.ts";

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof var void while with yield`.split(/\s+/),
);
const SCALARS = { string: "string", integer: "Integer", float: "number", boolean: "boolean", any: "unknown" };

/** Providers allow no dots in a tool's name. */
export function methodName({ name }: Case): string {
  return name.replace(/\W/g, "_");
}

/** A module that exports one class for each case, `Service0` onwards. Each method notes its arguments in `received`. */
export function generate(cases: Case[]): string {
  const aliases = ["/** @integer */\ntype Integer = number;"];

  function typeOf(type: DataType): string {
    if (type.enum) {
      const union = type.enum.map((choice) => JSON.stringify(choice)).join(" | ");
      return type.type === "integer" ? alias(union, "@integer") : union;
    }
    if (type.type === "array" || type.type === "tuple") return `Array<${itemsOf(type)}>`;
    if (type.type !== "dict") return SCALARS[type.type];
    const members = fieldsOf(type).map(
      ([key, field]) =>
        `${comment([docOf(field)])}\n${JSON.stringify(key)}${type.required?.includes(key) ? "" : "?"}: ${typeOf(field)};`,
    );
    return members.length > 0 ? `{\n${members.join("\n")}\n}` : "Record<string, unknown>";
  }

  function itemsOf({ items = { type: "any" } }: DataType): string {
    return docOf(items) ? alias(typeOf(items), docOf(items)) : typeOf(items);
  }

  function alias(type: string, doc: string): string {
    const name = `Type${aliases.length}`;
    aliases.push(`${comment([doc])}\ntype ${name} = ${type};`);
    return name;
  }

  function signatureOf({ parameters }: Case) {
    if (needsOneObject(parameters)) return { list: `input: ${typeOf(parameters)}`, tags: [], value: "input" };
    const isOptional = (key: string) => !parameters.required?.includes(key);
    const fields = fieldsOf(parameters).sort(([a], [b]) => Number(isOptional(a)) - Number(isOptional(b)));
    return {
      list: fields.map(([key, field]) => `${key}${isOptional(key) ? "?" : ""}: ${typeOf(field)}`).join(", "),
      tags: fields.map(([key, field]) => `@param ${key} ${docOf(field)}`),
      value: `{ ${fields.map(([key]) => key).join(", ")} }`,
    };
  }

  const classes = cases.map((each, index) => {
    const { list, tags, value } = signatureOf(each);
    return `export class Service${index} {
received: unknown[] = [];

${comment([each.description, ...tags])}
@tool
${methodName(each)}(${list}): void {
this.received.push(${value});
}
}`;
  });
  return ['import { tool } from "proviso";', ...aliases, ...classes].join("\n\n");
}

/** A name may be no identifier, and a lone object parameter would itself become the input, losing its name. */
function needsOneObject(parameters: DataType): boolean {
  const fields = fieldsOf(parameters);
  if (fields.length === 1 && fields[0]?.[1].type === "dict") return true;
  return fields.some(([key]) => !IDENTIFIER.test(key) || RESERVED.has(key));
}

function docOf(type: DataType): string {
  const value = defaultOf(type);
  return [type.description, value !== undefined && `@default ${JSON.stringify(value)}`]
    .filter(Boolean)
    .join("\n");
}

function comment(paragraphs: string[]): string {
  const lines = paragraphs.join("\n").replaceAll("*/", "*\\/").split("\n");
  return ["/**", ...lines.map((line) => ` * ${line}`), " */"].join("\n");
}
