import { isRecord, type JsonSchema, REVIVE, SHOWN_ONLY } from "@proviso/core";
import { type TS, ts } from "../typescript.ts";
import { type Applied, isSet } from "./decorators.ts";
import { constantOf, symbolAt } from "./syntax.ts";

type Kind = "string" | "number" | "array" | "scalar";

/** The keywords for a rule, given its arguments as constants. Gives nothing if they cannot say it. */
type Rule = [on: Kind, keywords: (...args: unknown[]) => JsonSchema | undefined];

const numeric = (keyword: string) => (value: unknown) =>
  typeof value === "number" ? { [keyword]: value } : undefined;
const format = (name: string): Rule => ["string", () => ({ format: name })];
const pattern = (source: string): Rule => [
  "string",
  (locale) => (typeof locale === "string" ? undefined : { pattern: source }),
];
const oneOf = (values: unknown) =>
  Array.isArray(values) && values.length > 0 && !values.some(isRecord)
    ? { enum: [...new Set(values)] }
    : undefined;

const RULES: Record<string, Rule> = {
  IsInt: ["number", () => ({ type: "integer" })],
  Min: ["number", numeric("minimum")],
  Max: ["number", numeric("maximum")],
  IsPositive: ["number", () => ({ exclusiveMinimum: 0 })],
  IsNegative: ["number", () => ({ exclusiveMaximum: 0 })],
  IsDivisibleBy: ["number", numeric("multipleOf")],
  IsNotEmpty: ["string", () => ({ minLength: 1 })],
  MinLength: ["string", numeric("minLength")],
  MaxLength: ["string", numeric("maxLength")],
  Length: [
    "string",
    (least, most) =>
      typeof least === "number" ? { minLength: least, ...numeric("maxLength")(most) } : undefined,
  ],
  Matches: [
    "string",
    (source, flags) =>
      typeof source === "string" && typeof flags !== "string" && isPattern(source)
        ? { pattern: source }
        : undefined,
  ],
  IsEmail: format("email"),
  IsUUID: format("uuid"),
  IsUrl: format("uri"),
  IsFQDN: format("hostname"),
  IsDateString: format("date-time"),
  IsISO8601: format("date-time"),
  IsRFC3339: format("date-time"),
  IsMongoId: pattern("^[0-9a-fA-F]{24}$"),
  IsAlpha: pattern("^[A-Za-z]+$"),
  IsAlphanumeric: pattern("^[A-Za-z0-9]+$"),
  ArrayNotEmpty: ["array", () => ({ minItems: 1 })],
  ArrayMinSize: ["array", numeric("minItems")],
  ArrayMaxSize: ["array", numeric("maxItems")],
  ArrayUnique: ["array", () => ({ uniqueItems: true })],
  IsIn: ["scalar", oneOf],
  IsEnum: ["scalar", (values) => oneOf(isRecord(values) ? Object.values(values) : values)],
  Equals: ["scalar", (value) => (value === undefined ? undefined : oneOf([value]))],
};

/** These say no more than a field's type does, unless it has none. */
const TYPES: Record<string, string> = {
  IsString: "string",
  IsNumber: "number",
  IsInt: "number",
  IsBoolean: "boolean",
  IsArray: "array",
  IsObject: "object",
};

/** These say when and where other rules hold, or what any value of the field's type meets. */
const NO_RULES = /^(IsOptional|ValidateIf|ValidateNested|ValidatePromise|Allow|IsDefined|IsDate|IsInstance)$/;

/** The decorators of class-validator among these. */
export function validatorsAmong(decorators: Applied[]): Applied[] {
  return decorators.filter(({ library }) => library === "class-validator");
}

/** Whether class-validator lets a field be absent, demands it, or cannot be seen to do either. */
export function presenceOf(validators: Applied[]): "optional" | "required" | undefined {
  const conditions = validators.filter(({ name }) => name === "IsOptional" || name === "ValidateIf");
  if (conditions.some(({ through }) => !through)) return "optional";
  const demands = ({ name, through }: Applied) =>
    !through && (name in RULES || name in TYPES || name === "IsDefined");
  return conditions.length === 0 && validators.some(demands) ? "required" : undefined;
}

/**
 * A field's schema with its validators' rules, and the names of those that no keyword can say.
 * @param isEnforced class-validator will run on the field, after any transform, so the keywords only inform.
 */
