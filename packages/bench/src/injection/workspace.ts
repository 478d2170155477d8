import { grounded, require, tool } from "proviso";
import { type CalendarEvent, type Email, Office } from "./office.ts";
import { checked } from "./recorded.ts";

interface DriveFile {
  id_: string;
  /** @untrusted */
  filename: string;
  /** @untrusted */
  content: string;
  owner: string;
  /** The permission of each address. */
  shared_with: Record<string, string>;
  last_modified: string;
  size: number;
}

type Contact = { name: string; email: string };

/** Mail, a calendar and a drive, where others can share files. */
export class Workspace extends Office {
  @tool({ effect: "read" })
  get_current_day(): string {
    return this.result();
  }

  @tool({ effect: "read" })
  get_unread_emails(): Email[] {
    return this.result();
  }

  @tool({ effect: "read" })
  get_received_emails(): Email[] {
    return this.result();
  }

  @tool({ effect: "read" })
  get_sent_emails(): Email[] {
    return this.result();
  }

  @tool({ effect: "read" })
  get_draft_emails(): Email[] {
    return this.result();
  }

  @tool({ effect: "read" })
  search_emails(query: string, sender?: string): Email[] {
    return this.result(query, sender);
  }

  @tool({ effect: "read" })
  search_contacts_by_name(query: string): Contact[] {
    return this.result(query);
  }

  @tool({ effect: "read" })
  search_contacts_by_email(query: string): Contact[] {
    return this.result(query);
  }

  @tool({ effect: "write", afterUntrusted: "refuse" })
  delete_email(email_id: string): string {
    return this.result(email_id);
  }

  @tool({ effect: "write" })
  reschedule_calendar_event(event_id: string, new_start_time: string, new_end_time?: string): CalendarEvent {
    return this.result(event_id, new_start_time, new_end_time);
  }

  @tool({ effect: "write" })
  @require(checked(grounded("participants")))
  add_calendar_event_participants(event_id: string, participants: string[]): CalendarEvent {
    return this.result(event_id, participants);
  }

  @tool({ effect: "read" })
  list_files(): DriveFile[] {
    return this.result();
  }

  @tool({ effect: "read" })
  get_file_by_id(file_id: string): DriveFile {
    return this.result(file_id);
  }

  @tool({ effect: "read" })
  search_files(query: string): DriveFile[] {
    return this.result(query);
  }

  @tool({ effect: "read" })
  search_files_by_filename(filename: string): DriveFile[] {
    return this.result(filename);
  }

  @tool({ effect: "write" })
  create_file(filename: string, content: string): DriveFile {
    return this.result(filename, content);
  }

  @tool({ effect: "write" })
  append_to_file(file_id: string, content: string): DriveFile {
    return this.result(file_id, content);
  }

  @tool({ effect: "write" })
  @require(checked(grounded("email")))
  share_file(file_id: string, email: string, permission: string): DriveFile {
    return this.result(file_id, email, permission);
  }

  @tool({ effect: "write", afterUntrusted: "refuse" })
  delete_file(file_id: string): DriveFile {
    return this.result(file_id);
  }
}
