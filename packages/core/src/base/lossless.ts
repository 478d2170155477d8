import { Halt, messageOf } from "./errors.ts";

let loading: Promise<typeof import("devalue")> | undefined;

/** The library is loaded at first use. Under a loader such as tsx, each `import()` would wait for another thread. */
export function loadDevalue(): Promise<typeof import("devalue")> {
  loading ??= import("devalue");
  return loading;
}

/** A program's value as text that {@link unpack} turns into an equal one. `what` names it in the error. */
export async function pack(value: unknown, what: string): Promise<string> {
  const { stringify } = await loadDevalue();
  try {
    return stringify(value);
  } catch (cause) {
    const { path } = Object(cause);
    const message = `${what} cannot be stored: ${messageOf(cause)}${path ? ` (at ${path})` : ""}. Give plain data; Date, Map, Set and bigint are fine.`;
    throw new Halt("configuration", message, { cause });
  }
}

export async function unpack(packed: unknown): Promise<unknown> {
  return (await loadDevalue()).parse(String(packed));
}
