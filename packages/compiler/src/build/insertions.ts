import { sep } from "node:path";
import { misconfigured, SIGNATURES } from "@proviso/core";
import { hashOf, isInstalled } from "../project/dependencies.ts";
import { compileCached } from "../project/disk-cache.ts";
import { packText } from "../project/packed-json.ts";
import { boundMethod, boundType, type Linker } from "../reader/bind-classes.ts";
import { PACKED_SIGNATURES, signatureKey } from "../reader/built-method.ts";
import type { Export } from "../types/data-class.ts";

/** Proviso's decorators can come through any import, and a subclass needs none. Other files are not compiled. */
export const MAY_NEED_SCHEMAS =
  /proviso|schemaOf|@(\w+\.)?(tool|agent|command|requires?|ensures?)\b|\bclass\s[^{]*\bextends\s+[\w$.]+\s*</;

/** Gives an expression for an export of another source file or, with `isPackage`, of the package that `file` names. */
export type Link = (from: Export & { isPackage?: boolean }, name: string) => string | undefined;

/** A signature or a type, with an expression for each of its classes. */
interface Linked {
  classes?: Record<string, string>;
}

/** One line of JavaScript that a build adds to a file. */
export interface Insertion {
  /** It is the last member of a class, or the argument of a `schemaOf` call. */
  kind: "member" | "argument";
  /** The offset in the source of that class's closing brace, or that call's closing parenthesis. */
  at: number;
  code: string;
}

/**
 * The schemas of a source file's decorated methods and `schemaOf` calls, as code. `text` has no byte-order mark.
 * @param linkElsewhere Gives an expression for a class that is not in scope under its own name.
 * @param watch Gets each of the project's files whose change would change the result, even if the result is an error.
 */
export function insertionsFor(
  text: string,
  file: string,
  linkElsewhere: Link,
  watch?: (file: string) => void,
): Insertion[] {
  if (!MAY_NEED_SCHEMAS.test(text)) return [];
  const path = file.replaceAll(sep, "/");
  const { signatures, dependencies } = compileCached(path);
  for (const [each, exists] of Object.entries(dependencies)) if (exists && !isInstalled(each)) watch?.(each);
  const methods = signatures.methods.filter(({ inherited, generic }) => generic || !inherited);
  if (methods.length === 0 && signatures.types.length === 0) return [];
  if (hashOf(text) !== dependencies[path]?.hash) {
    throw misconfigured(`Something changed ${file} before Proviso read it. Put Proviso's plugin first.`);
  }

  const imported = new Map<string, string | undefined>();
  const importOnce: Link = (from, name) => {
    const key = `${from.file} ${from.export}`;
    if (!imported.has(key)) imported.set(key, linkElsewhere(from, name));
    return imported.get(key);
  };
  const linker: Linker<string> = {
    importer: path,
    toSource: ({ file, export: exported }, name) =>
      file === path && name !== "default" ? name : exported && importOnce({ file, export: exported }, name),
    toPackage: ({ member, ...from }) =>
      [importOnce({ ...from, isPackage: true }, from.export), member ?? []].flat().join("."),
  };
  const insertions = signatures.types.map(
    (entry): Insertion => ({ kind: "argument", at: entry.closing, code: literal(boundType(entry, linker)) }),
  );
  for (const at of new Set(methods.map(({ closing }) => closing))) {
    const own = methods.filter(({ closing }) => closing === at);
    const code = member(own.map((entry) => [signatureKey(entry), portable(boundMethod(entry, linker))]));
    insertions.push({ kind: "member", at, code });
  }
  return insertions;
}

/** The static method that gives a class's signatures: written out if that is short, and otherwise packed. */
function member(methods: [key: string, signature: Linked][]): string {
  // A method, so that it costs nothing until it is needed, and no class is named before it exists.
  const method = (key: symbol, fields: string) =>
    `;static [Symbol.for(${JSON.stringify(key.description)})]() { return { ${fields} }; }`;
  const text = packText(
    Object.fromEntries(methods.map(([key, { classes: _classes, ...data }]) => [key, data])),
  );
  const classes = methods.flatMap(([key, each]) =>
    each.classes ? `[${JSON.stringify(key)}]: ${finders(each.classes)}` : [],
  );
  const packed = method(
    PACKED_SIGNATURES,
    `text: ${JSON.stringify(text)}, classes: { ${classes.join(", ")} }`,
  );
  const plain = method(
    SIGNATURES,
    methods.map(([key, each]) => `[${JSON.stringify(key)}]: ${literal(each)}`).join(", "),
  );
  return plain.length <= packed.length ? plain : packed;
}

/** Messages name source files, and the output should not say where it was built. */
function portable<T extends Linked>(signature: T): T {
  const root = `${process.cwd().replaceAll(sep, "/")}/`;
  const messages = Object.entries(signature).filter(
    ([key]) => /Errors?$|^warnings$/.test(key) && root !== "//",
  );
  const text = JSON.stringify(Object.fromEntries(messages)).replaceAll(JSON.stringify(root).slice(1, -1), "");
  return { ...signature, ...JSON.parse(text) };
}

/** An expression for a signature. Its JSON stays text, so that nothing in a doc comment can become code. */
function literal({ classes, ...data }: Linked): string {
  const parsed = `JSON.parse(${JSON.stringify(JSON.stringify(data))})`;
  return classes ? `{ ...${parsed}, classes: ${finders(classes)} }` : parsed;
}

function finders(classes: Record<string, string>): string {
  return `{ ${Object.entries(classes)
    .map(([key, alias]) => `${JSON.stringify(key)}: () => ${alias}`)
    .join(", ")} }`;
}
