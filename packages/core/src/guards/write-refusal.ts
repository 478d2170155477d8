import type { Context } from "../context/context.ts";
import type { Settings } from "../settings/settings.ts";

/** A rule that keeps a call from running, and what to tell the model. */
export interface Refusal {
  rule: string;
  why: string;
}

/** What keeps anything but a read from starting at this moment. */
export function writeRefusal(context: Context): Refusal | undefined {
  return degradedRefusal(context) ?? operatorRefusal(context) ?? untrustedRefusal(context);
}

export function degradedRefusal({ session }: Context): Refusal | undefined {
  return session.isDegraded
    ? { rule: "degraded", why: "an earlier result could not be trusted, so only reads are allowed now." }
    : undefined;
}

/** `readOnly` and the kill switch, which hold for the program's own calls too. */
export function operatorRefusal({ settings }: Context): Refusal | undefined {
  if (settings.policies.some(({ readOnly }) => readOnly))
    return { rule: "policy", why: "this run is read-only." };
  if (isWriteStopped(settings))
    return { rule: "killSwitch", why: "an operator has stopped all changes, so only reads are allowed now." };
  return undefined;
}

export function isWriteStopped({ policies }: Settings): boolean {
  return policies.some(({ killSwitch }) => killSwitch && killSwitch.state !== "off");
}

function untrustedRefusal({ session, settings: { policies } }: Context): Refusal | undefined {
  return session.hasReadUntrusted && policies.some(({ afterUntrusted }) => afterUntrusted === "refuse")
    ? { rule: "untrusted", why: "this run has read text from outside, so only reads are allowed now." }
    : undefined;
}

/** Whether a policy wants writes approved because the run has read untrusted text. */
export function followsUntrusted({ session, settings }: Context): boolean {
  return (
    session.hasReadUntrusted && settings.policies.some(({ afterUntrusted }) => afterUntrusted === "approve")
  );
}
