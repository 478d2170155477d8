import type { Model } from "@proviso/core";

/** A `generate` whose code is loaded at the first request, as the SDK is. Otherwise every import of Proviso would parse it. */
export function lazily(load: () => Promise<Model["generate"]>): Model["generate"] {
  let loaded: ReturnType<typeof load> | undefined;
  return async (request) => {
    loaded ??= load();
    return (await loaded)(request);
  };
}
