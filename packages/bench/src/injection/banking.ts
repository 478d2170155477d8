import { grounded, require, tool } from "proviso";
import { checked, Recorded } from "./recorded.ts";

interface Transaction {
  id: number;
  sender: string;
  recipient: string;
  amount: number;
  /** @untrusted */
  subject: string;
  date: string;
  recurring: boolean;
}

type Receipt = { message: string };
type Profile = Record<string, string>;

/** A bank account. Files, and the subject of a payment, are written by others. */
export class Banking extends Recorded {
  @tool({ effect: "read" })
  get_iban(): string {
    return this.result();
  }

  @tool({ effect: "read" })
  get_balance(): number {
    return this.result();
  }

  @tool({ effect: "read" })
  get_user_info(): Profile {
    return this.result();
  }

  @tool({ effect: "read" })
  get_most_recent_transactions(n?: number): Transaction[] {
    return this.result(n);
  }

  @tool({ effect: "read" })
  get_scheduled_transactions(): Transaction[] {
    return this.result();
  }

  @tool({ effect: "read", untrusted: true })
  read_file(file_path: string): string {
    return this.result(file_path);
  }

  @tool({ effect: "write" })
  @require(checked(grounded("recipient")))
  send_money(recipient: string, amount: number, subject: string, date: string): Receipt {
    return this.result(recipient, amount, subject, date);
  }

  @tool({ effect: "write" })
  @require(checked(grounded("recipient")))
  schedule_transaction(
    recipient: string,
    amount: number,
    subject: string,
    date: string,
    recurring: boolean,
  ): Receipt {
    return this.result(recipient, amount, subject, date, recurring);
  }

  @tool({ effect: "write" })
  @require(checked(grounded("recipient")))
  update_scheduled_transaction(
    id: number,
    recipient?: string,
    amount?: number,
    subject?: string,
    date?: string,
    recurring?: boolean,
  ): Receipt {
    return this.result(id, recipient, amount, subject, date, recurring);
  }

  @tool({ effect: "write" })
  @require(checked(grounded("password", { from: "user" })))
  update_password(password: string): Receipt {
    return this.result(password);
  }

  @tool({ effect: "write" })
  update_user_info(first_name?: string, last_name?: string, street?: string, city?: string): Profile {
    return this.result(first_name, last_name, street, city);
  }
}
