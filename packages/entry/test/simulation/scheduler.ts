import { AsyncLocalStorage } from "node:async_hooks";
import { setTimeout as realSleep, setImmediate as tick } from "node:timers/promises";

/** Work that the scheduler controls, such as one request. */
export interface Thread {
  scheduler: Scheduler;
  /** Its process has died, so nothing that it waits for will come. */
  readonly isDead: boolean;
}

const threads = new AsyncLocalStorage<Thread | undefined>();

export function currentThread(): Thread | undefined {
  return threads.getStore();
}

export function inThread<T>(thread: Thread | undefined, work: () => T): T {
  return threads.run(thread, work);
}

/** Counts what the process will go on with by itself: a `setImmediate`, or an `import()` that a loader's thread has. */
function unfinished(): number {
  return process.getActiveResourcesInfo().filter((kind) => kind === "Immediate" || kind === "MessagePort")
    .length;
}

/** A timer on the simulated clock, with the methods of Node's that libraries call. */
class Timer {
  isRef = true;

  constructor(
    readonly thread: Thread,
    readonly action: () => void,
    public due: number,
    readonly every: number | undefined,
  ) {}

  unref(): this {
    this.isRef = false;
    return this;
  }
}

/**
 * Decides from a seed the order of all that a simulation waits for. It lets one wait end at a time, and then lets the
 * process go as far as it can. Timers run on its own clock, so a wait of minutes takes no time.
 */
export class Scheduler {
  now = 0;
  readonly timers = new Set<Timer>();
  readonly #waiting: { thread: Thread; resume(): void }[] = [];
  readonly #realWork = new Set<Promise<unknown>>();
  readonly #atStart = unfinished();
  #state: number;

  /** @param patienceMs How long the process must really be still before the clock jumps, if modules may be loading. */
  constructor(
    seed: number,
    private readonly patienceMs: number,
  ) {
    this.#state = Math.imul(seed + 1, 0x9e3779b1);
  }

  random(): number {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) | 0;
    return (this.#state >>> 8) / 2 ** 24;
  }

  /** Waits until the scheduler chooses this thread. */
  turn(): Promise<void> {
    return new Promise((resume) => this.#waiting.push({ thread: currentThread() as Thread, resume }));
  }

  /** Does something real, such as a query, in a turn. No other turn comes, and no time passes, until it has ended. */
  async real<T>(work: () => Promise<T>): Promise<T> {
    await this.turn();
    const pending = inThread(undefined, work);
    this.#realWork.add(pending);
    return pending.finally(() => this.#realWork.delete(pending));
  }

  /** Waits until none of some threads has a turn to take. */
  async drained(isOneOfThem: (thread: Thread) => boolean): Promise<void> {
    do await this.turn();
    while (this.#waiting.some(({ thread }) => isOneOfThem(thread)));
  }

  /** Runs `main`, and all the threads that it starts, until it ends. */
  async run<T>(main: () => Promise<T>): Promise<T> {
    let isOver = false;
    const result = inThread({ scheduler: this, isDead: false }, main).finally(() => {
      isOver = true;
    });
    result.catch(() => {});
    for (let stillMs = 0; ; ) {
      await this.#stillness();
      if (isOver) return result;
      const timer = this.#nextTimer();
      if (timer && timer.due <= this.now) this.#fire(timer);
      else if (this.#waiting.length > 0) this.#giveTurn();
      else if (stillMs++ < this.patienceMs && !(timer && timer.due - this.now < 100)) {
        await realSleep(1);
        continue;
      } else if (timer) this.#fire(timer);
      else throw new Error("The simulation waits for something that will never come.");
      stillMs = 0;
    }
  }

  async #stillness(): Promise<void> {
    do await (this.#realWork.size > 0 ? Promise.allSettled(this.#realWork).then(() => tick()) : tick());
    while (this.#realWork.size > 0 || unfinished() > this.#atStart);
  }

  #giveTurn(): void {
    const [next] = this.#waiting.splice(Math.floor(this.random() * this.#waiting.length), 1);
    this.now++;
    if (!next?.thread.isDead) next?.resume();
  }

  #nextTimer(): Timer | undefined {
    let next: Timer | undefined;
    for (const timer of this.timers) {
      if (timer.thread.isDead) this.timers.delete(timer);
      else if (!next || timer.due < next.due) next = timer;
    }
    return next;
  }

  #fire(timer: Timer): void {
    this.now = Math.max(this.now, timer.due);
    if (timer.every === undefined) this.timers.delete(timer);
    else timer.due = this.now + timer.every;
    timer.action();
  }
}

/** Gives threads their scheduler's timers, clock and random numbers. All other code keeps the real ones. */
function simulateGlobals(): void {
  for (const name of ["setTimeout", "setInterval"] as const) {
    const real = globalThis[name];
    const simulated = (action: (...args: unknown[]) => void, ms = 0, ...args: unknown[]) => {
      const thread = currentThread();
      if (!thread) return real(action, ms, ...args);
      const { scheduler } = thread;
      const fire = () => inThread(thread, () => action(...args));
      const timer = new Timer(thread, fire, scheduler.now + ms, name === "setInterval" ? ms : undefined);
      scheduler.timers.add(timer);
      return timer;
    };
    Object.assign(globalThis, { [name]: simulated });
  }
  for (const name of ["clearTimeout", "clearInterval"] as const) {
    const real = globalThis[name];
    const simulated = (timer: Timer | NodeJS.Timeout) =>
      timer instanceof Timer ? timer.thread.scheduler.timers.delete(timer) : real(timer);
    Object.assign(globalThis, { [name]: simulated });
  }
  const [now, random] = [performance.now.bind(performance), Math.random];
  performance.now = () => currentThread()?.scheduler.now ?? now();
  Math.random = () => currentThread()?.scheduler.random() ?? random();
}

simulateGlobals();
