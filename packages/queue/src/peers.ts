import { peerError } from "@proviso/core";

// Each import is directly inside a `try`, since only then does a bundler go on without a peer that is missing. It may
// put an empty module in the peer's place.

export async function loadBullmq() {
  let cause: unknown;
  try {
    const bullmq = await import("bullmq");
    if (typeof bullmq.Worker === "function") return bullmq;
  } catch (error) {
    cause = error;
  }
  throw missing("bullmq", cause);
}

export async function loadIoredis() {
  let cause: unknown;
  try {
    const ioredis = await import("ioredis");
    if (typeof ioredis.Redis === "function") return ioredis;
  } catch (error) {
    cause = error;
  }
  throw missing("ioredis", cause);
}

function missing(name: string, cause: unknown): Error {
  const advice = `proviso/queue needs the package ${name}, which could not be loaded. Run: npm install bullmq ioredis@5`;
  return peerError(name, cause, advice);
}
