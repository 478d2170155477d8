import type { Ungrounded } from "../base/errors.ts";
import { checkOption, checkOptions, is, oneOf } from "../base/options.ts";
import { isPlainData } from "../base/plain-data.ts";
import { isRecord } from "../base/type-guards.ts";
import { ambient, type Subject } from "../context/ambient.ts";
import { originsIn, type Trust } from "../provenance/origins.ts";
import { linksIn, valuesIn } from "../provenance/values.ts";
import { declaredProperties } from "../schema/declared-properties.ts";
import type { JsonSchema } from "../schema/json-schema.ts";
import { brief, head, toJson } from "../schema/to-json.ts";
import { descriptions } from "./contract.ts";
import { argumentAt, type SubjectWithDefaults, subjectArguments } from "./named-arguments.ts";

/** What counts as a source for {@link grounded}. */
export interface GroundedOptions {
  /** With `"user"`, only what the user or the program said counts, and no result. */
  from?: "user";
  /** Untrusted text that counts too: a tool's name, or a field of its result, as in `"search.results.url"`. */
  alsoIn?: readonly string[];
}

type Names = [name: string, ...more: string[]];

/** Makes a predicate of the names of some arguments, which may be followed by options. */
type Grounding = (...given: Names | [...Names, GroundedOptions]) => () => boolean;

const predicates = new WeakSet<object>();

/** A correction names this many values, so that a long list cannot make it long. */
const MOST_NAMED = 5;

function grounding(where: string, valuesOf: (text: string) => string[]): Grounding {
  return (...given) => {
    const options = (isRecord(given.at(-1)) ? given.at(-1) : {}) as GroundedOptions;
    const names = (isRecord(given.at(-1)) ? given.slice(0, -1) : given) as string[];
    checkOption(where, "its arguments", names, [
      "one or more names",
      () => names.length > 0 && names.every(is.text[1]),
    ]);
    checkOptions(where, options, { from: oneOf("user"), alsoIn: is.names });
    const trust = { results: options.from !== "user", alsoIn: options.alsoIn ?? [] };

    function predicate(): boolean {
      const { code, call, subject } = ambient.getStore() ?? {};
      if (!code || !call || !subject) return true;
      const origins = originsIn(code.context);
      const constants = valuesOfDefaults(subject, "constant", valuesOf);
      const fields = valuesOfDefaults(subject, "field", valuesOf);
      // A default is the program's choice. But a field, as in `to = this.lastSender`, may be from untrusted text.
      const isProgramsOwn = (value: string) =>
        constants.includes(value) ||
        (fields.includes(value) && origins.every((each) => each.sightingsOf(value).length === 0));
      const ungrounded = chosenTexts(where, names, subject).flatMap((texts, at) =>
        [...new Set(texts.flatMap(valuesOf))]
          .filter((value) => value && !origins.some((each) => each.isGrounded(value, trust)))
          .filter((value) => !isProgramsOwn(value))
          .map((value) => ({
            argument: names[at] as string,
            value,
            seenIn: origins.flatMap((each) => each.sightingsOf(value)),
          })),
      );
      if (ungrounded.length > 0) subject.finding = { ungrounded, text: explain(ungrounded, trust) };
      return ungrounded.length === 0;
    }
    predicates.add(predicate);
    descriptions.set(predicate, `${where}(${names.join(", ")})`);
    return predicate;
  };
}

/**
 * A predicate that each value of these arguments is in what the user or the program said, or in a trusted part of an
 * earlier result. Ordinary code has no run, and is not held to it. `grounded.links` checks only the links and addresses
 * inside a text.
 * @example
 * \@require(grounded("to", "cc"))
 * \@require(grounded.links("body"), { onViolation: "approve" })
 */
export const grounded: Grounding & { links: Grounding } = Object.assign(grounding("grounded", valuesIn), {
  links: grounding("grounded.links", linksIn),
});

export function isGroundedPredicate(predicate: object): boolean {
  return predicates.has(predicate);
}

/** For each of these arguments, the texts and numbers in it that a model can have chosen. */
function chosenTexts(where: string, names: readonly string[], subject: Subject): string[][] {
  subjectArguments(where, names);
  const { schema, bound } = subject.shape();
  const { input = {}, parameter } = subject.named();
  const open = Object.fromEntries(Object.entries(input).filter(([name]) => !bound.includes(name)));
  return names.map((name) => textsIn(toJson(argumentAt({ input: open, parameter }, name)), schema));
}

function textsIn(json: unknown, schema: JsonSchema): string[] {
  if (typeof json === "string" || typeof json === "number") return [String(json)];
  if (Array.isArray(json)) return json.flatMap((item) => textsIn(item, schema));
  return Object.entries(isRecord(json) ? json : {}).flatMap(([key, child]) => [
    ...(isChosenKey(key, schema) ? [key] : []),
    ...textsIn(child, schema),
  ]);
}

/** The values in the defaults of one kind that the call has taken. */
function valuesOfDefaults(
  subject: SubjectWithDefaults,
  source: "constant" | "field",
  valuesOf: (text: string) => string[],
): string[] {
  return (subject.received?.().taken ?? [])
    .filter((each) => each.source === source && isPlainData(each.value))
    .flatMap(({ value }) => textsIn(toJson(value), subject.shape().schema).flatMap(valuesOf));
}

/** A property's name is its type's, but a record's key is a value. Where the schema is silent, the spelling decides. */
function isChosenKey(key: string, schema: JsonSchema): boolean {
  const { names, hasRecords } = declaredProperties(schema);
  return !names.has(key) && (hasRecords || !/^[A-Za-z_]+$/.test(key));
}

function explain(ungrounded: readonly Ungrounded[], { results }: Trust): string {
  const lines = ungrounded.slice(0, MOST_NAMED).map(({ argument, value, seenIn }) => {
    const places = new Set(seenIn.map(({ tool, field }) => (field ? `${tool} (${brief(field, 40)})` : tool)));
    const unsaid = results
      ? "is not in what the user said, or in a trusted result"
      : "is not in what the user said";
    const seen = places.size > 0 ? ` It was seen in untrusted text from ${[...places].join(", ")}.` : "";
    return `${JSON.stringify(head(value, 200))} in ${argument} ${unsaid}.${seen}`;
  });
  const more = ungrounded.length - lines.length;
  return [...lines, ...(more > 0 ? [`${more} more values are not either.`] : [])].join(" ");
}
