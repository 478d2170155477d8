/** Each contender's module under `worker/contenders`. Ratios are to `bare`. */
export const CONTENDERS = {
  bare: "bare",
  proviso: "proviso",
  toolRunner: "tool-runner",
  ai: "peers/ai",
  langchain: "peers/langchain",
};

export type ContenderName = keyof typeof CONTENDERS;

/** Whether a contender is one that the repository does not install. */
export const isPeer = (name: ContenderName) => CONTENDERS[name].startsWith("peers/");

/** A bound on Proviso's figure. */
export type Target = { atMost: number } | { atLeast: number };

/** One row of the report. */
export interface Measure {
  title: string;
  /** The module under `worker/probes` that takes a reading, and the size that it is given. */
  probe: string;
  size: number;
  unit: string;
  /** The default. Readings that do not depend on the machine's load need only one. */
  rounds: number;
  /** Fewer rounds for `ai` and LangChain, where they would take most of a full run's time. */
  peerRounds?: number;
  /** Who can take part. With `bare` among them the figure is a ratio to it, and otherwise the reading itself. */
  contenders: ContenderName[];
  target?: Target;
}

const ALL = Object.keys(CONTENDERS) as ContenderName[];

const turn = (size: number, atMost: number): Measure => ({
  title: `CPU a turn, ${size.toLocaleString("en")} turns`,
  probe: "turn",
  size,
  unit: "µs",
  rounds: 3,
  peerRounds: 1,
  contenders: ALL,
  target: { atMost },
});

/** Every measure, by its key in `--only` and in the JSON. */
export const MEASURES: Record<string, Measure> = {
  turn10: turn(10, 1.25),
  // `turn10` alone would hide what a server pays for each request's tools.
  turn10Request: {
    ...turn(10, 1.4),
    title: "The same, with a service and user for each run",
    probe: "turn-request",
    contenders: ["bare", "proviso"],
  },
  turn100: turn(100, 1),
  turn1000: turn(1000, 1),
  import: {
    title: "Import",
    probe: "start",
    size: 0,
    unit: "ms",
    rounds: 5,
    contenders: ALL,
    target: { atMost: 0.2 },
  },
  // Proviso loads the SDK and the prices at first use, which `import` alone would hide.
  firstRun: {
    title: "Import and a first run",
    probe: "start",
    size: 10,
    unit: "ms",
    rounds: 3,
    contenders: ALL,
    target: { atMost: 1.15 },
  },
  heap: {
    title: "Heap for each of 1,000 live runs",
    probe: "heap",
    size: 1000,
    unit: "KiB",
    rounds: 1,
    contenders: ALL,
    target: { atMost: 1.5 },
  },
  cacheHit: {
    title: "Disk cache hit, 100,000 entries",
    probe: "cache-hit",
    size: 100_000,
    unit: "µs",
    rounds: 3,
    contenders: ["bare", "proviso"],
    target: { atMost: 2 },
  },
  directCall: {
    title: "Direct call with two contracts",
    probe: "direct-call",
    size: 5_000_000,
    unit: "ns",
    rounds: 5,
    contenders: ["bare", "proviso"],
    target: { atMost: 2 },
  },
  // An app has many guarded methods, which `directCall` alone would hide.
  directCallMixed: {
    title: "The same, beside 20 other methods",
    probe: "direct-call-mixed",
    size: 5_000_000,
    unit: "ns",
    rounds: 3,
    contenders: ["bare", "proviso"],
  },
  heapGrowth: {
    title: "Heap growth over 100,000 runs",
    probe: "growth",
    size: 100_000,
    unit: "KiB",
    rounds: 1,
    contenders: ["proviso"],
    // 12 bytes a run, which is less than any object.
    target: { atMost: 1024 },
  },
  eachScaling: {
    title: "each, 10,000 items against 1,000",
    probe: "each",
    size: 10_000,
    unit: "times",
    rounds: 3,
    contenders: ["proviso"],
    // Linear is 10, and noise alone would put half of all readings above that.
    target: { atMost: 11 },
  },
  cacheablePrefix: {
    title: "Cacheable input, 20 turns (simulation)",
    probe: "prefix",
    size: 20,
    unit: "%",
    rounds: 1,
    contenders: ["proviso"],
    target: { atLeast: 85 },
  },
};
