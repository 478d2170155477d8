import { sep } from "node:path";
import { misconfigured, SIGNATURES } from "@proviso/core";
import { hashOf, isInstalled } from "../project/dependencies.ts";
import { compileCached } from "../project/disk-cache.ts";
import { boundMethod, boundType, type Link } from "../reader/bind-classes.ts";
import { signatureKey } from "../reader/built-method.ts";

/** Proviso's decorators can come through any import, and a subclass needs none. Other files are not compiled. */
export const MAY_NEED_SCHEMAS =
  /proviso|schemaOf|@(\w+\.)?(tool|agent|command|requires?|ensures?)\b|\bclass\s[^{]*\bextends\s+[\w$.]+\s*</;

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
  linkElsewhere: Link<string>,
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

  const link: Link<string> = (from, name) =>
    from.file === path && name !== "default" ? name : linkElsewhere(from, name);
  const insertions = signatures.types.map(
    (entry): Insertion => ({ kind: "argument", at: entry.closing, code: literal(boundType(entry, link)) }),
  );
  for (const at of new Set(methods.map(({ closing }) => closing))) {
    const members = methods
      .filter(({ closing }) => closing === at)
      .map((entry) => `[${JSON.stringify(signatureKey(entry))}]: ${literal(boundMethod(entry, link))}`);
    // A method, so that it costs nothing until it is needed, and no class is named before it exists.
    const key = `Symbol.for(${JSON.stringify(SIGNATURES.description)})`;
    insertions.push({ kind: "member", at, code: `;static [${key}]() { return { ${members.join(", ")} }; }` });
  }
  return insertions;
}

/** An expression for a signature. Its JSON stays text, so that nothing in a doc comment can become code. */
function literal({ classes, ...data }: { classes?: Record<string, string> }): string {
  // Messages name source files, and the output should not say where it was built.
  const root = `${process.cwd().replaceAll(sep, "/")}/`;
  const json = JSON.stringify(data, (key, value) =>
    key.endsWith("Error") && typeof value === "string" && root !== "//" ? value.replaceAll(root, "") : value,
  );
  const parsed = `JSON.parse(${JSON.stringify(json)})`;
  if (!classes) return parsed;
  const finders = Object.entries(classes).map(([key, alias]) => `${JSON.stringify(key)}: () => ${alias}`);
  return `{ ...${parsed}, classes: { ${finders.join(", ")} } }`;
}
