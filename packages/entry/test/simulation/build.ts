import {
  agent,
  branch,
  cache,
  conversation,
  each,
  fallback,
  log,
  loop,
  mock,
  parallel,
  pipe,
  type Work as Runnable,
  resolve,
  retry,
  route,
  run,
  settled,
  step,
  task,
  timeout,
  tool,
  withModel,
} from "proviso";
import { modelNamed, promptFor } from "./model.ts";
import { ownLoop } from "./other-loops.ts";
import { type Act, actsOf, isWrite, type Leaf, type Way, type Work, type Wrapper } from "./program.ts";
import { inThread } from "./scheduler.ts";
import { bindFor, Request, type User } from "./server.ts";

/** What a user's requests share. */
export interface Session {
  /** Starts each id that they store work under. */
  idPrefix: string;
  /** Rises when their stored work is removed, after which the same errand is a new one. */
  generation: number;
  /** The ids that their requests have used. */
  ids: Set<string>;
  /** Who else a run may work for. */
  other: User;
}

/** Where a piece of work is in its program. */
interface Place {
  path: string;
  isDurable: boolean;
}

class Clerk {
  constructor(private readonly errands: ReadonlyMap<string, (input: unknown) => PromiseLike<unknown>>) {}

  /** Have an errand done by someone else. */
  @tool
  @agent
  async delegate(ref: string, memo: string): Promise<string> {
    return String(await this.errands.get(ref.split(" ")[0] as string)?.(memo));
  }
}

/** Builds the work of one request from a program, through the public API. */
export class Builder {
  /** A call that needs approval has no store to wait in, so the run needs an `approve` callback. */
  needsApprover = false;
  /** A `timeout` is so short that it may pass. */
  mayTimeOut = false;
  readonly #errands = new Map<string, (input: unknown) => PromiseLike<unknown>>();
  readonly #clerk = new Clerk(this.#errands);
  #stamps = 0;

  constructor(
    private readonly request: Request,
    private readonly session: Session,
  ) {}

  id(name: string): string {
    const id = this.session.idPrefix + name;
    this.session.ids.add(id);
    return id;
  }

