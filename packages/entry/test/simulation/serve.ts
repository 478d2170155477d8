import { getEventListeners } from "node:events";
import type { ModelMessage } from "ai";
import { plan, type Work as Runnable, type RunOptions, run, timeout } from "proviso";
import { Builder, type Session } from "./build.ts";
import { modelNamed, promptFor } from "./model.ts";
import { aiSdkLoop, mcpLoop, toolsetLoop } from "./other-loops.ts";
import { actsOf } from "./program.ts";
import { currentThread, inThread, type Thread } from "./scheduler.ts";
import { bindFor, type Request } from "./server.ts";
import { PLANTED } from "./world.ts";

/** How a request ended. Besides a run's stop reasons, there are `crashed` and `hung`. */
export interface Ending {
  stopReason: string;
  value?: unknown;
  message?: string;
}

/** The `timeout` or the budget of time that ends a hang. */
const TIME_LIMIT_MS = 30_000;
/** A request that takes this long has hung. A tool's own timeout, of five minutes, has not yet passed. */
const HUNG_MS = 240_000;

/** The signals that each request has listened to. */
const signals = new WeakMap<object, Set<EventTarget>>();
const listen = EventTarget.prototype.addEventListener;
EventTarget.prototype.addEventListener = function (...args) {
  signals.get(Object(currentThread()).state)?.add(this);
  listen.apply(this, args);
};

/** Does a request's work, until it ends, its process dies, or it has hung. Then judges what it has left behind. */
export async function serve(request: Request, work: () => Promise<Ending>): Promise<Ending> {
  const { world, server, scheduler, state } = request;
  signals.set(state, new Set());
  let watchdog: NodeJS.Timeout | undefined;
  const ending = await Promise.race<Ending>([
    inThread(request, work).catch((error) => ({
      stopReason: error.stopReason ?? "error",
      message: error.message,
    })),
    server.death.then(() => ({ stopReason: "crashed" })),
    new Promise((resolve) => {
      watchdog = setTimeout(() => resolve({ stopReason: "hung" }), HUNG_MS);
    }),
  ]);
  clearTimeout(watchdog);
  world.seen.add(ending.stopReason);
  if (ending.stopReason === "hung") world.breach("Ends", `Request ${request.number} never ended.`);
  request.inspect("result", JSON.stringify(ending));
  // An MCP server hears of its client's end only later, and keeps its session.
  const isOver = !server.isDead && ending.stopReason !== "hung" && !world.program.host.startsWith("mcp");
  state.hasEnded = isOver;
  // Bodies that were given up on go on, and may yet take effect.
  const isOwn = (thread: Thread) => Object(thread).state === state;
  await scheduler.drained(isOwn);
  if (!isOver || state.hasHung || server.isDead) return ending;
  const timers = [...scheduler.timers].filter(({ thread, isRef }) => isRef && isOwn(thread));
  const listeners = [...(signals.get(state) ?? [])].flatMap((signal) => getEventListeners(signal, "abort"));
  if (timers.length + listeners.length > 0)
    world.breach("Ends", `A request left ${timers.length} timers and ${listeners.length} abort listeners.`);
  return ending;
}

/** Runs work as the application does, and judges its trace. */
export async function runWork(
  request: Request,
  work: Runnable<unknown>,
  own: RunOptions = {},
): Promise<Ending> {
  const { world, server, user, state } = request;
  const endsHangBy = (how: string) =>
    world.program.mishaps.some((each) => each.kind === "hang" && each.endedBy === how);
  const limited = endsHangBy("timeout") ? timeout(work, TIME_LIMIT_MS) : work;
  // A durable run's budget counts all its requests, so it is raised after each hang.
  const time = endsHangBy("budget") ? TIME_LIMIT_MS * (1 + world.hangs) : undefined;
  const options: RunOptions = {
    model: modelNamed(server.deploys.includes("model") ? "second" : "first"),
    caller: user,
    bind: bindFor,
    journal: server.journal,
    store: server.cache,
    locks: world.program.seed % 2 === 0 ? undefined : server.journal,
    policy: { killSwitch: server.killSwitch },
    signal: state.controller.signal,
    ...own,
    budget: { ...own.budget, time },
  };
  state.isPlanning = true;
  const bound = request.number === 0 && (await plan(limited, options)).maxModelRequests;
  state.isPlanning = false;
  const { stopReason, value, error, trace } = await run(limited, options);

  request.inspect("trace", JSON.stringify(trace.events));
  for (const event of trace.events) world.seen.add("state" in event ? event.state : event.type);
  const spans = (suffix: string) => trace.events.filter(({ type }) => type.endsWith(suffix)).length;
  if (spans("_start") !== spans("_end")) world.breach("Ends", "A span of the trace was left open.");
  if (typeof bound === "number" && state.modelRequests > bound)
    world.breach("Ends", `It made ${state.modelRequests} requests, and its plan allows ${bound}.`);
  if (state.toolCalls > (own.budget?.toolCalls ?? Number.POSITIVE_INFINITY))
    world.breach("Ends", "It made more tool calls than its budget allows.");
  return { stopReason, value, message: error?.message };
}

/** Serves a program's request. `page` has what the user's browser keeps between requests. */
export async function serveProgram(
  request: Request,
  session: Session,
  page: { messages?: ModelMessage[] },
  budget: RunOptions["budget"],
): Promise<Ending> {
  const { world } = request;
  const { host, work } = world.program;
  const builder = new Builder(request, session);
  if (host === "run" || host === "durable") {
    const isDurable = host === "durable" && !world.isPlain;
    const built = builder.build(work, { path: "0", isDurable });
    request.state.isStruck ||= builder.mayTimeOut;
    const approve: RunOptions["approve"] = ({ arguments: args }) => world.approves(args);
    return runWork(request, built, {
      budget,
      ...(isDurable && { id: builder.id("run") }),
      ...((builder.needsApprover || world.isPlain) && { approve }),
    });
  }

  const scope = host === "storedTools" ? `g${session.generation}` : `r${request.number}`;
  const prompt = promptFor("0", scope, actsOf(work).slice(0, 6));
  const conversation = () => {
    session.ids.add(`tools:${session.idPrefix}calls`);
    return `${session.idPrefix}calls`;
  };
  const done = (value: string) => ({ stopReason: "done", value });
  if (host === "toolset") return done(await toolsetLoop(request, prompt));
  if (host === "storedTools") return done(await toolsetLoop(request, prompt, conversation()));
  if (host !== "aiSdk") return done(await mcpLoop(request, prompt, host === "mcpSession"));
  const result = await aiSdkLoop(
    request,
    page.messages ?? [{ role: "user", content: prompt }],
    conversation(),
  );
  if (typeof result === "string") return done(result);
  // The browser keeps these, so a deploy that adds `redact` cannot reach them.
  page.messages = JSON.parse(JSON.stringify(result).replaceAll(PLANTED.card, ""));
  return { stopReason: "answered" };
}