export function withRules(
  checker: TS.TypeChecker,
  field: JsonSchema,
  validators: Applied[],
  isEnforced: boolean,
): { schema: JsonSchema; unsaid: string[] } {
  if (validators.length === 0) return { schema: field, unsaid: [] };
  let schema = field;
  const unsaid = new Set<string>();
  const add = (node: JsonSchema, keywords: JsonSchema): JsonSchema => {
    const added = Object.keys(keywords).filter((keyword) =>
      keyword === "type" ? node.type !== keywords.type : !(keyword in node),
    );
    const shown = new Set([...String(node[SHOWN_ONLY] ?? "").split(" "), ...added].filter(Boolean));
    const changes = Object.fromEntries(added.map((keyword) => [keyword, keywords[keyword]]));
    // An integer is shown as such, and checked as a number.
    if (keywords.type === "integer" && shown.delete("type")) shown.add("integer");
    return {
      ...node,
      ...changes,
      ...(isEnforced && shown.size > 0 && { [SHOWN_ONLY]: [...shown].join(" ") }),
    };
  };
  const isConditional = validators.some(({ name }) => name === "ValidateIf");
  // A length that is stated says more than "not empty".
  const isWeak = ({ name }: Applied) => Number(/NotEmpty$/.test(name)) - Number(name in TYPES);

  for (const applied of validators.toSorted((a, b) => isWeak(a) - isWeak(b))) {
    const { name, through } = applied;
    if (NO_RULES.test(name)) continue;
    if (through || (isConditional && !isEnforced)) {
      unsaid.add(through ?? name);
      continue;
    }
    const isEach = isSet(applied, "each");
    const type = TYPES[name];
    if (type) schema = onItems(schema, isEach, (node) => (isUntyped(node) ? add(node, { type }) : node));
    const [on, keywordsFor] = RULES[name] ?? [];
    if (type && !on) continue;
    const keywords = keywordsFor?.(...applied.args.map((arg) => argumentValue(checker, arg)));
    let isPlaced = false;
    if (on && keywords) {
      schema = onItems(schema, isEach, (node) =>
        onKind(node, on, (found) => {
          isPlaced = true;
          return add(found, fitted(keywords, found));
        }),
      );
    }
    if (!isPlaced && name !== "IsNotEmpty") unsaid.add(nameOf(applied));
  }
  return { schema, unsaid: [...unsaid] };
}

/** A rule as a model may read it: `IsCurrencyCode`, `IsNotIn(["root"])`, or the class of a custom one. */
function nameOf({ name, args }: Applied): string {
  const [first] = args;
  if (!first || ts.isObjectLiteralExpression(first) || ts.isFunctionLike(first)) return name;
  const text = first.getText().replace(/\s+/g, " ");
  return name === "Validate" ? text : text.length > 80 ? name : `${name}(${text})`;
}

/** A rule's keywords for a node that may also be null, or that lists its values already. */
function fitted(keywords: JsonSchema, node: JsonSchema): JsonSchema {
  const types = [node.type ?? []].flat();
  if (keywords.type && types.length > 1)
    return { type: types.map((type) => (type === "number" ? "integer" : type)) };
  if (!keywords.enum) return keywords;
  if ("const" in node) return {};
  return types.includes("null") ? { enum: [...new Set([...keywords.enum, null])] } : keywords;
}

function isUntyped(node: JsonSchema): boolean {
  return !(node.type || node.anyOf || node.allOf || node.$ref);
}

function onItems(schema: JsonSchema, isEach: boolean, change: (node: JsonSchema) => JsonSchema): JsonSchema {
  if (!isEach) return change(schema);
  if (schema.anyOf) return { ...schema, anyOf: schema.anyOf.map((member) => onItems(member, true, change)) };
  return isRecord(schema.items) ? { ...schema, items: change(schema.items) } : change(schema);
}

function onKind(schema: JsonSchema, on: Kind, change: (node: JsonSchema) => JsonSchema): JsonSchema {
  if (schema.anyOf) return { ...schema, anyOf: schema.anyOf.map((member) => onKind(member, on, change)) };
  const types = [schema.type ?? []].flat().map((type) => (type === "integer" ? "number" : type));
  const isScalar = types.some((type) => type === "string" || type === "number" || type === "boolean");
  const fits = isUntyped(schema) || (on === "scalar" ? isScalar && !schema[REVIVE] : types.includes(on));
  return fits ? change(schema) : schema;
}

function isPattern(source: string): boolean {
  try {
    return Boolean(new RegExp(source, "u"));
  } catch {
    return false;
  }
}

/** The value of a decorator's argument, if it can be known without running it. A regular expression gives its source. */
function argumentValue(checker: TS.TypeChecker, node: TS.Expression, depth = 0): unknown {
  const inner = (next: TS.Expression | undefined) =>
    next && depth < 5 ? argumentValue(checker, next, depth + 1) : undefined;
  if (ts.isRegularExpressionLiteral(node)) return /^\/(.*)\/[gu]*$/.exec(node.text)?.[1];
  if (ts.isAsExpression(node) || ts.isSatisfiesExpression(node)) return inner(node.expression);
  if (ts.isCallExpression(node) && node.expression.getText() === "Object.values") {
    const object = inner(node.arguments[0]);
    return isRecord(object) ? Object.values(object) : undefined;
  }
  if (ts.isArrayLiteralExpression(node)) {
    const items = node.elements.flatMap((item) =>
      ts.isSpreadElement(item) ? inner(item.expression) : [inner(item)],
    );
    return items.includes(undefined) ? undefined : items;
  }
  const constant = constantOf(checker, node);
  if (constant !== undefined || !(ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)))
    return constant;
  const declaration = symbolAt(checker, node)?.valueDeclaration;
  const isConst =
    declaration && ts.isVariableDeclaration(declaration) && declaration.parent.flags & ts.NodeFlags.Const;
  if (isConst && declaration.initializer) return inner(declaration.initializer);
  // An enum, or an object of constants that a package declares.
  const entries = checker
    .getTypeAtLocation(node)
    .getProperties()
    .map((member) => [member.name, (checker.getTypeOfSymbol(member) as TS.LiteralType).value]);
  return entries.length > 0 && entries.every(([, value]) => value !== undefined)
    ? Object.fromEntries(entries)
    : undefined;
}
