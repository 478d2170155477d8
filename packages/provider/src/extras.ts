import { isRecord, type Rule } from "@proviso/core";

/** The rule for `extraBody`. The `reserved` fields carry the exchange itself, and replacing one would break the loop. */
export function extraBodyRule(reserved: readonly string[]): Rule {
  return [
    `an object with none of ${reserved.join(", ")}`,
    (value) => isRecord(value) && !reserved.some((field) => field in value),
  ];
}

/** `body` with the user's further fields. One that is an object is merged, so `text.verbosity` keeps `text.format`. */
export function withExtras<Body extends object>(
  body: Body,
  { extraBody }: { extraBody?: Readonly<Record<string, unknown>> },
): Body {
  if (!extraBody) return body;
  const extras = Object.entries(extraBody).map(([field, value]) => {
    const own = Reflect.get(body, field);
    return [field, isRecord(own) && isRecord(value) ? { ...own, ...value } : value];
  });
  return { ...body, ...Object.fromEntries(extras) };
}
