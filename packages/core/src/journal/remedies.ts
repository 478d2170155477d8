import { type Arrival, isWrapper } from "./arrival.ts";
import { differences } from "./differences.ts";
import type { PastOperation } from "./past.ts";
import type { Script } from "./script.ts";

/** A way past an entry that a changed program does not come to, which leaves all that the run has done valid. */
export type Remedy<Asker> =
  /** The asker is that operation, with another model or other tools, or with a change that a person has accepted. */
  | { type: "adopt"; asker: Asker }
  /** The entry is forgotten. */
  | { type: "skip"; asker?: undefined }
  /** The asker is an added timeout or cache, which has nothing to do for work that is replayed. */
  | { type: "bypass"; asker: Asker }
  /** The asker is an added retry of work that failed, which fails again as it did. */
  | { type: "echo"; asker: Asker; of: PastOperation };

/** Where a replay is stuck. */
interface Impasse<Asker extends Arrival> {
  missed: PastOperation;
  script: Script;
  /** What the job that should come to the entry asks for in its place. */
  askers: readonly Asker[];
  /** The differences that a person has accepted. */
  accepted: ReadonlySet<string>;
  /** Whether the journal has just this operation, further on. */
  isAhead(asker: Asker): boolean;
  /** What the same operation gave earlier in the replay, if its job has failed since and not gone on. */
  earlier(asker: Asker): PastOperation | undefined;
}

export function remedyFor<Asker extends Arrival>(impasse: Impasse<Asker>): Remedy<Asker> | undefined {
  const { missed, script, askers, accepted, isAhead, earlier } = impasse;
  const { begin, end } = missed;
  const strangers = askers.filter((asker) => !isAhead(asker));
  const adopter = strangers.find((asker) => {
    const parts = differences(begin, asker);
    return parts?.every((part) => accepted.has(part) && script.mayAccept(begin.op, part));
  });
  if (adopter) return { type: "adopt", asker: adopter };
  for (const asker of strangers) {
    const of = earlier(asker);
    if (of) return { type: "echo", asker, of };
  }

  // A step that goes on where it had ended has changed the run's course, since code has had its value.
  const mayDrop =
    isWrapper(begin) || !strangers.some(({ operation }) => (operation.step?.place ?? "first") !== "first");
  const isDispensable = script.isDispensable(begin.op) && mayDrop;
  if (isDispensable && script.isSpent && askers.length > 0) return { type: "skip" };
  const wrapper = strangers.find(({ operation }) => isWrapper(operation));
  if (wrapper) return { type: "bypass", asker: wrapper };
  if (isDispensable && askers.length > 0) return { type: "skip" };
  // The model that was fallen back on is now the first choice.
  const isPassedOver =
    begin.kind === "model" && end?.error && askers.some((asker) => differences(begin, asker)?.length === 0);
  return isPassedOver ? { type: "skip" } : undefined;
}
