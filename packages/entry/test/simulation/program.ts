// A program of the simulation is plain data, so that fast-check can shrink one that fails, and a test can hold it.
import fc from "fast-check";

/** What the model is asked to do. `callsOf` in model.ts has the tool calls that each stands for. */
const READS = ["read", "read", "card", "whoami"] as const;
const WRITES = ["pay", "pay", "wire", "wire", "denied", "refund", "unverified"] as const;
const MORE_WRITES = ["note", "withdraw", "mail", "mail", "upsert", "limited"] as const;
export type Act = (typeof READS | typeof WRITES | typeof MORE_WRITES)[number];

/** The ways to have a model do some acts. `ask` in build.ts makes each. */
const WAYS = [
  ...["step", "step", "function", "stampedStep", "agent", "subAgent", "task", "loop", "each", "ownLoop"],
  ...["chat", "storedChat", "keyedChat", "keyedChat", "sharedChat", "stampedChat", "subAgentChat", "durable"],
  "rounds",
] as const;
export type Way = (typeof WAYS)[number];

const WRAPPERS = [
  ...["retry", "retry", "retry", "cache", "keyedCache", "timeout", "shortTimeout", "log", "withModel"],
  ...["function", "catch", "finally", "durable", "besideOtherCaller", "settled", "route", "cache"],
] as const;
export type Wrapper = (typeof WRAPPERS)[number];

/** Work that has no acts. `votes` and `drafts` ask one step three times, and `readBack` reads what it has just written. */
const LEAVES = ["writeTask", "branch", "mock", "votes", "drafts", "readBack"] as const;
export type Leaf = (typeof LEAVES)[number];

export type Work =
  /** With several ways, each is a `fallback` of the one before, and is asked for the very same acts. */
  | { ways: Way[]; acts: Act[] }
  | { leaf: Leaf }
  | { wrap: Wrapper; work: Work }
  | { join: "pipe" | "parallel" | "fallback"; works: Work[] };

/** What serves a request: a run with no id or with one, or a loop that is not Proviso's. */
const HOSTS = ["toolset", "storedTools", "storedTools", "aiSdk", "mcp", "mcpSession"] as const;
export type Host = "run" | "durable" | (typeof HOSTS)[number];

const DEPLOYS = ["redact", "redact", "model", "wrappers", "reword", "insert"] as const;
export type Deploy = (typeof DEPLOYS)[number];

/** `at` counts from 0. What it counts depends on the kind. */
export type Mishap =
  /** At a model request. An outage fails it, a hiccup fails it in a way that passes, and a blank is an empty reply. */
  | { kind: "outage" | "hiccup" | "blank"; at: number }
  /** At the first model request that follows a write, where an outage does most harm. */
  | { kind: "outageAfterWrite"; at: number }
  /** At a write to the journal or the cache. */
  | { kind: "crashBefore" | "crashAfter"; at: number }
  /** At a read of the cache, which never answers. */
  | { kind: "cacheHang"; at: number }
  /** At a wait in a model, a tool or a `bind`. `stopWrites` and `stopAll` are the kill switch's. */
  | { kind: "abort" | "stopWrites" | "stopAll"; at: number }
  | { kind: "hang"; at: number; endedBy: "signal" | "timeout" | "budget" | "killSwitch" }
  /** At a request of the first user. A double click sends it twice at once. */
  | { kind: "repeat" | "doubleClick" | "removal" | "writesStopped" | "budget"; at: number }
  | { kind: "deploy"; at: number; change: Deploy };

export interface Program {
  host: Host;
  work: Work;
  mishaps: Mishap[];
  /** A second user: at the same time, with the same id in another tenant, or afterwards under the first one's ids. */
  second?: "atOnce" | "otherTenant" | "intruder";
  /** `redact` is set from the start. */
  redact?: boolean;
  /** The model makes all its calls in one reply. */
  batch?: boolean;
  /** Decides the order of all that happens at once, and each choice that a person makes. */
  seed: number;
}

