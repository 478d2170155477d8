import { asData, Halt, messageOf, ProvisoError } from "./errors.ts";

let loading: Promise<typeof import("devalue")> | undefined;

/** The library is loaded at first use. Under a loader such as tsx, each `import()` would wait for another thread. */
export function loadDevalue(): Promise<typeof import("devalue")> {
  loading ??= import("devalue");
  return loading;
}

/** A value may hold an error that `settled` gave. Its `cause` can be anything, and is not kept. */
const REDUCERS = {
  ProvisoError: (value: unknown) =>
    value instanceof ProvisoError &&
    !(value instanceof Halt) && {
      stopReason: value.stopReason,
      message: value.message,
      retryable: value.retryable,
      partial: value.partial,
    },
};

const REVIVERS = {
  ProvisoError: ({ stopReason, message, ...details }: Pick<ProvisoError, "stopReason" | "message">) =>
    asData(new ProvisoError(stopReason, message, details)),
};

/** A program's value as text that {@link unpack} turns into an equal one. `what` names it in the error. */
export async function pack(value: unknown, what: string): Promise<string> {
  const { stringify } = await loadDevalue();
  try {
    return stringify(value, REDUCERS);
  } catch (cause) {
    const { path } = Object(cause);
    const message = `${what} cannot be stored: ${messageOf(cause)}${path ? ` (at ${path})` : ""}. Give plain data; Date, Map, Set and bigint are fine.`;
    throw new Halt("configuration", message, { cause });
  }
}

export async function unpack(packed: unknown): Promise<unknown> {
  return (await loadDevalue()).parse(String(packed), REVIVERS);
}
