import { setImmediate as tick } from "node:timers/promises";
import fc from "fast-check";
import Keyv from "keyv";
import {
  branch,
  cache,
  caller,
  currentCall,
  defineTool,
  each,
  fallback,
  log,
  loop,
  type Model,
  ModelError,
  type ModelReply,
  mock,
  parallel,
  pipe,
  resolve,
  retry,
  run,
  step,
  task,
  timeout,
  type Work,
  withModel,
} from "proviso";

/** A composition as data, so that a failing one can be shrunk and printed. */
export interface Shape {
  kind: string;
  inner: readonly Shape[];
}

/** Compositions of these leaves and wrappers, up to four deep. */
export function shapes(leaves: string[], wrappers: string[]): fc.Arbitrary<Shape> {
  return fc.letrec<{ shape: Shape }>((tie) => {
    const some = (minLength: number, maxLength: number) => fc.array(tie("shape"), { minLength, maxLength });
    return {
      shape: fc.oneof(
        { maxDepth: 4, depthSize: "xlarge", withCrossShrink: true },
        fc.record({ kind: fc.constantFrom(...leaves), inner: fc.constant([]) }),
        fc.record({ kind: fc.constantFrom(...wrappers), inner: some(1, 1) }),
        fc.record({ kind: fc.constantFrom("retry"), inner: some(1, 1) }),
        fc.record({ kind: fc.constantFrom("pipe", "parallel", "fallback"), inner: some(2, 3) }),
      ),
    };
  }).shape;
}

/** A seeded stream of numbers from 0 to 1. */
export function randomFrom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (state >>> 8) / 2 ** 24;
  };
}

/** Where a composition's requests and writes go. Each may be late, and `failures` of the requests and reads fail. */
export class World {
  /** Each write, named by its place in the composition. */
  readonly writes: string[] = [];
  requests = 0;
  /** What must never happen: a call that saw another caller's history, or that overlapped one with its lock. */
  readonly breaches: string[] = [];
  /** How often a call has had to wait for another's lock. */
  contended = 0;
  readonly #locked = new Map<string, number>();
  readonly #store = new Keyv();

  constructor(
    private readonly random: () => number,
    private readonly failures: number,
    /** Called at each moment at which something could interrupt. */
    private readonly onMoment: () => void = () => {},
  ) {}

  /** It writes once if it has the tool and its transcript shows no write, and then answers. */
  readonly model: Model = {
    id: "world",
    supportsOutput: () => true,
    generate: async ({ messages, tools, output }): Promise<ModelReply> => {
      this.requests++;
      await this.#pause();
      if (this.random() < this.failures)
        throw new ModelError("Down.", { transient: this.random() < 0.7, retryAfterMs: 0 });
      const said = JSON.stringify(messages);
      const [tool] = tools;
      if (
        tool &&
        !said.includes("written") &&
        !said.includes("may still take effect") &&
        !said.includes("It did run")
      ) {
        const id = `call_${messages.length}`;
        const prompt = messages[0]?.content[0] as { text: string };
        return {
          content: [{ type: "tool_call", id, name: tool.name, arguments: { place: prompt.text } }],
          finish: "complete",
        };
      }
      const text = this.random() < this.failures ? "" : output ? '{"value":true}' : "Done.";
      return { content: [{ type: "text", text }], finish: "complete" };
    },
  };

  /** Leaves ignore their input, but for an `each`, whose call is a leaf, so each write has a place of its own. */
  build({ kind, inner }: Shape, path = "0"): Work<unknown> {
    const works = inner.map((shape, at) => this.build(shape, `${path}_${at}`));
    const [a, b, ...more] = works as [Work<unknown>, Work<unknown>];
    const write = async (place: unknown) => {
      this.writes.push(String(place));
      await this.#pause();
      return "written";
    };
    const body = (input: unknown) => write((input as { place: string }).place);
    const tools = [
      defineTool({ name: `write_${path}`, effect: "write", input: { type: "object" }, run: body }),
    ];
    const kinds: Record<string, () => Work<unknown>> = {
      step: () => step(() => path, { maxTurns: 2 }),
      writer: () => step(() => path, { tools, maxTurns: 4 }),
      own: () => this.#ownStep(path, `key ${path.length % 3}`),
      keyed: () => cache(a, { store: this.#store, key: path }),
      branch: () => branch(() => path),
      loop: () =>
        loop(() => path, { tools, maxTurns: 3, maxIterations: 2, until: (items) => items.length === 2 }),
      each: () =>
        pipe(
          mock(parallel([step("A."), step("B."), step("C.")]), ["a", "b", "c"]),
          each(
            step((item) => `${path} ${item}`, { tools, maxTurns: 3 }),
            { concurrency: 2 },
          ),
        ),
      task: () =>
        pipe(
          mock(step("A."), "a"),
          task(`save ${path}`, () => write(path), { effect: "write" }),
        ),
      pipe: () => pipe(a, b, ...(more as [])),
      parallel: () => parallel(works, { concurrency: 2 }),
      fallback: () => fallback(a, b, ...more),
      retry: () => retry(a, { attempts: 2, backoff: 0 }),
      cache: () => cache(a, { store: this.#store }),
      timeout: () => timeout(a, "1h"),
      hurry: () => timeout(a, 2),
      log: () => log(a, () => {}),
      withModel: () => withModel(a, { ...this.model, id: path }),
      function: () => async () => await resolve(a),
      finally: () => () => resolve(a).finally(() => resolve(task(`tidy ${path}`, () => null))),
      catching: () => () => run(a).then(({ stopReason }) => stopReason),
    };
    return (kinds[kind] as () => Work<unknown>)();
  }

  /** A step whose value is the name of its caller, which it has from a tool with a lock. */
  #ownStep(path: string, key: string): Work<unknown> {
    const who = defineTool({
      name: "who",
      effect: "read",
      dedupe: true,
      lock: () => {
        this.contended += this.#locked.get(key) ?? 0;
        return key;
      },
      run: async () => {
        const own = `<${caller()}>`;
        if (this.#locked.get(key)) this.breaches.push(`two calls held ${key}`);
        this.#locked.set(key, 1);
        await this.#pause();
        this.#locked.set(key, 0);
        const past = currentCall()?.history.filter(({ name, ok }) => name === "who" && ok) ?? [];
        if (past.some(({ result }) => result !== own)) this.breaches.push(`${own} saw another's history`);
        return own;
      },
    });
    const generate: Model["generate"] = async ({ messages }) => {
      await this.#pause();
      if (this.random() < this.failures) throw new ModelError("Down.");
      const last = messages.at(-1)?.content[0];
      const call = { type: "tool_call", id: path, name: "who", arguments: {} } as const;
      return {
        content: [last?.type === "tool_result" ? { type: "text", text: last.text } : call],
        finish: "complete",
      };
    };
    return step(() => path, { tools: [who], model: { id: "own", generate } });
  }

  async #pause(): Promise<void> {
    this.onMoment();
    for (let ticks = Math.floor(this.random() * 3); ticks > 0; ticks--) await tick();
    this.onMoment();
  }
}
