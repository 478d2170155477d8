import { after, inertLine, messageOf } from "@proviso/core";

/** The error of a server that does not speak the revision that it was offered. */
export const UNSUPPORTED_REVISION = -32022;

/** Fails if the work takes longer than `ms`. The work itself goes on. */
export function within<T>(ms: number, work: () => Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const cancel = after(ms, () => reject(new Error("it timed out")));
    work().then(resolve, reject).finally(cancel);
  });
}

/** The HTTP status that an error of the SDK reports. Its 1.x keeps it in `code`. */
export function statusOf(error: unknown): number | undefined {
  const { name, status, code, message } = Object(error);
  if (name === "UnauthorizedError" || Object(error).constructor?.name === "UnauthorizedError") return 401;
  const found = /^Streamable HTTP error/.test(message) ? code : status;
  return typeof found === "number" && found >= 100 ? found : undefined;
}

export function reasonOf(error: unknown): string {
  const status = statusOf(error);
  // Fetch keeps what went wrong in its error's cause, and the SDK may wrap that error in turn.
  let root = error;
  for (let depth = 0; depth < 3 && Object(root).cause; depth++) root = Object(root).cause;
  const body = Object(Object(error).data).text;
  const message = messageOf(root);
  const words =
    status && typeof body === "string" && !message.includes(body) ? `${message}: ${body}` : message;
  return (status ? `HTTP ${status}, ` : "") + inertLine(words, 2000);
}
