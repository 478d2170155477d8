import { configure, type JournalStore, killSwitch, type Store, type Toolset } from "proviso";
import type { Deploy } from "./program.ts";
import { currentThread, inThread, type Scheduler, type Thread } from "./scheduler.ts";
import { deskOf } from "./tools.ts";
import { PLANTED, REDACT, type World } from "./world.ts";

export type User = { id: string; tenant: string; name: string };

/** Leases are kept in real time, which must not run out on a busy machine. A crash gives them up at once. */
const LEASE_MS = 600_000;

export const never = () => new Promise<never>(() => {});

let processes = 0;

/** One process of the application. When it dies, all that it was waiting for is dropped. */
export class Server {
  isDead = false;
  readonly pid = ++processes;
  readonly killSwitch = killSwitch();
  readonly tools: Toolset;
  readonly journal: JournalStore;
  readonly cache: Store;
  readonly redacts: boolean;
  /** Resolves when the process has died, and its leases are free. */
  readonly death: Promise<void>;
  readonly #leases = new Map<string, string>();
  #die = () => {};

  constructor(
    readonly world: World,
    readonly deploys: readonly Deploy[],
  ) {
    const { scheduler, stores, program, prefix } = world;
    const { journal, cache } = stores;
    this.redacts = !!program.redact || deploys.includes("redact");
    this.death = new Promise((resolve) => {
      this.#die = resolve;
    });
    this.journal = {
      acquire: (id, owner) =>
        scheduler.real(async () => {
          this.#leases.set(owner, id);
          return journal.acquire(id, owner, LEASE_MS);
        }),
      release: (id, owner) =>
        scheduler.real(() => journal.release(id, owner).then(() => void this.#leases.delete(owner))),
      read: (id) => scheduler.real(() => journal.read(id)),
      readFrom: (id, start) => scheduler.real(() => journal.readFrom?.(id, start) as Promise<string[]>),
      isHeld: (id) => scheduler.real(() => journal.isHeld?.(id) as Promise<boolean>),
      list: () => scheduler.real(() => journal.list()),
      append: (id, owner, at, lines) => this.#write(lines, () => journal.append(id, owner, at, lines)),
      remove: (id) => scheduler.real(() => journal.remove(id)),
    };
    this.cache = {
      get: (key) =>
        world.due("cacheHang").length > 0 ? never() : scheduler.real(() => cache.get(prefix + key)),
      set: (key, value, ttlMs) => this.#write(value, () => cache.set(prefix + key, value, ttlMs)),
    };
    this.tools = deskOf(this);
    // Loops that are not Proviso's have no other way to be given `redact`.
    configure({ redact: this.redacts ? REDACT : undefined });
  }

  async #write<T>(data: unknown, write: () => Promise<T>): Promise<T> {
    const { world } = this;
    if (world.program.redact && JSON.stringify(data).includes(PLANTED.token))
      world.breach("Hidden", "A bound token that redact matches was stored.");
    const written = await world.scheduler.real(async () => {
      const [crash] = world.due("crashBefore", "crashAfter");
      const result = crash?.kind === "crashBefore" ? undefined : await write();
      if (crash) await this.#crash();
      return result as T;
    });
    return this.isDead ? never() : written;
  }

  async #crash(): Promise<void> {
    this.isDead = true;
    for (const [owner, id] of this.#leases) await this.world.stores.journal.release(id, owner);
    this.#die();
  }
}

class RequestState {
  readonly controller = new AbortController();
  /** A mishap has met it, so it may fail. */
  isStruck = false;
  /** Something that it waited for never answered, and so is still waiting. */
  hasHung = false;
  hasEnded = false;
  /** Its plan is being made, which calls `bind` too. No mishap comes there. */
  isPlanning = false;
  /** It has worked for two callers, and its trace rightly has the results of both. */
  hasTwoCallers = false;
  modelRequests = 0;
  toolCalls = 0;
}

/** One request of one user, as it is served. */
export class Request implements Thread {
  readonly scheduler: Scheduler;
  readonly world: World;

  /** @param number Counts the user's requests. */
  constructor(
    readonly server: Server,
    readonly user: User,
    readonly number: number,
    readonly state = new RequestState(),
  ) {
    this.world = server.world;
    this.scheduler = server.world.scheduler;
  }

  static current(): Request {
    return currentThread() as Request;
  }

  get isDead(): boolean {
    return this.server.isDead;
  }

  /** The part of this request that is done for another caller. */
  forOtherCaller(user: User): Request {
    this.state.hasTwoCallers = true;
    return new Request(this.server, user, this.number, this.state);
  }

  /** A wait in a model, a tool or a `bind`, at which a mishap may come. */
  async wait({ mayHang = true } = {}): Promise<void> {
    const { killSwitch: emergency } = this.server;
    await this.scheduler.turn();
    if (this.state.isPlanning) return;
    for (const mishap of this.world.due("abort", "stopWrites", "stopAll", "hang")) {
      this.state.isStruck = true;
      if (mishap.kind === "abort") this.state.controller.abort();
      // The switch ends other requests too, whose timers must not pass for this one's.
      else if (mishap.kind === "stopAll")
        inThread({ scheduler: this.scheduler, isDead: false }, () => emergency.stopAll());
      else if (mishap.kind === "stopWrites" && emergency.state === "off") emergency.stopWrites();
      else if (mishap.kind === "hang" && mayHang) {
        this.state.hasHung = true;
        this.world.hangs++;
        // Only a run has a timeout and a budget, and only a run is ended by its kill switch.
        const isRun = ["run", "durable"].includes(this.world.program.host);
        if (mishap.endedBy === "signal" || !isRun)
          setTimeout(() => this.state.controller.abort(), 1000).unref();
        else if (mishap.endedBy === "killSwitch") setTimeout(() => emergency.stopAll(), 1000).unref();
        return never();
      }
    }
  }

  /** Judges text that the user's model, trace or result has been given. */
  inspect(where: "model request" | "trace" | "log" | "result", text: string): void {
    const { world, user } = this;
    const stranger = text.match(/<(?:ann|bob)>/g)?.find((name) => name !== `<${user.name}>`);
    const isShared = this.state.hasTwoCallers && ["trace", "log"].includes(where);
    if (stranger && !isShared) world.breach("Apart", `${user.name}'s ${where} has ${stranger}.`);
    if (text.includes(PLANTED.passwordHash)) world.breach("Hidden", `A ${where} has the password hash.`);
    if (where === "result") return;
    if (text.includes(PLANTED.token)) world.breach("Hidden", `A ${where} has the bound token.`);
    if (this.server.redacts && text.includes(PLANTED.card))
      world.breach("Hidden", `A ${where} has the card.`);
  }
}

/** What the application binds for a caller. It takes a wait, as a look-up in a database would. */
export async function bindFor(caller: unknown) {
  await Request.current().wait();
  return boundFor(caller as User);
}

export function boundFor({ name }: User) {
  return { account: name, token: PLANTED.token };
}
