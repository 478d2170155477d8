import { isThenable } from "../base/type-guards.ts";
import { ambient, type CheckedCall } from "../context/ambient.ts";
import type { Class } from "../schema/extraction.ts";
import { installedTypeReader } from "../schema/type-reader.ts";
import {
  type Breach,
  breachGiven,
  type Contract,
  ContractViolation,
  type Finding,
  firstBreach,
  Threw,
} from "./contract.ts";
import { contractsOf, type Declaration, inheritedDeclarations, type Method } from "./declarations.ts";

/** Runs `body` so that the guards of these declarations do not check the same call again. */
export function alreadyChecked<T>(
  self: unknown,
  args: unknown[],
  declarations: Declaration[],
  body: () => T,
): T {
  for (const declaration of declarations) declaration.mayHavePass = true;
  return ambient.run({ ...ambient.getStore(), checked: { self, args, passes: new Set(declarations) } }, body);
}

function usePass(checked: CheckedCall, declaration: Declaration, self: unknown, ...args: unknown[]): boolean {
  if (checked.self !== self) return false;
  // A wrapper or override that changed the arguments has made a call that nobody checked.
  const isSame =
    args.length === checked.args.length && args.every((arg, at) => Object.is(arg, checked.args[at]));
  return isSame && checked.passes.delete(declaration);
}

/** What one guard checks for the instances of one class. */
interface Duties {
  owner: Class | undefined;
  inherited: Declaration[];
  preconditions: Contract[];
  postconditions: Contract[];
}

function dutiesOf(declaration: Declaration, type: Class | undefined): Duties {
  const chain = (type && inheritedDeclarations(type, declaration.static).get(declaration.name)) || [];
  const position = chain.findIndex((link) => link.declaration === declaration);
  const inherited = chain.slice(0, Math.max(0, position)).map((link) => link.declaration);
  const all = [...inherited, declaration];
  return {
    owner: chain[position]?.owner,
    inherited,
    preconditions: contractsOf(all, "require"),
    // Those of a command are checks of its step, which the model can correct.
    postconditions: all.some(({ role }) => role === "command") ? [] : contractsOf(all, "ensure"),
  };
}

/** Another decorator can hide that a method is async. Only then, and only if it matters, is its type read. */
function returnsPromise(declaration: Declaration, owner: Class | undefined): boolean {
  try {
    declaration.async ||=
      !!owner && !!installedTypeReader.get().method(declaration.site, { ...declaration, owner }).async;
  } catch {
    // With no source to read, the method is taken for what it looks like.
  }
  return declaration.async;
}

/** Wraps a method so that calls from ordinary code check its contracts. */
export function guard(method: Method, declaration: Declaration): Method {
  if (method === declaration.guard) return method;
  declaration.async ||= method.constructor.name === "AsyncFunction";
  let known: Method | undefined;

  function checkedFor(self: unknown): Method {
    const duties = dutiesOf(
      declaration,
      (declaration.static ? self : self?.constructor) as Class | undefined,
    );
    const checked = withChecks(method, declaration, duties);
    // A detached call shows no class, so what it finds is not kept.
    if (duties.owner) known = checked;
    return checked;
  }

  function guarded(this: unknown, ...args: unknown[]): unknown {
    const outer = declaration.mayHavePass ? ambient.getStore()?.checked : undefined;
    if (declaration.guard !== guarded || (outer && usePass(outer, declaration, this, ...args)))
      return method.apply(this, args);
    try {
      return (known ?? checkedFor(this)).apply(this, args);
    } catch (error) {
      if (declaration.async) return Promise.reject(error);
      throw error;
    }
  }

  declaration.guard = guarded;
  return standIn(guarded, method);
}

/** Makes a wrapper look like the method that it takes the place of. */
export function standIn(wrapper: Method, method: Method): Method {
  Object.defineProperties(wrapper, { name: { value: method.name }, length: { value: method.length } });
  // Frameworks such as NestJS keep a method's route on the function itself.
  for (const key of Reflect.getOwnMetadataKeys(method)) {
    Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, method), wrapper);
  }
  return wrapper;
}

/** The method between its contracts. */
function withChecks(method: Method, declaration: Declaration, duties: Duties): Method {
  const { inherited, preconditions, postconditions } = duties;
  const before = preconditions.map(({ predicate }) => predicate as Method);
  const after = postconditions.map(({ predicate }) => predicate as Method);
  const [firstBefore, firstAfter] = [before[0] ?? holds, after[0] ?? holds];
  const body = inherited.length > 0 ? override : method;

  function override(this: unknown, ...args: unknown[]): unknown {
    return alreadyChecked(this, args, inherited, () => method.apply(this, args));
  }

  function fromPrecondition(at: number, answer: unknown, self: unknown, ...args: unknown[]): unknown {
    const found = breachGiven(answer, preconditions.slice(at), self, args);
    return settle(found, "require", declaration, duties, () =>
      fromResult(self, body.apply(self, args), ...args),
    );
  }

  function fromResult(self: unknown, result: unknown, ...args: unknown[]): unknown {
    if (after.length === 0) return result;
    if (!isThenable(result))
      return settle(
        firstBreach(postconditions, self, [result, ...args]),
        "ensure",
        declaration,
        duties,
        () => result,
      );
    declaration.async = true;
    return Promise.resolve(result).then((value) => fromResult(self, value, ...args));
  }

  function fromPostcondition(at: number, answer: unknown, self: unknown, ...args: unknown[]): unknown {
    const found = breachGiven(answer, postconditions.slice(at), self, args);
    return settle(found, "ensure", declaration, duties, () => args[0]);
  }

  // The usual course, in which each predicate gives `true`. Any other is handed to the functions above. It is written
  // for V8 to inline: `args` is only applied or spread, so no array is made, and a lone predicate enters no loop.
  return function (...args) {
    let answer: unknown;
    let at = 0;
    try {
      answer = firstBefore.apply(this, args);
      while (answer === true && ++at < before.length) answer = (before[at] as Method).apply(this, args);
    } catch (cause) {
      answer = new Threw(cause);
    }
    if (answer !== true) return fromPrecondition(at, answer, this, ...args);

    const result = body.apply(this, args);
    if (isThenable(result)) return fromResult(this, result, ...args);

    at = 0;
    try {
      answer = firstAfter.call(this, result, ...args);
      while (answer === true && ++at < after.length)
        answer = (after[at] as Method).call(this, result, ...args);
    } catch (cause) {
      answer = new Threw(cause);
    }
    return answer === true ? result : fromPostcondition(at, answer, this, result, ...args);
  };
}

const holds: Method = () => true;

/** Throws for a breach, at once or when async predicates have answered. If there turns out to be none, goes on. */
function settle(
  outcome: Finding,
  kind: Contract["kind"],
  declaration: Declaration,
  { owner }: Duties,
  next: () => unknown,
): unknown {
  if (outcome === undefined) return next();
  const where = `${owner?.name ?? "<detached>"}.${declaration.name}`;
  const violation = ({ message, cause }: Breach) =>
    new ContractViolation(message, kind, where, cause === undefined ? undefined : { cause });
  if (!isThenable(outcome)) throw violation(outcome);
  if (returnsPromise(declaration, owner))
    return outcome.then((breach) => (breach ? Promise.reject(violation(breach)) : next()));
  throw new ContractViolation(
    `${where} is not async, so it cannot wait for an async predicate. Make the method async.`,
    kind,
    where,
  );
}
