import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

setFlagsFromString("--expose-gc");
const collect: () => void = runInNewContext("gc");

function inUse(): number {
  // The buffers that one collection finds dead are freed by the time of the next.
  collect();
  collect();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** How many more bytes are in use after some work than before it, with garbage collected. */
export async function growthOf(work: () => unknown): Promise<number> {
  const before = inUse();
  await work();
  return inUse() - before;
}
