import type { PendingCall } from "../base/errors.ts";
import { given } from "../base/options.ts";
import { modelsPartOf, withServersPart } from "../base/public-calls.ts";
import { isRecord } from "../base/type-guards.ts";
import type { Context } from "../context/context.ts";
import type { Operation, OperationLog } from "../context/durable.ts";
import { statusOfWrite } from "../once/write-status.ts";
import { hasMatch, type Scrub } from "../redaction/redact.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { toJson } from "../schema/to-json.ts";
import { type EntryBody, pendingCall } from "./entries.ts";
import { type PastOperation, writeFactsOf } from "./past.ts";

/** What `operationLog` needs to know of a running operation, and its means of adding to the journal. */
interface RunningOperation {
  op: number;
  /** What the journal has recorded of the operation's earlier tries. */
  past: PastOperation | undefined;
  /** The calls that are approved but have not ended: this operation, or calls inside it. */
  approved: readonly PastOperation[];
  write(entry: EntryBody): Promise<void>;
  /** Suspends the run for these calls, as soon as no other operation is running. */
  suspend(pending: PendingCall[]): Promise<never>;
}

/** The {@link OperationLog} of an operation in a durable run. */
export function operationLog(
  operation: Operation<unknown>,
  running: RunningOperation,
  { settings }: Context,
): OperationLog & Required<Pick<OperationLog, "awaitApproval">> {
  const { op, past, approved, write, suspend } = running;
  const asStored = (args: unknown) =>
    operation.kind === "tool" ? withoutSecrets(args, settings.scrub) : args;
  // Both forms are compared, because the `wait` entry may be older than the `redact` rule that now hides a bound value.
  const wasShown = (args: unknown) =>
    [args, asStored(args)].some((each) => fingerprint(each) === fingerprint(past?.wait?.arguments));

  async function keepWaiting(): Promise<never> {
    const pending: PendingCall[] = [];
    for (const { begin, wait, isWaiting, timesAsked } of approved) {
      const shown = {
        arguments: wait?.arguments,
        ...given({ reason: wait?.reason, ungrounded: wait?.ungrounded }),
      };
      if (!isWaiting) await write({ type: "wait", op: begin.op, ...shown, isApproved: true });
      pending.push({ ...pendingCall(begin.op, begin.name, undefined, timesAsked), ...shown });
    }
    return suspend(pending);
  }

  return {
    isDecided: !!past?.decision,
    decisionOn: (args) => (past?.decision?.approved && !wasShown(args) ? undefined : past?.decision),
    wasCutOff: !!past && statusOfWrite(writeFactsOf(past)) === "in_doubt",
    idempotencyKey: past?.intent?.idempotencyKey,
    intend(idempotencyKey) {
      const isRepeatable = !!operation.isRepeatable;
      return write({
        type: "intent",
        op,
        arguments: toJson(operation.arguments),
        idempotencyKey,
        isRepeatable,
      });
    },
    async awaitApproval(args, concern) {
      const isNew = !past?.isWaiting || !wasShown(args);
      const shown = asStored(args);
      if (isNew) await write({ type: "wait", op, arguments: shown, ...concern });
      const timesAsked = (past?.timesAsked ?? 0) + Number(isNew);
      return suspend([{ ...pendingCall(op, operation.name, shown, timesAsked), ...concern }]);
    },
    keepWaiting: approved.length > 0 ? keepWaiting : undefined,
  };
}

/** A call's arguments, with a fingerprint in place of each bound one that `redact` matches. */
function withoutSecrets(args: unknown, scrub: Scrub | undefined): unknown {
  if (!scrub || !isRecord(args)) return args;
  const bound = Object.keys(args).filter((name) => !Object.hasOwn(Object(modelsPartOf(args)), name));
  const secrets = bound.filter((name) => hasMatch(args[name], scrub));
  const fingerprints = secrets.map((name) => [name, `[redacted ${fingerprint(args[name]).slice(0, 16)}]`]);
  return withServersPart({ ...args, ...Object.fromEntries(fingerprints) }, bound);
}
