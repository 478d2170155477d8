import { peerError } from "@proviso/core";

async function load<Module>(name: string, member: keyof Module, importing: () => Promise<Module>) {
  let cause: unknown;
  try {
    // A bundler may put an empty module in the place of an optional peer that is missing.
    const module = await importing();
    if (typeof module[member] === "function") return module;
  } catch (error) {
    cause = error;
  }
  throw peerError(
    name,
    cause,
    `proviso/queue needs the package ${name}, which could not be loaded. Run: npm install bullmq ioredis@5`,
  );
}

export const loadBullmq = () => load("bullmq", "Worker", () => import("bullmq"));

export const loadIoredis = () => load("ioredis", "Redis", () => import("ioredis"));
