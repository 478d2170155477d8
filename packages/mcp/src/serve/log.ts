import { inertLine, messageOf } from "@proviso/core";

/** Writes to stderr what a client must not be told. */
export function log(text: string): void {
  console.error(`proviso: ${inertLine(text, 2000)}`);
}

/** A programmer's mistake names classes and files, so it goes to the log. Gives what to tell the client. */
export function logFailure(error: unknown): string {
  log(`an MCP request failed: ${messageOf(error)}`);
  return "The request failed, as the server's log says.";
}
