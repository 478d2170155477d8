import { readFileSync } from "node:fs";
import { type JsonSchema, REVIVE } from "@proviso/core";
import { type TS, ts } from "../typescript.ts";
import type { Converter, Field, Members } from "./converter.ts";
import { exportOf, initializerOf, isConstructed, mayBeLeftOut, outOfReach } from "./data-class.ts";
import { decoratorsOf, lineageOf } from "./decorators.ts";
import { remembered } from "./remembered.ts";
import { exposureOf, transformerDecorators } from "./serialiser.ts";
import { constantOf } from "./syntax.ts";
import { Formless, under } from "./unsupported.ts";
import { presenceOf, validatorsAmong, withRules } from "./validator-rules.ts";

/** What a transform does only to the text of a query string. */
const READS_TEXT = /\.split\(|JSON\.parse\(|===? *["']true["']/;
const HEEDS_OTHERS = /typeof|isArray|isString|===? *true\b/;

/** The fields of an object that a model has to write, and the mark of the class that it is made into. */
export function inputFields(
  builder: Converter,
  { type, all, data, code, owner, schemaOf }: Members,
): { fields: Field[]; mark?: JsonSchema } {
  const { checker } = builder;
  const unsent = all.filter((member) => !data.includes(member));
  const isNew = owner && isConstructed(checker, owner, unsent);
  const from = owner && exportOf(checker, owner);
  const isValidated = owner && hasValidation(checker, owner);
  // These come before any field is read, since the fields of a connection or a request can lead to thousands of types.
  const method = data.find((member) => code.includes(member) && !mayBeLeftOut(checker, member));
  if (method) under(method.name, () => schemaOf(method));
  if (owner && unsent.length > 0 && !from && !isValidated) throw new Formless(outOfReach(owner.name));

  const fields = data.flatMap((member): Field[] => {
    const declaration = member.declarations?.[0];
    const place = placeOf(checker, member);
    const decorators = decoratorsOf(checker, declaration);
    const validators = validatorsAmong(decorators);
    const exposure = isValidated ? exposureOf(checker, owner, member, "input") : undefined;
    if (exposure?.is === "excluded" || exposure?.is === "grouped") return [];

    const presence = presenceOf(validators);
    const initializer = initializerOf(member);
    // `PartialType` keeps a field's declaration, and makes it optional for the validator too.
    const isDemanded = isValidated && presence === "required" && member.valueDeclaration && !initializer;
    const isOptional =
      !isDemanded &&
      Boolean(mayBeLeftOut(checker, member) || (isValidated && (presence === "optional" || initializer)));

    const convert = () => under(member.name, () => schemaOf(member));
    const typed = isOptional ? builder.optional(convert, declaration && place, declaration) : convert();
    if (!typed) return [];
    let { schema, unsaid } = withRules(checker, typed, validators, Boolean(isValidated));
    const transforms = transformerDecorators(decorators, "Transform", "input");
    if (isValidated && unsaid.length > 0) {
      const description = [schema.description, `Must pass ${unsaid.join(", ")}.`].filter(Boolean).join("\n");
      schema = { ...schema, description };
    } else if (unsaid.length > 0 || (!isValidated && transforms.length > 0)) {
      builder.warn({
        text:
          `${place} has ${[...unsaid, ...transforms.slice(0, 1).map(({ name }) => name)].join(", ")}, which is neither shown nor enforced, since ` +
          `${checker.typeToString(type)} is not a class. Use the class, or one made with PartialType, PickType or OmitType.`,
        unsafe: true,
      });
    }
    const source = transforms.map(({ args }) => args[0]?.getText()).join();
    if (
      isValidated &&
      schema.type &&
      ![schema.type].flat().includes("string") &&
      READS_TEXT.test(source) &&
      !HEEDS_OTHERS.test(source)
    ) {
      builder.warn({
        text: `The @Transform of ${place} seems to expect text, as from a query string, but a model sends the field's own type. Make it pass other values through.`,
      });
    }
    const isFilledIn = isOptional && initializer && (isValidated || (isNew && from));
    const value = isFilledIn ? constantOf(checker, initializer) : undefined;
    return [
      {
        name: exposure?.name ?? member.name,
        schema: value === undefined ? schema : { ...schema, default: value },
        isOptional,
      },
    ];
  });

  if (!owner) return { fields };
  const declaration = owner.valueDeclaration;
  const source = declaration?.getSourceFile();
  const isTopLevel = source && declaration?.parent === source && !source.isDeclarationFile;
  const key = builder.register(owner, {
    name: owner.name,
    from: from ?? (isValidated && isTopLevel ? { file: source.fileName } : undefined),
    needsInstance: unsent.length > 0,
    ...(isValidated && { isValidated }),
  });
  return { fields, mark: { [REVIVE]: `${isValidated ? "validated" : isNew ? "new" : "class"}:${key}` } };
}

/** How a warning names a field. */
const placeOf = remembered((_checker, { name, declarations }: TS.Symbol) => {
  const parent = declarations?.[0] && ts.getNameOfDeclaration(declarations[0].parent as TS.Declaration);
  return parent ? `${parent.getText()}.${name}` : name;
});

/** Whether a `ValidationPipe` would do anything to the fields of a class. */
const hasValidation = remembered((checker, owner: TS.Symbol) =>
  lineageOf(checker, owner).some((node) => {
    const { isDeclarationFile, fileName } = node.getSourceFile();
    if (isDeclarationFile) return isCompiledWithValidators(fileName, node.name?.text);
    const parameters = node.members.filter(ts.isConstructorDeclaration).flatMap((each) => each.parameters);
    const decorators = [node, ...node.members, ...parameters].flatMap((each) => decoratorsOf(checker, each));
    return (
      validatorsAmong(decorators).length + transformerDecorators(decorators, "Transform", "input").length > 0
    );
  }),
);

/** A declaration file has no decorators, but the JavaScript beside it has. */
function isCompiledWithValidators(declarations: string, className: string | undefined): boolean {
  try {
    const code = readFileSync(declarations.replace(/\.d\.([cm]?)ts$/, ".$1js"), "utf8");
    return /["']class-validator["']/.test(code) && code.includes(`], ${className}.prototype, `);
  } catch {
    return false;
  }
}
