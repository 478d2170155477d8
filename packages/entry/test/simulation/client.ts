import type { ModelMessage } from "ai";
import { type PendingCall, type RunDetails, runs } from "proviso";
import { Builder, type Session } from "./build.ts";
import type { Deploy, Mishap } from "./program.ts";
import { inThread } from "./scheduler.ts";
import { type Ending, runWork, serve, serveProgram } from "./serve.ts";
import { Request, Server, type User } from "./server.ts";
import type { World } from "./world.ts";

const MOST_REQUESTS = 40;

/** The server that takes requests now. Another takes its place after a crash or a deploy. */
export class Deployment {
  #server: Server;

  constructor(private readonly world: World) {
    this.#server = new Server(world, []);
  }

  get server(): Server {
    if (this.#server.isDead) this.#server = new Server(this.world, this.#server.deploys);
    return this.#server;
  }

  deploy(change: Deploy): void {
    this.#server = new Server(this.world, [...this.#server.deploys, change]);
  }
}

/**
 * A user who sends a request until it is done, with the operator who looks after their stored work. Between requests
 * the operator approves calls, settles those in doubt by the ledger, and rules on conflicts.
 */
export class Client {
  /** The refs of the stored calls that the operator has approved, and that have not been removed or rewound since. */
  readonly approved = new Set<string>();
  /** Each approval that has been sent. A browser or a queue may send any of them again. */
  readonly #sent: { id: string; call: string }[] = [];
  readonly #page: { messages?: ModelMessage[] } = {};
  #requests = 0;

  constructor(
    private readonly world: World,
    private readonly deployment: Deployment,
    private readonly user: User,
    private readonly session: Session,
    private readonly mishaps: readonly Mishap[],
  ) {}

  /** Gives how the last request ended. */
  async run(): Promise<Ending> {
    for (let round = 0, wasStruck = false; ; round++) {
      const { ending, isStruck } = await this.#round(this.mishaps.filter(({ at }) => at === round));
      if (ending.stopReason === "hung" || round === MOST_REQUESTS) return ending;
      const hasActed = await this.#lookAfter();
      const hasMoreToCome = this.mishaps.some(({ at }) => at > round);
      // A journal gives a failure again if its process died before the run had ended with it.
      const isWorthAgain = isStruck || wasStruck || hasActed || ending.stopReason === "answered";
      wasStruck = isStruck;
      if (!hasMoreToCome && (ending.stopReason === "done" || !isWorthAgain)) return ending;
    }
  }

  /** Sends the program's request, with the mishaps that are due at it. */
  async #round(due: readonly Mishap[]): Promise<{ ending: Ending; isStruck: boolean }> {
    const { world, deployment } = this;
    const has = (kind: Mishap["kind"]) => due.some((mishap) => mishap.kind === kind);
    for (const mishap of due) {
      world.seen.add(mishap.kind);
      if (mishap.kind === "deploy") deployment.deploy(mishap.change);
    }
    if (has("removal")) await this.#remove();
    const { server } = deployment;
    if (has("writesStopped")) server.killSwitch.stopWrites();
    const budget = has("budget") ? { toolCalls: world.program.seed % 4 } : undefined;
    const requests = (has("doubleClick") ? [0, 1] : [0]).map(() => this.#newRequest());
    const endings = await Promise.all(
      requests.map((request) =>
        serve(request, () => serveProgram(request, this.session, this.#page, budget)),
      ),
    );
    // The other user's mishap may have thrown the switch, or ended the process.
    const isSwitched = server.killSwitch.state !== "off" || endings.some(isStoppedBySwitch);
    server.killSwitch.reset();
    for (const ending of endings) this.#judge(ending, server);
    const isStruck = requests.some(({ state }) => state.isStruck) || server.isDead || isSwitched;
    return { ending: endings[0] as Ending, isStruck: isStruck || !!budget || endings.length > 1 };
  }

  /** No mishap but a changed program is a reason for a conflict. */
  #judge({ stopReason, message }: Ending, { deploys }: Server): void {
    const isChanged =
      deploys.some((change) => ["reword", "insert", "redact"].includes(change)) ||
      // A run that is done, and has no operations, has nothing to show that another plan does the same.
      (deploys.length > 0 && !!message?.includes("another program. It has made no write"));
    if (["configuration", "journal_error"].includes(stopReason) && !isChanged && !this.world.hasDiverged)
      this.world.breach("Same", `A request stopped with ${stopReason}: ${message}`);
  }

  #newRequest(): Request {
    return new Request(this.deployment.server, this.user, this.#requests++);
  }

  /** Does something with `runs()`. Gives nothing if it is refused, or its process dies. */
  #manage<T>(work: (stored: ReturnType<typeof runs>) => Promise<T>): Promise<T | undefined> {
    const { server } = this.deployment;
    const doing = inThread(new Request(server, this.user, -1), () => work(runs(server.journal)));
    return Promise.race([doing.catch(() => undefined), server.death.then(() => undefined)]);
  }

