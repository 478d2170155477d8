let loading: Promise<typeof import("./engine.ts")> | undefined;

/**
 * Loads the code of stored conversations. A durable run does so before it starts, so that no import delays a replay.
 */
export function loadConversations(): Promise<typeof import("./engine.ts")> {
  loading ??= import("./engine.ts");
  return loading;
}
