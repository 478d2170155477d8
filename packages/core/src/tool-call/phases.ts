import { getApproval, ifApproved } from "./approval.ts";
import { parseArguments } from "./arguments.ts";
import { journalIntent, runBody, runLastChecks } from "./body.ts";
import { answerRepeat } from "./dedupe.ts";
import { checkPermission, checkPolicy } from "./permission.ts";
import { checkResult } from "./postconditions.ts";
import { captureStateBefore, checkPreconditions } from "./preconditions.ts";
import { recordInput } from "./record-input.ts";
import { takeLock } from "./take-lock.ts";
import type { Phase } from "./tool-call.ts";
import { waitForWriteTurn } from "./write-turn.ts";

/** What must still hold when the body starts. A wait for approval gives it up, so it is gone through again after. */
const ADMISSION: readonly Phase[] = [takeLock, waitForWriteTurn, checkPreconditions];

/** The path of every tool call. The first phase to give an outcome ends it. */
export const PHASES: readonly Phase[] = [
  checkPolicy,
  parseArguments,
  recordInput,
  answerRepeat,
  ...ADMISSION,
  checkPermission,
  getApproval,
  ...ADMISSION.map(ifApproved),
  journalIntent,
  captureStateBefore,
  // Approval and the journal take time. From here to the body nothing waits.
  runLastChecks,
  checkPermission,
  runBody,
  checkResult,
];
