import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, onTestFinished, test, vi } from "vitest";
import { sessions } from "./session.ts";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

test.each([
  ["a server frees", false],
  ["a build keeps", true],
])("%s its parsed files once it lies idle", async (_, isBuild) => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const session = sessions({ isBuild });
  session().parsed.set("a.ts", { hash: "1", source: undefined });
  vi.runAllTimers();
  await setImmediate();
  collectGarbage();
  expect(session().parsed.has("a.ts")).toBe(isBuild);
});
