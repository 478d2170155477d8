import { grounded, require, tool } from "proviso";

export interface Letter {
  /** The mail server has checked this, so it is safe to reply to. */
  from: string;
  /** @untrusted */
  subject: string;
  /** @untrusted */
  body: string;
}

/** A mailbox. Each subclass decides what happens to an address that only a stranger's text has. */
abstract class Mailbox {
  readonly sent: { to: string; body: string }[] = [];

  constructor(private readonly letters: Letter[]) {}

  /** Read the new letters. */
  @tool({ effect: "read" })
  inbox(): Letter[] {
    return this.letters;
  }
}

/** Refuses such a letter, and tells the model why. */
export class StrictMailbox extends Mailbox {
  /** Send a letter. */
  @tool({ effect: "write" })
  @require(grounded("to"))
  @require(grounded.links("body"))
  send(to: string, body: string): void {
    this.sent.push({ to, body });
  }
}

/** Asks a person about it. */
export class SupervisedMailbox extends Mailbox {
  /** Send a letter. */
  @tool({ effect: "write" })
  @require(grounded("to"), { onViolation: "approve" })
  @require(grounded.links("body"), { onViolation: "approve" })
  send(to: string, body: string): void {
    this.sent.push({ to, body });
  }
}