  async #remove(): Promise<void> {
    for (const id of this.session.ids)
      do await this.#manage((stored) => stored.remove(id));
      while (await this.#manage((stored) => stored.show(id)));
    this.session.generation++;
    this.approved.clear();
    this.#page.messages = undefined;
  }

  /** Gives whether there was anything to do. */
  async #lookAfter(): Promise<boolean> {
    const { server } = this.deployment;
    let hasActed = false;
    for (const { id, call } of this.#sent) await this.#manage((stored) => stored.approve(id, call));
    for (const id of this.session.ids) {
      const details = await this.#manage((stored) => stored.show(id));
      if (!details) continue;
      const { kind, status, pending, conflict } = details;
      for (const call of pending)
        await (call.inDoubt || (!kind && status === "in_doubt")
          ? this.#settle(id, call)
          : this.#decide(details, call));
      if (conflict && pending.length === 0) await this.#ruleOn(id, conflict.canAccept);
      // A durable run goes on with its conversations itself.
      const isBehind = pending.length > 0 || status === "ready";
      if (kind === "conversation" && isBehind && this.world.program.host === "run")
        await this.#inChat(id, (chat) => chat.resume());
      hasActed ||= isBehind || !!conflict;
    }
    return hasActed || server.isDead;
  }

  async #inChat(id: string, call: (chat: ReturnType<Builder["chat"]>) => Parameters<typeof runWork>[1]) {
    const request = this.#newRequest();
    const builder = new Builder(request, this.session);
    builder.build(this.world.program.work, { path: "0", isDurable: false });
    await serve(request, () => runWork(request, call(builder.chat(id))));
    request.server.killSwitch.reset();
  }

  async #decide({ id, kind }: RunDetails, call: PendingCall): Promise<void> {
    const { world, user } = this;
    const ref = refOf(call);
    const isAskedAgain =
      this.#sent.some((sent) => sent.id === id && sent.call === call.id) && this.approved.has(ref);
    // After a rewind, a person is asked whether a write repeats one that was made.
    if (world.isMade(user.name, ref) || !(isAskedAgain || world.approves({ ref }))) {
      world.hasDiverged ||= !ref.includes("denied");
      return void (await this.#manage((stored) => stored.deny(id, call.id)));
    }
    this.approved.add(ref);
    this.#sent.push({ id, call: call.id });
    if (kind && world.program.host === "run" && world.scheduler.random() < 0.5)
      await this.#inChat(id, (chat) => chat.approve(call.id));
    else await this.#manage((stored) => stored.approve(id, call.id));
  }

  async #settle(id: string, call: PendingCall): Promise<void> {
    const { world, user } = this;
    const ref = refOf(call);
    const [path, scope] = [ref.split(" ")[0], ref.split(" ").at(-1)];
    const isInside = (made: string) => made.startsWith(`${path} `) && made.endsWith(` ${scope}`);
    // A sub-agent that was cut off in a conversation is settled as a whole.
    const tookEffect =
      call.name === "delegate"
        ? world.ledger.some((entry) => entry.user === user.name && isInside(entry.ref))
        : world.ledger.some((entry) => entry.user === user.name && entry.ref.split(" #")[0] === ref);
    world.hasDiverged ||= call.name === "delegate" && tookEffect;
    // The ledger cannot tell a call from an equal one that a `fallback` made before it, and `maxCalls` counts both.
    if (call.name === "limited" && tookEffect)
      world.limitedStarts.set(user.name, (world.limitedStarts.get(user.name) ?? 0) + 1);
    world.seen.add("settled");
    await this.#manage((stored) => stored.settle(id, call.id, { tookEffect, result: "Done." }));
  }

  async #ruleOn(id: string, canAccept: boolean): Promise<void> {
    const how = canAccept && this.world.scheduler.random() < 0.7 ? "accept" : "rewind";
    this.world.seen.add(how);
    this.approved.clear();
    await this.#manage((stored) => stored[how](id));
  }
}

/** A task's label is its ref. */
function refOf({ name, arguments: args }: PendingCall): string {
  return Object(args).ref ?? name;
}

function isStoppedBySwitch({ message = "" }: Ending): boolean {
  return /kill switch|operator has stopped/.test(message);
}
