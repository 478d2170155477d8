// Options that other libraries have, and that a user may try here. Each gets the way that Proviso does the same thing.

/** The names that may be tried, where the advice holds, and the advice. */
type Guess = readonly [names: string, places: string, advice: string];

const CALLS = "each parallel loop route step branch task send retry";
const ANYWHERE = `${CALLS} run plan`;
const CARRY_ON =
  "continueOnError continueOnFailure ignoreErrors ignoreFailures skipErrors skipFailed stopOnError throwOnError " +
  "returnExceptions return_exceptions failFast bail settle settled allSettled onError onFailure catch";
const RETRIES = "retries maxRetries maxAttempts tries retry";
const AT_ONCE = "concurrency maxConcurrency concurrent parallelism batchSize workers";
const PROGRESS = "onProgress progress";

/** The first row that has both the name and the place is the one that applies. */
const GUESSES: readonly Guess[] = [
  [CARRY_ON, "each run plan", "To go on past an item that fails, write each(settled(call))."],
  [CARRY_ON, "parallel", "To go on past a call that fails, write parallel([settled(a), settled(b)])."],
  [
    CARRY_ON,
    CALLS,
    "To get a failure as a value, write settled(call). To try other work, write fallback(call, other).",
  ],
  [RETRIES, "retry", "Write { attempts: 3 }, which counts the first try too."],
  ["limit max times", "retry", "Write { attempts: 3 }, which counts the first try too."],
  [`${RETRIES} attempts`, "each", "To try an item again, write each(retry(call, { attempts: 3 }))."],
  [`${RETRIES} attempts`, ANYWHERE, "To try again after a failure, write retry(call, { attempts: 3 })."],
  ["delay wait minTimeout", "retry", 'Write { backoff: "1s" }, which doubles after each attempt.'],
  [
    "while when if retryIf shouldRetry",
    "retry",
    "Write { on: (error) => boolean }, or list the stop reasons in on.",
  ],
  [`${AT_ONCE} limit`, "each parallel", "To limit how many run at once, write { concurrency: 4 }."],
  [AT_ONCE, ANYWHERE, "To limit how many items run at once, write each(call, { concurrency: 4 })."],
  [PROGRESS, ANYWHERE, "To follow a batch, write each(call, { onProgress })."],
  ["limit max times maxRounds rounds iterations", "loop", "To cap its rounds, write { maxIterations: 4 }."],
  ["limit maxSteps maxIterations", "step", "To cap the model's replies, write { maxTurns: 10 }."],
  [
    "limit maxSteps maxTurns maxIterations",
    "run plan",
    "Write { limits: { maxTurns, maxIterations } }, or { budget: { usd } }.",
  ],
  ["limit", "route", "A route runs once. To cap what it may spend, give the run a budget."],
  [
    "while condition stopWhen",
    "loop",
    "Write { until: (rounds) => boolean }, which gives true when it is done.",
  ],
  ["while until", ANYWHERE, "To repeat work until its value is good, write loop(call, { until })."],
  [
    "default otherwise else fallback",
    "route",
    'Add a route such as "other", and have the chooser give that key for the rest.',
  ],
  [
    "default defaultValue fallback",
    "each",
    "To give an item a value when it fails, write each(fallback(call, () => value)).",
  ],
  [
    "default defaultValue fallback",
    ANYWHERE,
    "To give a value after a failure, write fallback(call, () => value).",
  ],
  ["timeout timeoutMs", "run plan", 'Write { budget: { time: "30s" } }.'],
  ["timeout timeoutMs", "each", 'To limit the time of an item, write each(timeout(call, "30s")).'],
  ["timeout timeoutMs", CALLS, 'To limit its time, write timeout(call, "30s").'],
  ["cache ttl", ANYWHERE, "To keep its answers, write cache(call, { ttl })."],
];

/** How to do what an option that `where` lacks was meant to do, if that can be told from its name. */
export function adviceFor(where: string, option: string): string | undefined {
  return GUESSES.find(
    ([names, places]) => names.split(" ").includes(option) && places.split(" ").includes(where),
  )?.[2];
}
