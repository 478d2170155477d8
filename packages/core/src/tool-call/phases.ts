import { getApproval } from "./approval.ts";
import { parseArguments } from "./arguments.ts";
import { journalIntent, runBody } from "./body.ts";
import { answerRepeat } from "./dedupe.ts";
import { checkPermission, checkPolicy } from "./permission.ts";
import { checkPreconditions } from "./preconditions.ts";
import { recordInput } from "./record-input.ts";
import { checkResult } from "./result.ts";
import type { Phase } from "./tool-call.ts";
import { waitForWriteTurn } from "./write-turn.ts";

/** What must still hold when the body starts. A wait for approval gives it up, so it is gone through again after. */
const ADMISSION: readonly Phase[] = [waitForWriteTurn, checkPreconditions];

/** The path of every tool call. The first phase to give an outcome ends it. */
export const PHASES: readonly Phase[] = [
  checkPolicy,
  parseArguments,
  recordInput,
  answerRepeat,
  ...ADMISSION,
  checkPermission,
  getApproval({ thenRepeat: ADMISSION }),
  journalIntent,
  // Again, with no wait between it and the body, since approval and the journal take time.
  checkPermission,
  runBody,
  checkResult,
];
