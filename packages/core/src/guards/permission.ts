import type { Context } from "../context/context.ts";

/** A rule that keeps a call from running, and what to tell the model. */
export interface Refusal {
  rule: string;
  why: string;
}

/** What keeps anything but a read from starting at this moment. */
export function writeRefusal({ session, settings: { policies } }: Context): Refusal | undefined {
  if (session.isDegraded)
    return {
      rule: "degraded",
      why: "an earlier result could not be trusted, so only reads are allowed now.",
    };
  if (policies.some(({ readOnly }) => readOnly)) return { rule: "policy", why: "this run is read-only." };
  if (policies.some(({ killSwitch }) => killSwitch && killSwitch.state !== "off"))
    return { rule: "killSwitch", why: "an operator has stopped all changes, so only reads are allowed now." };
  if (session.hasReadUntrusted && policies.some(({ afterUntrusted }) => afterUntrusted === "refuse"))
    return { rule: "untrusted", why: "this run has read text from outside, so only reads are allowed now." };
  return undefined;
}

/** Whether a policy wants writes approved because the run has read untrusted text. */
export function followsUntrusted({ session, settings }: Context): boolean {
  return (
    session.hasReadUntrusted && settings.policies.some(({ afterUntrusted }) => afterUntrusted === "approve")
  );
}
