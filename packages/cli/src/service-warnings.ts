import {
  isRecord,
  type JsonSchema,
  type MethodWarning,
  ON_REQUEST,
  resolveRef,
  type Tool,
} from "@proviso/core";

/** Schemas are dense with punctuation, so a token covers fewer characters than it does in prose. */
const CHARACTERS_PER_TOKEN = 3.5;
const MAX_TOKENS = 4000;
const MAX_LISTED = 5;

const WHO = "(current|auth|authenticated|acting|active|loggedin|session|request|requesting|req)";
const CALLER = new RegExp(
  `^(${WHO}?(user|ctx|context|session|actor|principal|caller|tenant|viewer|requester)|auth|me)$`,
);
const CALLER_TYPE =
  /^((Request|Auth|User|Security|Execution|Tenant)Context|(Auth|Authenticated|Current|Session|Jwt)(User|Dto|Payload)|Principal)$/;
/** A type that describes a user to be made or changed, and not one who is signed in. */
const DRAFT_TYPE = /^(New|Create|Update|Insertable|Updatable)|(Dto|Input|Data|Draft)$/;
const CALLER_ID = new RegExp(`^${WHO}?(user|tenant|actor|workspace|org|organization|organisation)id$`);

const SECRET =
  /(password|passwd|passphrase|secret|salt|token|(api|private|secret|access|signing|encryption|license)key|(backup|recovery)codes?|credentials?|cvv|cvc|ssn)(hash|digest|enc|encrypted)?$|^(pwd|otp|totp|pin)(hash)?$/;
const NOT_SECRET =
  /(page|next|continuation|cursor|sync|publishable|public)(token|key)$|^(has|is|needs|requires)(?!h)/;

/** About how many tokens some JSON takes. */
export function tokensOf(json: unknown): number {
  return Math.ceil(JSON.stringify(json).length / CHARACTERS_PER_TOKEN);
}

/**
 * What goes wrong when a tool is one of a server's own methods.
 * @param lookalikes The warnings of its parameters that look like bound ones.
 */
export function serviceWarnings(tool: Tool, lookalikes: readonly string[] = []): MethodWarning[] {
  return [
    ...lookalikes.map((text) => ({ text, unsafe: true })),
    ...openCallers(tool).filter(
      ({ parameter }) => !lookalikes.some((text) => text.includes(`leaves "${parameter}"`)),
    ),
    ...(tool.notes?.warnings ?? []),
    ...secrets(tool),
    ...unshown(tool),
    ...oversize(tool),
  ];
}

function lettersOf(name: string): string {
  return name.replace(/[_-]/g, "").toLowerCase();
}

function openCallers({ open, spec }: Tool): MethodWarning[] {
  return open.flatMap(({ name, type = "" }) => {
    const schema = spec.inputSchema.properties?.[name];
    const isText = isRecord(schema) && [schema.type].flat().includes("string");
    const isCaller = CALLER_TYPE.test(type) || (CALLER.test(lettersOf(name)) && !DRAFT_TYPE.test(type));
    if (!isCaller && !CALLER_ID.test(lettersOf(name))) return [];
    const text = `The parameter ${name} looks like the caller, but the model supplies it. If it is, write @tool({ bound: ["${name}"] }) and bind it.`;
    // An id may well be someone else's, as in a tool for an administrator.
    return { text, parameter: name, unsafe: isCaller && !isText };
  });
}

/** The shortest path to each property of a schema. A type that recurs is gone into once. */
function propertiesOf(root: JsonSchema): [path: string[], schema: JsonSchema][] {
  const found: [string[], JsonSchema][] = [];
  const queue: [string[], unknown][] = [[[], root]];
  const followed = new Set<string>();
  for (const [path, node] of queue) {
    if (!isRecord(node)) continue;
    const {
      $ref,
      properties = {},
      anyOf = [],
      oneOf = [],
      allOf = [],
      prefixItems = [],
      items,
      additionalProperties,
    }: JsonSchema = node;
    const target = $ref && !followed.has($ref) && followed.add($ref) && resolveRef(root, $ref);
    for (const part of [target, ...anyOf, ...oneOf, ...allOf, ...prefixItems, items, additionalProperties])
      queue.push([path, part]);
    for (const [key, property] of Object.entries(properties)) {
      if (!isRecord(property)) continue;
      found.push([[...path, key], property]);
      if (!(ON_REQUEST in property)) queue.push([[...path, key], property]);
    }
  }
  return found;
}

function listed(paths: string[]): string {
  const distinct = [...new Set(paths)];
  const more = distinct.length > MAX_LISTED ? ` and ${distinct.length - MAX_LISTED} more` : "";
  return distinct.slice(0, MAX_LISTED).join(", ") + more;
}

function secrets({ spec, options }: Tool): MethodWarning[] {
  const mayBeText = ({ type, anyOf, format, enum: values }: JsonSchema): boolean =>
    anyOf?.some(mayBeText) ??
    (!values &&
      format !== "date-time" &&
      [type ?? "string"].flat().some((each) => each === "string" || each === "array"));
  const paths = propertiesOf(spec.outputSchema ?? {})
    .filter(([path, schema]) => {
      const name = lettersOf(path.at(-1) ?? "");
      return SECRET.test(name) && !NOT_SECRET.test(name) && !schema.$ref && mayBeText(schema);
    })
    .map(([path]) => path.join("."))
    .filter((path) => !options.show?.includes(path));
  if (paths.length === 0) return [];
  const fix =
    "List the fields that the model needs in @tool({ show }), or mark this one @Exclude(). Naming it in show says that it is meant.";
  return [
    {
      text: `Its result has ${listed(paths)}, which looks like a secret and goes to the model. ${fix}`,
      unsafe: true,
    },
  ];
}

function unshown({ notes, options }: Tool): MethodWarning[] {
  const all = options.show ? [] : propertiesOf(notes?.fullOutput ?? {});
  return Object.entries({ getter: "a getter", group: "exposed only to some groups" }).flatMap(
    ([mark, why]) => {
      const paths = all.filter(([, schema]) => schema[ON_REQUEST] === mark).map(([path]) => path.join("."));
      const text = `Its result's ${listed(paths)} is left out, being ${why}. To show it, name it in @tool({ show }) with the other fields.`;
      return paths.length > 0 ? { text } : [];
    },
  );
}

function oversize({ spec }: Tool): MethodWarning[] {
  const [input, output] = [tokensOf(spec.inputSchema), tokensOf(spec.outputSchema ?? {})];
  const warnings = [
    input > MAX_TOKENS &&
      `Its input is large: about ${input} tokens, sent with every request. Give it narrower types, as with Pick, or an explicit \`input\`.`,
    output > MAX_TOKENS &&
      `Its result's type is large: about ${output} tokens of schema, and a result may be larger. List the fields that the model needs in @tool({ show }).`,
  ];
  return warnings.flatMap((text) => (text ? { text } : []));
}