  chat(id: string) {
    return conversation({ id, tools: [this.request.server.tools, this.#clerk], bind: bindFor });
  }

  build(work: Work, place: Place): Runnable<unknown> {
    const { deploys } = this.request.server;
    const built = this.#build(work, place);
    if ("wrap" in work || "join" in work) return built;
    const { path } = place;
    const choice = (path.length + Number(path.at(-1)) + this.request.world.program.seed) % 4;
    if (deploys.includes("insert") && choice < 2) {
      // It is in a function, where no plan shows that the old step has only moved.
      const first = step(promptFor(`new${path}`, "any", []), { tools: [this.request.server.tools] });
      return (input) => resolve(first, { input }).then(() => resolve(built, { input }));
    }
    const added = (["timeout", "cache", "retry"] as const)[choice];
    return deploys.includes("wrappers") && added ? this.#wrap(added, built, work, place) : built;
  }

  #build(work: Work, place: Place): Runnable<unknown> {
    const { world } = this.request;
    const inside = (at: number, isDurable = place.isDurable) => ({ path: `${place.path}.${at}`, isDurable });
    if ("leaf" in work) return this.#leaf(work.leaf, place);
    if ("wrap" in work) {
      const inner = this.build(work.work, inside(0, place.isDurable || work.wrap === "durable"));
      return this.#wrap(work.wrap, inner, work.work, place);
    }
    const works =
      "ways" in work
        ? work.ways.map((way, at) => this.#ask(way, work.acts, place, work.ways.length > 1 ? at : undefined))
        : work.works.map((each, at) => this.build(each, inside(at)));
    const [first, ...rest] = works as [Runnable<unknown>, ...Runnable<unknown>[]];
    if (rest.length === 0) return first;
    if ("join" in work && work.join === "parallel") return parallel(works, { concurrency: 2 });
    if ("join" in work && work.join === "pipe") return pipe(first, ...(rest as []));
    const diverge = (input: unknown) => Object.assign(world, { hasDiverged: true }) && input;
    const [second, ...others] = rest.map((each) => pipe(diverge, each));
    return fallback(first, second as Runnable<unknown>, ...others);
  }

  /** An errand that is stored is the same one in each request. Any other is asked anew, and its writes are new ones. */
  #scope(isStored: boolean): string {
    return isStored ? `g${this.session.generation}` : `r${this.request.number}`;
  }

  #leaf(leaf: Leaf, { path, isDurable }: Place): Runnable<unknown> {
    if (leaf === "branch") return branch(promptFor(path, "any", []));
    if (leaf === "mock") return mock(step("Never asked."), "Mocked.");
    const draw = step(promptFor(path, "any", ["draw"]));
    const countUnlike = (answers: unknown[]) => new Set(answers).size;
    if (leaf === "votes") return pipe(parallel([draw, draw, draw]), countUnlike);
    if (leaf === "drafts") {
      const round = pipe(() => "A brief.", draw);
      return pipe(
        loop(round, { until: (rounds) => countUnlike(rounds) === 3, maxIterations: 3 }),
        countUnlike,
      );
    }
    const ref = `${path} task @${this.#scope(isDurable)}`;
    async function save() {
      const request = Request.current();
      await request.wait();
      request.world.enter({ user: request.user.name, ref });
      await request.wait();
      return "Done.";
    }
    const write = task(ref, save, { effect: "write", key: ref });
    if (leaf === "writeTask") return write;
    const { world, server } = this.request;
    const check = (answer: string) => {
      if (answer.includes("The ledger has") && !answer.includes(ref))
        world.breach("Same", `A step that follows the write ${ref} did not see it.`);
      return "Seen.";
    };
    return pipe(write, step(promptFor(path, "any", ["ledger"]), { tools: [server.tools] }), check);
  }

  /** @param choice Its place among the ways of a `fallback`, if it is one of several. */
  #ask(way: Way, acts: Act[], { path, isDurable }: Place, choice: number | undefined): Runnable<unknown> {
    const { server, world } = this.request;
    const hasOwnStore = ["keyedChat", "sharedChat", "subAgentChat", "durable"].includes(way);
    // A repeated request may take another of the ways, which knows nothing of what the first request did.
    const isStored = isDurable || (hasOwnStore && choice === undefined);
    const scope = acts.some(isWrite) || (hasOwnStore && !isStored) ? this.#scope(isStored) : "any";
    this.needsApprover ||= !isStored && acts.some((act) => act === "wire" || act === "denied");
    // Each way is told apart from the others, as `fallback` would go on with a step that is the very same.
    const words = `${server.deploys.includes("reword") ? "Please. " : ""}${choice ? "Again. " : ""}`;
    const promptAt = (at: string) => words + promptFor(at, scope, acts);
    const prompt = promptAt(path);
    const name = `${path}${isStored ? "" : `-${choice}-${scope}`}`;
    const tools = [server.tools];
    const asked = step(prompt, { tools });
    const ask = (input: unknown) => resolve(asked, { input });
    // A durable run must be asked the same when it is resumed.
    const stamp = () => ({ context: isDurable ? undefined : { at: ++this.#stamps } });
    const delegation = words + promptFor(path, scope, ["delegate"]);
    this.#errands.set(path, ask);

    switch (way) {
      case "step":
        return asked;
      case "function":
        return ask;
      case "stampedStep":
        return (input) => resolve(step(prompt, { tools, ...stamp() }), { input });
      case "agent":
        return (input) => this.#clerk.delegate(path, JSON.stringify(input) ?? "");
      case "subAgent":
        return step(delegation, { tools: [this.#clerk] });
      case "task":
        return task(`ask ${path} ${choice}`, ask);
      case "loop":
        return loop(prompt, { tools, until: (items) => items.length === 2 });
      case "rounds": {
        type Round = { at: number; value: unknown };
        const asked = step(
          ({ at, value }: Round) => `${promptAt(`${path}/${at}`)} ${JSON.stringify(value)}`,
          { tools },
        );
        const round = parallel({ at: ({ at }: Round) => at + 1, value: asked });
        return pipe((value) => ({ at: 0, value }), loop(round, { until: (rounds) => rounds.length === 2 }));
      }
      case "each": {
        type Item = { at: number; input: unknown };
        const item = ({ at, input }: Item) => `${promptAt(`${path}/${at}`)} ${JSON.stringify(input)}`;
        const items = (input: unknown) => [0, 1, 2].map((at) => ({ at, input }));
        return pipe(items, each(step(item, { tools }), { concurrency: 2 }));
      }
      case "ownLoop":
        return (input) =>
          ownLoop(prompt, input, (call, messages) =>
            server.tools.call(call.name, call.arguments, { messages }),
          );
      case "chat":
        return conversation({ tools }).send(prompt);
      case "storedChat":
        return this.chat(this.id(`chat-${path}`)).send(prompt);
      case "keyedChat":
        return this.chat(this.id(`chat-${path}`)).send(prompt, { key: name });
      case "sharedChat":
        return this.chat(this.id("chat")).send(prompt, { key: name });
      case "stampedChat":
        return (input) => resolve(this.chat(this.id(`chat-${path}`)).send(prompt, stamp()), { input });
      case "subAgentChat":
        return this.chat(this.id(`chat-${path}`)).send(delegation, { key: name });
      case "durable":
        return isDurable || world.isPlain ? ask : this.#durable(asked, name);
    }
  }

  #durable(work: Runnable<unknown>, name: string): Runnable<unknown> {
    const id = this.id(`run-${name}`);
    return (input) => resolve(work, { id, input });
  }

  #wrap(wrapper: Wrapper, inner: Runnable<unknown>, work: Work, place: Place): Runnable<unknown> {
    const { request } = this;
    const { world } = request;
    const { path, isDurable } = place;
    if (world.isPlain) return inner;
    switch (wrapper) {
      case "retry":
        return retry(inner, { attempts: 2, backoff: 0 });
      case "cache":
        return cache(inner);
      case "keyedCache":
        return cache(inner, { key: path });
      case "timeout":
        return timeout(inner, "1h");
      case "shortTimeout":
        this.mayTimeOut ||= request.number === 0;
        return timeout(inner, request.number === 0 ? 5 + (world.program.seed % 20) : "1h");
      case "log":
        return log(inner, (line) => request.inspect("log", line));
      case "withModel":
        return withModel(inner, modelNamed(path));
      case "function":
        return async (input) => await resolve(inner, { input });
      case "catch":
        return async (input) => {
          const { ok, value, error } = await run(inner, { input });
          // The application would not go on past a call that waits for a person.
          if (error?.pending) throw error;
          world.hasDiverged ||= !ok;
          return ok ? value : "It failed.";
        };
      case "settled":
        return pipe(settled(inner), (outcome) => {
          world.hasDiverged ||= !outcome.ok;
          return outcome.ok ? outcome.value : "It failed.";
        });
      case "route": {
        const choose = pipe(branch(promptFor(`route${path}`, "any", [])), (isRight) =>
          isRight ? "right" : "wrong",
        );
        return route(choose, { right: inner, wrong: () => "The wrong route." });
      }
      case "finally":
        return (input) => resolve(inner, { input }).finally(() => resolve(task(`tidy ${path}`, () => null)));
      case "durable":
        return isDurable ? inner : this.#durable(inner, path);
      case "besideOtherCaller":
        return this.#besideOtherCaller(inner, work, path);
    }
  }

  /** Work that the same run also does for another caller at once, if it only reads. Otherwise they ask who they are. */
  #besideOtherCaller(inner: Runnable<unknown>, work: Work, path: string): Runnable<unknown> {
    const { server } = this.request;
    const isShareable =
      !actsOf(work).some(isWrite) &&
      !/Chat|chat|durable|writeTask|readBack|OtherCaller/.test(JSON.stringify(work));
    const theirs = isShareable ? inner : step(promptFor(path, "any", ["whoami"]), { tools: [server.tools] });
    return async (input) => {
      const other = Request.current().forOtherCaller(this.session.other);
      const ended = inThread(other, () => run(theirs, { caller: other.user })).then(({ value }) =>
        other.inspect("result", JSON.stringify(value) ?? ""),
      );
      return resolve(inner, { input }).finally(() => ended);
    };
  }
}
