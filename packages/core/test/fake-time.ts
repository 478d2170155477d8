import { vi } from "vitest";

/** Waits for work under fake timers. Time passes only when the work has long had nothing else to do. */
export async function withTimePassing<T>(work: PromiseLike<T>): Promise<T & { waitedMs: number }> {
  let isOver = false;
  const ended = Promise.resolve(work).finally(() => {
    isOver = true;
  });
  let waitedMs = 0;
  for (let tick = 1; !isOver; tick++) {
    await new Promise(setImmediate);
    if (tick % 100 > 0 || vi.getTimerCount() === 0) continue;
    await vi.advanceTimersByTimeAsync(100);
    waitedMs += 100;
  }
  return { ...(await ended), waitedMs };
}
