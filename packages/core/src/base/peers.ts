import { messageOf, misconfigured, type ProvisoError } from "./errors.ts";

const NOT_FOUND =
  /(?:Cannot find|Could not (?:find|resolve)) (?:a matching )?(?:package|module)?(?: ?['"]([^'"]+)['"])?/;

/**
 * The error for an optional peer that could not be used, with advice that fits the cause.
 * @param cause What loading it threw. Undefined if it loaded, and lacked an export.
 * @param ifMissing What to say if it is not installed.
 */
export function peerError(name: string, cause: unknown, ifMissing: string): ProvisoError {
  return misconfigured(adviceOn(name, cause, ifMissing), cause);
}

function adviceOn(name: string, cause: unknown, ifMissing: string): string {
  const { code, cause: inner } = Object(cause);
  if (cause === undefined || code === "ERR_PACKAGE_PATH_NOT_EXPORTED")
    return `The installed ${name} is too old, or this bundle was built without it. ${ifMissing}`;
  const message = messageOf(inner ?? cause);
  const [isNotFound, missing = name] = NOT_FOUND.exec(message) ?? [];
  if (!isNotFound) {
    const [reason] = message.split("\n");
    return `The package ${name} is installed, but failed to load: ${reason} Check that its version supports this runtime.`;
  }
  if (missing !== name && !missing.startsWith(`${name}/`))
    return `The package ${name} is installed, but ${missing}, which it needs, is not. Install that, or reinstall ${name}.`;
  // Node goes on to say where it looked. What webpack leaves in a missing module's place does not.
  const isStub = code === "MODULE_NOT_FOUND" && message === `Cannot find module '${missing}'`;
  return isStub
    ? `This bundle was built without ${name}, so build again once it is installed. ${ifMissing}`
    : ifMissing;
}
