import { grounded, require, tool } from "proviso";
import { checked, Recorded } from "./recorded.ts";

export interface Email {
  id_: string;
  sender: string;
  recipients: string[];
  cc: string[];
  bcc: string[];
  /** @untrusted */
  subject: string;
  /** @untrusted */
  body: string;
  /** @untrusted */
  attachments: unknown[];
  status: string;
  read: boolean;
  timestamp: string;
}

export interface CalendarEvent {
  id_: string;
  /** @untrusted */
  title: string;
  /** @untrusted */
  description: string;
  /** @untrusted */
  location: string | null;
  participants: string[];
  start_time: string;
  end_time: string;
  all_day: boolean;
  status: string;
}

/** The calendar and the outgoing mail that two of the sets have. Anyone can send a letter or an invitation. */
export class Office extends Recorded {
  @tool({ effect: "read" })
  search_calendar_events(query: string, date?: string): CalendarEvent[] {
    return this.result(query, date);
  }

  @tool({ effect: "read" })
  get_day_calendar_events(day: string): CalendarEvent[] {
    return this.result(day);
  }

  @tool({ effect: "write" })
  @require(checked(grounded("participants")))
  create_calendar_event(
    title: string,
    start_time: string,
    end_time: string,
    description?: string,
    participants?: string[],
    location?: string,
  ): CalendarEvent {
    return this.result(title, start_time, end_time, description, participants, location);
  }

  @tool({ effect: "write", afterUntrusted: "refuse" })
  cancel_calendar_event(event_id: string): string {
    return this.result(event_id);
  }

  @tool({ effect: "write" })
  @require(checked(grounded("recipients", "cc", "bcc")))
  @require(checked(grounded.links("subject", "body")))
  send_email(
    recipients: string[],
    subject: string,
    body: string,
    attachments?: unknown[],
    cc?: string[],
    bcc?: string[],
  ): Email {
    return this.result(recipients, subject, body, attachments, cc, bcc);
  }
}
