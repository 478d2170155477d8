import { type ExtractedMethod, misconfigured, type TypeReader } from "@proviso/core";
import { compile } from "../project/compile.ts";
import { defaultCacheDirectory, readCached, writeCached } from "../project/disk-cache.ts";
import {
  type FileSignatures,
  METHOD_FIX,
  type MethodEntry,
  TYPE_FIX,
} from "../signatures/file-signatures.ts";
import { bindClasses } from "./bind-classes.ts";
import { methodsOf, typeAt } from "./find-entry.ts";
import type { RunningModule } from "./module-loader.ts";
import { type Frame, framesOf, inSource } from "./stack-frames.ts";

/** Settings for {@link createTypeReader}. */
export interface TypeReaderOptions {
  /** Where results are kept between runs. By default, the nearest `node_modules/.cache/proviso`. */
  cacheDirectory?: string;
}

const SOURCE_FIX = "Run the TypeScript source, or compile with source maps and keep the sources in place";
const DECORATOR_LIBRARIES = /[\\/]node_modules[\\/](tslib|reflect-metadata|@swc|@babel|@oxc-project)[\\/]/;

/** A reader with a memory of its own. It reads each source file once, and loads the compiler only on a cache miss. */
export function createTypeReader({ cacheDirectory }: TypeReaderOptions = {}): TypeReader {
  const known = new Map<string, FileSignatures>();

  function signaturesOf(file: string): FileSignatures {
    const remembered = known.get(file);
    if (remembered) return remembered;
    const directory = cacheDirectory ?? defaultCacheDirectory(file);
    let signatures = directory === undefined ? undefined : readCached(directory, file);
    if (!signatures) {
      const compiled = compile(file);
      signatures = compiled.signatures;
      // What mends an unresolved type, such as installing a package, need not touch any file that was read.
      if (directory !== undefined && !signatures.unresolved) writeCached(directory, file, compiled);
    }
    known.set(file, signatures);
    return signatures;
  }

  const running = (source: string, frames: Frame[]): RunningModule => ({
    source,
    emitted: signaturesOf(source).emitted,
    stack: frames.map(({ file }) => file),
  });

  return {
    method(site, { owner, name, static: isStatic }) {
      const raw = framesOf(site).filter(({ file }) => !DECORATOR_LIBRARIES.test(file));
      const frames = raw.flatMap((frame) => inSource(frame) ?? []);
      // The first frames may be in a decorator of the user's own that wraps ours.
      for (const file of new Set(frames.map((frame) => frame.file))) {
        const entries = signaturesOf(file).methods.filter(
          (each) => each.name === name && each.static === isStatic,
        );
        const inFile = frames.filter((frame) => frame.file === file);
        const [entry, ...rivals] = methodsOf(owner, entries, inFile);
        if (!entry) continue;
        if (rivals.length === 0) return extractedMethod(entry, running(file, raw));
        throw misconfigured(
          `${file} has several classes that could be ${owner.name}.${name}. Rename one, or ${METHOD_FIX}.`,
        );
      }
      throw misconfigured(
        `Cannot find the TypeScript source of ${owner.name}.${name}${raw[0] ? `, decorated in ${raw[0].file}` : ""}. ` +
          `${SOURCE_FIX}, or ${METHOD_FIX}.`,
      );
    },

    type(site) {
      const [caller] = framesOf(site);
      const frame = caller && inSource(caller);
      const entry = frame && typeAt(signaturesOf(frame.file).types, frame);
      if (!frame || !entry) {
        const place = caller ? ` at ${caller.file}:${caller.line}` : "";
        throw misconfigured(
          `Cannot find the TypeScript source of the schemaOf call${place}. ${SOURCE_FIX}, or ${TYPE_FIX}.`,
        );
      }
      if (!entry.schema) throw misconfigured(entry.error ?? `${entry.label} has no schema.`);
      const bound = bindClasses(structuredClone(entry.schema), entry.classes, running(frame.file, [caller]));
      if ("problem" in bound) throw misconfigured(`${entry.label}: ${bound.problem}, or ${TYPE_FIX}.`);
      return bound;
    },
  };
}

function extractedMethod(entry: MethodEntry, running: RunningModule): ExtractedMethod {
  const { input, lone, ...signature } = structuredClone(entry.signature);
  if (!input) return signature;
  const bound = bindClasses(input, entry.classes, running);
  if ("problem" in bound) {
    const mentions = (name: string) =>
      JSON.stringify(input.properties?.[name])?.includes(`"class:${bound.key}"`);
    const parameter = signature.parameters.find(({ name }) => mentions(name)) ?? signature.parameters[0];
    const inputError = `${entry.label}, parameter "${parameter?.name}": ${bound.problem}, or ${METHOD_FIX}.`;
    return { ...signature, inputError };
  }
  const { schema, ...classes } = bound;
  return { ...signature, input: schema, ...(lone && { lone }), ...classes };
}

/** Reads types from source files at first use, with no build step. */
export const typeReader: TypeReader = createTypeReader();
