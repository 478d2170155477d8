import { misconfigured } from "../base/errors.ts";
import { isPending } from "../base/maybe-async.ts";
import { type AdmittedCall, alreadyChecked, unlessRechecked } from "./checked-call.ts";
import { contentsOf } from "./contents.ts";
import { type Contract, ContractViolation } from "./contract.ts";
import { contractsOf, type Method } from "./declarations.ts";
import { changedDefaults, type Received, received } from "./defaults.ts";
import { type Duties, returnsPromise } from "./duties.ts";
import { isRead, rulesOf, warnOfUnknownDefault } from "./rule-reads.ts";
import { withContracts } from "./with-contracts.ts";
import { unlessLockLost, withLock } from "./with-lock.ts";

/** The method inside its lock and its contracts, for a call from ordinary code. */
export function directCall(method: Method, duties: Duties): Method {
  const usual = insideRules(method, duties);
  const hasRules = rulesFor(duties).length > 0;
  const isIndirect = duties.inherited.length > 0 || duties.declaration.layers.length > 1;
  if (isIndirect)
    return function (...given) {
      return checkAsReceived(
        method,
        duties,
        this,
        hasRules ? receive(duties, this, given) : received([], this, given),
      );
    };
  if (!hasRules || duties.parameters().length === 0) return usual;
  return function (...given) {
    const call = receive(duties, this, given);
    const isAsGiven = call.taken.length === 0 && call.unknown.length === 0;
    return isAsGiven ? usual.apply(this, given) : checkAsReceived(method, duties, this, call);
  };
}

/**
 * The same, for a call that was checked further out with other arguments.
 * @param checked That call, unless it is lost, as when a decorator hands the method to a queue.
 */
export function changedCall(method: Method, duties: Duties, checked: AdmittedCall | undefined): Method {
  const { origin, options, inherited, declaration } = duties;
  // A queue may run this call in the context of an earlier one. It would then wait for a lock that it holds itself.
  const own =
    checked && !checked.hasArrived ? duties : { ...duties, options: { ...options, lock: undefined } };
  return function (...given) {
    const call = receive(duties, this, given);
    const next = () => checkAsReceived(method, own, this, call, checked);
    if (checked) checked.changedTo = call.args;
    const asked = checked?.onChange?.(call.args, contractsOf([...inherited, declaration], "ensure"));
    if (!isPending(asked)) return next();
    if (returnsPromise(duties)) return asked.then(next);
    asked.catch(() => {});
    throw misconfigured(
      `${origin} is not async, so it cannot wait for its approval rule after a decorator has changed its arguments. Make the method async.`,
    );
  };
}

export function receive({ parameters }: Duties, self: unknown, given: unknown[]): Received {
  return received(parameters(), self, given);
}

function insideRules(method: Method, duties: Duties): Method {
  return withLock(withContracts(unlessLockLost(method, duties), duties), duties);
}

/** Approval is for a model's calls. A command checks its own postconditions, so they are not among its duties. */
function rulesFor({ preconditions, inherited, declaration, options }: Duties) {
  const postconditions = contractsOf([...inherited, declaration], "ensure");
  return rulesOf([...preconditions, ...postconditions], { lock: options?.lock });
}

/** Gives the rules the arguments with their defaults, and lets the guards further in know what was checked. */
function checkAsReceived(
  method: Method,
  duties: Duties,
  self: unknown,
  call: Received,
  outer?: AdmittedCall,
): unknown {
  const { declaration, inherited, origin } = duties;
  for (const each of call.unknown) if (isRead(rulesFor(duties), each)) warnOfUnknownDefault(origin, each);
  const isWrapped = method !== declaration.layers[0]?.method;
  const rechecked = new Set<Contract>();

  function body(): unknown {
    const [changed] = call.taken.some(({ contents }) => contents)
      ? changedDefaults(call, receive(duties, self, call.given)).filter((each) =>
          isRead(rulesFor(duties), each),
        )
      : [];
    if (changed)
      throw new ContractViolation(
        `${origin} did not run: the default of "${changed.name}" changed while the call waited. Pass "${changed.name}", or call it again.`,
        "require",
        origin,
      );
    if (!isWrapped && inherited.length === 0 && !outer) return method.apply(self, call.given);
    const checked: AdmittedCall = {
      self,
      args: call.args,
      received: call,
      passes: new Set(inherited),
      contents: contentsOf(call.args),
      entered: isWrapped ? declaration : undefined,
      onChange(args, contracts) {
        for (const contract of contracts) rechecked.add(contract);
        return outer?.onChange?.(args, contracts);
      },
    };
    return alreadyChecked(checked, () => method.apply(self, call.given));
  }
  const postconditions = duties.postconditions.map((each) => unlessRechecked(each, rechecked));
  return insideRules(body, { ...duties, postconditions }).apply(self, call.args);
}
