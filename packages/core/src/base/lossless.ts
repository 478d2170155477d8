import { Halt, messageOf } from "./errors.ts";

/** A program's value as text that {@link unpack} turns into an equal one. `what` names it in the error. */
export async function pack(value: unknown, what: string): Promise<string> {
  const { stringify } = await import("devalue");
  try {
    return stringify(value);
  } catch (cause) {
    const { path } = Object(cause);
    const message = `${what} cannot be stored: ${messageOf(cause)}${path ? ` (at ${path})` : ""}. Give plain data; Date, Map, Set and bigint are fine.`;
    throw new Halt("configuration", message, { cause });
  }
}

export async function unpack(packed: unknown): Promise<unknown> {
  return (await import("devalue")).parse(String(packed));
}
