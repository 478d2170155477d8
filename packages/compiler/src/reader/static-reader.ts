import { type ExtractedMethod, misconfigured } from "@proviso/core";
import { compileCached } from "../project/disk-cache.ts";
import { sessions } from "../project/session.ts";
import { boundMethod } from "./bind-classes.ts";

const session = sessions();

/** A decorated method of a file that is not running. */
export interface StaticMethod {
  className: string;
  name: string;
  signature: ExtractedMethod;
}

/** The signatures that a build would write into a file. They make specs, but no calls, since no class is loaded. */
export function staticMethods(file: string): StaticMethod[] {
  const unloaded = () => () => {
    throw misconfigured(`${file} was read, and not run.`);
  };
  return compileCached(file, undefined, undefined, session)
    .signatures.methods.filter(({ inherited }) => !inherited)
    .map((entry) => ({
      className: entry.className,
      name: entry.name,
      signature: boundMethod(entry, { importer: file, toSource: unloaded, toPackage: unloaded }),
    }));
}
