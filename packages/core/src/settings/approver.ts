import type { PendingCall } from "../base/errors.ts";

/** A call that may not run until it is accepted. Its arguments have passed validation and the preconditions. */
export interface ApprovalRequest extends PendingCall {
  /** `"tool"` if the tool asks for approval, and `"untrusted"` if `policy.afterUntrusted` does. */
  why: "tool" | "untrusted";
  /** Fires if the run ends first. */
  signal: AbortSignal;
}

/** An answer to a request for approval. The model is told a refusal's `reason`. */
export type Decision = boolean | { approved: boolean; reason?: string };

/** Decides on calls that need approval. */
export type Approver = (request: ApprovalRequest) => Decision | Promise<Decision>;