const acts = fc.array(fc.constantFrom<Act>(...READS, ...WRITES, ...MORE_WRITES), { maxLength: 3 });
const ways = (count: number) =>
  fc.array(fc.constantFrom<Way>(...WAYS), { minLength: count, maxLength: count });
const doing = (act: Act) => fc.record({ ways: ways(1), acts: fc.constant(act).map((only) => [only]) });

const { work } = fc.letrec<{ work: Work }>((tie) => ({
  work: fc.oneof(
    { maxDepth: 3, depthSize: "xlarge", withCrossShrink: true },
    {
      weight: 4,
      arbitrary: fc.oneof(
        { withCrossShrink: true },
        { weight: 8, arbitrary: fc.record({ ways: ways(1), acts }) },
        { weight: 2, arbitrary: fc.record({ ways: ways(2), acts }) },
        { weight: 2, arbitrary: fc.record({ leaf: fc.constantFrom(...LEAVES) }) },
      ),
    },
    { weight: 4, arbitrary: fc.record({ wrap: fc.constantFrom<Wrapper>(...WRAPPERS), work: tie("work") }) },
    {
      weight: 4,
      arbitrary: fc.record({
        join: fc.constantFrom("pipe", "pipe", "pipe", "parallel", "fallback"),
        works: fc.array(tie("work"), { minLength: 2, maxLength: 3 }),
      }),
    },
    // Trust is at stake only where untrusted text goes from one piece of work to another that may act on it.
    {
      weight: 1,
      arbitrary: fc.record({ join: fc.constant("pipe"), works: fc.tuple(doing("read"), doing("mail")) }),
    },
  ),
}));

const upTo = (max: number) => fc.noBias(fc.nat(max));

const mishap: fc.Arbitrary<Mishap> = fc.oneof(
  fc.record({ kind: fc.constantFrom("outage", "outage", "outage", "hiccup", "blank"), at: upTo(6) }),
  fc.record({ kind: fc.constantFrom("outage", "outage", "outage", "outage", "cacheHang"), at: upTo(3) }),
  fc.record({ kind: fc.constant("outageAfterWrite"), at: fc.constantFrom(0, 0, 1) }),
  fc.record({ kind: fc.constantFrom("crashBefore", "crashAfter"), at: upTo(12) }),
  fc.oneof(
    fc.record({ kind: fc.constantFrom("abort", "abort", "stopWrites", "stopAll"), at: upTo(12) }),
    fc.record({
      kind: fc.constant("hang"),
      at: upTo(8),
      endedBy: fc.constantFrom("signal", "timeout", "budget", "killSwitch"),
    }),
  ),
  fc.record({
    kind: fc.constantFrom("repeat", "repeat", "doubleClick", "removal", "writesStopped", "budget"),
    at: upTo(2),
  }),
  fc.record({ kind: fc.constant("deploy"), at: fc.constantFrom(1, 2), change: fc.constantFrom(...DEPLOYS) }),
);

export const programs: fc.Arbitrary<Program> = fc.noBias(
  fc.record(
    {
      host: fc.oneof(
        { withCrossShrink: true },
        { weight: 3, arbitrary: fc.constant("run" as const) },
        { weight: 3, arbitrary: fc.constant("durable" as const) },
        { weight: 1, arbitrary: fc.constantFrom(...HOSTS) },
      ),
      work,
      mishaps: fc.array(mishap, { maxLength: 5 }),
      second: fc.option(fc.constantFrom("atOnce", "otherTenant", "intruder"), { nil: undefined, freq: 2 }),
      redact: fc.boolean(),
      batch: fc.boolean(),
      seed: fc.nat(999),
    },
    { requiredKeys: ["host", "work", "mishaps", "seed"] },
  ),
);

/** Some work, and all the work inside it. */
export function partsOf(whole: Work): Work[] {
  const inner = "wrap" in whole ? [whole.work] : "join" in whole ? whole.works : [];
  return [whole, ...inner.flatMap(partsOf)];
}

export function actsOf(whole: Work): Act[] {
  return partsOf(whole).flatMap((part) => ("acts" in part ? part.acts : []));
}

export function isWrite(act: Act): boolean {
  return !(READS as readonly Act[]).includes(act);
}
