import { type CallSite, type Class, misconfigured, type TypeReader } from "@proviso/core";
import type { Installed } from "../project/dependencies.ts";
import { compileCached } from "../project/disk-cache.ts";
import { sessions } from "../project/session.ts";
import { filesDeclaring } from "../project/tsconfig.ts";
import {
  type FileSignatures,
  METHOD_FIX,
  type MethodEntry,
  TYPE_FIX,
} from "../signatures/file-signatures.ts";
import { boundMethod, boundType, type Linker } from "./bind-classes.ts";
import { builtMethod } from "./built-method.ts";
import { methodsOf, sourceName, typeAt } from "./find-entry.ts";
import { moduleLoader } from "./module-loader.ts";
import { type Frame, framesOf, inSource } from "./stack-frames.ts";

/** Settings for {@link createTypeReader}. */
export interface TypeReaderOptions {
  /** Where results are kept between runs. By default, the nearest `node_modules/.cache/proviso`. */
  cacheDirectory?: string;
}

const DECORATOR_LIBRARIES = /[\\/]node_modules[\\/](tslib|reflect-metadata|@swc|@babel|@oxc-project)[\\/]/;

/** A decorator's stack as it ran, and those of its frames that lead to a source file. */
interface Located {
  raw: Frame[];
  frames: Frame[];
}

function locate(site: CallSite): Located {
  const raw = framesOf(site).filter(({ file }) => !DECORATOR_LIBRARIES.test(file));
  return { raw, frames: raw.flatMap((frame) => inSource(frame) ?? []) };
}

/** A reader with a memory of its own. It reads each source file once, and loads the compiler only on a cache miss. */
export function createTypeReader({ cacheDirectory }: TypeReaderOptions = {}): TypeReader {
  const known = new Map<string, FileSignatures>();
  const installed: Installed = new Map();
  const session = sessions();
  // Reading a stack and its source maps is slow, and that of any one method shows where its class is.
  const classFrames = new WeakMap<Class, Located>();

  function signaturesOf(file: string): FileSignatures {
    const remembered = known.get(file);
    if (remembered) return remembered;
    const { signatures } = compileCached(file, cacheDirectory, installed, session);
    known.set(file, signatures);
    return signatures;
  }

  /** Links a data class to the one that the running program has. */
  const running = (source: string, frames: Frame[]): Linker<() => Promise<Class>> => ({
    importer: source,
    toSource({ file, export: exported }, name) {
      const stack = frames.map(({ file }) => file);
      const load = exported && moduleLoader({ source, emitted: signaturesOf(source).emitted, stack })(file);
      if (!load) return undefined;
      return async () => {
        const found = (await load())[exported];
        if (typeof found !== "function") throw misconfigured(`${file} does not export the class ${name}.`);
        return found as Class;
      };
    },
    toPackage:
      ({ file, export: exported, member }) =>
      async () => {
        const found = process.getBuiltinModule("node:module").createRequire(source)(file)[exported];
        return member ? found[member] : found;
      },
  });

  /** A generic method as the nearest subclass has it, which may be in any file of the project. */
  function instantiated(generic: MethodEntry, file: string, owner: Class, service: Class) {
    for (let type = service; type && type !== owner; type = Object.getPrototypeOf(type)) {
      // Orders2 may be a class of its own, so it is taken for a renamed Orders only if there is no such class.
      for (const className of new Set([type.name, sourceName(type)])) {
        const isWanted = (each: MethodEntry) =>
          each.inherited &&
          each.name === generic.name &&
          each.static === generic.static &&
          each.className === className;
        const near = signaturesOf(file).methods.filter(isWanted);
        const found =
          near.length > 0
            ? near
            : filesDeclaring(className, file).flatMap((other) =>
                signaturesOf(other).methods.filter(isWanted),
              );
        if (found.length > 0) return found.length === 1 ? found[0] : undefined;
      }
    }
    return undefined;
  }

  return {
    method(site, method) {
      const built = builtMethod(method);
      if (built) return built;
      const { owner, service = owner, name, static: isStatic } = method;
      const { raw, frames } = classFrames.get(owner) ?? locate(site);
      // The first frames may be in a decorator of the user's own that wraps ours.
      for (const file of new Set(frames.map((frame) => frame.file))) {
        const entries = signaturesOf(file).methods.filter(
          (each) => each.name === name && each.static === isStatic,
        );
        const inFile = frames.filter((frame) => frame.file === file);
        const [entry, ...rivals] = methodsOf(owner, entries, inFile);
        if (!entry) continue;
        if (rivals.length === 0) {
          classFrames.set(owner, { raw, frames });
          const specific = entry.generic && instantiated(entry, file, owner, service);
          return boundMethod(specific || entry, running(file, raw));
        }
        throw misconfigured(
          `${file} has several classes that could be ${owner.name}.${name}. Rename one, or ${METHOD_FIX}.`,
        );
      }
      throw misconfigured(
        `Cannot find the TypeScript source of ${owner.name}.${name}${raw[0] ? `, decorated in ${raw[0].file}` : ""}. ` +
          `${sourceFix(raw[0]?.file)}, or ${METHOD_FIX}.`,
      );
    },

    type(site) {
      const [caller] = framesOf(site);
      const frame = caller && inSource(caller);
      const entry = frame && typeAt(signaturesOf(frame.file).types, frame);
      if (!frame || !entry) {
        const place = caller ? ` at ${caller.file}:${caller.line}` : "";
        throw misconfigured(
          `Cannot find the TypeScript source of the schemaOf call${place}. ${sourceFix(caller?.file)}, or ${TYPE_FIX}.`,
        );
      }
      return boundType(entry, running(frame.file, [caller]));
    },
  };
}

/** Reads types from source files at first use, with no build step. */
export const typeReader: TypeReader = createTypeReader();

/** How to give the compiled file `file` its schemas. */
function sourceFix(file = ""): string {
  if (process.env.NEXT_RUNTIME || /[\\/]\.next[\\/]/.test(file))
    return 'Wrap the config in next.config in withProviso, from "proviso/next"';
  return "Build with `proviso build` or `proviso/plugin`, run `proviso embed` after `nest build`, or run the TypeScript source";
}
