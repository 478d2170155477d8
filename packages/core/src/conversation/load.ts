let loading: Promise<typeof import("./engine.ts")> | undefined;

/** The code of stored conversations. A durable run loads it before it starts, since a replay must not wait for a file. */
export function loadConversations(): Promise<typeof import("./engine.ts")> {
  loading ??= import("./engine.ts");
  return loading;
}
