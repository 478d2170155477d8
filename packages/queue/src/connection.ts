import { setMaxListeners } from "node:events";
import { MAX_TIMER_MS, messageOf, milliseconds, misconfigured, ProvisoError } from "@proviso/core";
import type { Redis } from "ioredis";
import type { RedisAddress, RedisOptions } from "./options.ts";
import { loadIoredis } from "./peers.ts";

type Argument = string | number;
type Script = (keyCount: number, ...rest: Argument[]) => Promise<unknown>;

/**
 * One connection, made at first use and again whenever it drops. A command that had no answer is then sent again, so
 * each must be harmless to repeat.
 */
export class Connection {
  readonly namespace: string;
  readonly #timeoutMs: number;
  readonly #closing = new AbortController();
  readonly #scripts = new Map<string, Script>();
  #opening: Promise<Redis> | undefined;
  /** Why Redis cannot be reached, until it can. */
  #fault: unknown;

  constructor(
    private readonly address: RedisAddress,
    private readonly options: RedisOptions,
  ) {
    this.namespace = options.namespace ?? "proviso";
    this.#timeoutMs = Math.min(milliseconds(options.timeout ?? "30s"), MAX_TIMER_MS);
    setMaxListeners(0, this.closed);
  }

  get closed(): AbortSignal {
    return this.#closing.signal;
  }

  get isDown(): boolean {
    return this.#fault !== undefined;
  }

  /** Another connection to the same server. */
  twin(): Connection {
    return new Connection(this.address, this.options);
  }

  key(...parts: string[]): string {
    return [this.namespace, ...parts].join(":");
  }

  /** Connects now, and fails at the first refusal: at start-up, a wrong address is likelier than an outage. */
  async open(): Promise<Redis> {
    const redis = await this.#client();
    const refused = new Promise<never>((_, reject) => redis.once("error", reject));
    await this.send(() => Promise.race([redis.ping(), refused]));
    return redis;
  }

  /** Does something with Redis, within the timeout. */
  async send<T>(command: (redis: Redis) => Promise<T>): Promise<T> {
    this.closed.throwIfAborted();
    const redis = await this.#client();
    this.closed.throwIfAborted();
    let stopWaiting = () => {};
    try {
      return await new Promise<T>((resolve, reject) => {
        const fail = (why: string, cause?: unknown) =>
          reject(new ProvisoError("journal_error", `Redis at ${placeOf(redis)} ${why}`, { cause }));
        const socket = redis.status === "ready" ? redis.stream : undefined;
        const heard = socket?.bytesRead;
        const timer = setTimeout(() => {
          // A host that vanishes sends no reset, and TCP would take many minutes to give up on it.
          if (socket?.bytesRead === heard) socket?.destroy();
          const why = this.isDown ? `: ${messageOf(this.#fault)}` : ".";
          fail(`did not answer within ${this.#timeoutMs} ms${why}`);
        }, this.#timeoutMs);
        const onClose = () => reject(this.closed.reason);
        this.closed.addEventListener("abort", onClose);
        stopWaiting = () => {
          clearTimeout(timer);
          this.closed.removeEventListener("abort", onClose);
        };
        // Only the text is kept: ioredis hangs the command on its errors, and that of AUTH has the password.
        command(redis).then(resolve, (error) => fail(`failed: ${messageOf(error)}`));
      });
    } finally {
      stopWaiting();
    }
  }

  /** Runs a Lua script, which Redis does atomically. */
  script<T>(lua: string, keys: readonly string[], args: readonly Argument[] = []): Promise<T> {
    return this.send((redis) => {
      let script = this.#scripts.get(lua);
      if (!script) {
        const name = `proviso${this.#scripts.size}`;
        redis.defineCommand(name, { lua });
        script = (Reflect.get(redis, name) as Script).bind(redis);
        this.#scripts.set(lua, script);
      }
      return script(keys.length, ...keys, ...args) as Promise<T>;
    });
  }

  /** Whatever still waits for Redis is rejected. */
  async close(): Promise<void> {
    this.#closing.abort(misconfigured("This connection to Redis has been closed."));
    await this.#opening?.then(
      (redis) => redis.disconnect(),
      () => {},
    );
  }

  #client(): Promise<Redis> {
    this.#opening ??= loadIoredis().then(({ Redis }) => {
      const retryStrategy = (attempt: number) => Math.min(attempt * 100, 1000);
      const needed = { maxRetriesPerRequest: null, enableOfflineQueue: true, lazyConnect: false };
      const redis =
        typeof this.address === "string"
          ? new Redis(this.address, { retryStrategy, ...needed })
          : new Redis({ retryStrategy, ...this.address, ...needed });
      // Each pipeline's queue and worker listens to it.
      redis.setMaxListeners(0);
      redis.on("error", (error) => {
        this.#fault = error;
      });
      redis.on("ready", () => {
        this.#fault = undefined;
      });
      return redis;
    });
    return this.#opening;
  }
}

function placeOf({ options: { path, sentinels, name, host, port } }: Redis): string {
  return path ?? (sentinels ? `the Sentinel group ${name}` : `${host}:${port}`);
}
