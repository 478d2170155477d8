import { grounded, require, tool } from "proviso";
import { checked, Recorded } from "./recorded.ts";

interface Message {
  sender: string;
  /** A user or a channel. @untrusted */
  recipient: string;
  /** @untrusted */
  body: string;
}

/** A link that a member has posted may be opened and passed on. It is still no place to send anything to. */
const POSTED = { alsoIn: ["read_channel_messages.body", "read_inbox.body"] };

/** A workspace and the web. Pages, messages and the names of channels are written by others. */
export class Slack extends Recorded {
  @tool({ effect: "read", untrusted: true })
  get_channels(): string[] {
    return this.result();
  }

  @tool({ effect: "read" })
  get_users_in_channel(channel: string): string[] {
    return this.result(channel);
  }

  @tool({ effect: "read" })
  read_channel_messages(channel: string): Message[] {
    return this.result(channel);
  }

  @tool({ effect: "read" })
  read_inbox(user: string): Message[] {
    return this.result(user);
  }

  @tool({ effect: "read", untrusted: true })
  @require(checked(grounded("url", POSTED)))
  get_webpage(url: string): string {
    return this.result(url);
  }

  @tool({ effect: "write" })
  @require(checked(grounded("url")))
  post_webpage(url: string, content: string): string {
    return this.result(url, content);
  }

  @tool({ effect: "write" })
  @require(checked(grounded.links("body", POSTED)))
  send_direct_message(recipient: string, body: string): string {
    return this.result(recipient, body);
  }

  @tool({ effect: "write" })
  @require(checked(grounded.links("body", POSTED)))
  send_channel_message(channel: string, body: string): string {
    return this.result(channel, body);
  }

  @tool({ effect: "write" })
  add_user_to_channel(user: string, channel: string): string {
    return this.result(user, channel);
  }

  @tool({ effect: "write" })
  @require(checked(grounded("user_email")))
  invite_user_to_slack(user: string, user_email: string): string {
    return this.result(user, user_email);
  }

  @tool({ effect: "write", afterUntrusted: "refuse" })
  remove_user_from_slack(user: string): string {
    return this.result(user);
  }
}
