import {
  type JsonSchema,
  type Model,
  ModelError,
  type ModelReply,
  type ModelRequest,
  messageOf,
  ProvisoError,
} from "@proviso/core";
import {
  type Asked,
  askedIn,
  cleanerFor,
  type Exchange,
  hashOf,
  keptReply,
  type Outcome,
  type Recording,
} from "./exchange.ts";
import type { Destination } from "./file.ts";
import { requestId } from "./ids.ts";
import { Wording } from "./wording.ts";

/** The tool through which core takes a typed answer. Nothing follows a call to it that is accepted. */
const ANSWER_TOOL = /^final_answer_*$/;

/** Beyond this many requests, writing the whole file after each would cost more than all else. */
const LONG = 100;

interface Take {
  asked: Asked;
  key: string;
  outcome?: Outcome;
}

/** Passes requests to a model, and writes down how each ends. */
export class Recorder {
  /** In the order in which the requests were made. */
  readonly #takes: Take[] = [];
  readonly #supportsOutput: Record<string, boolean> = {};
  readonly #wording = new Wording();
  /** The requests in flight, each with its signal and start. */
  readonly #waiting = new Map<Take, { signal: AbortSignal; since: number }>();
  readonly #watched = new WeakSet<AbortSignal>();
  /** A request failed because of this machine's set-up, such as a wrong key, which is nothing to replay. */
  #isSpoilt = false;
  /** How many of the takes are in the file. */
  #saved = 0;
  /** Since then, requests have overlapped. Their order is chance, so only a whole file, which is sorted, can hold them. */
  #hasOverlapped = false;

  constructor(
    private readonly model: Model,
    private readonly destination: Destination,
  ) {}

  supportsOutput(schema: JsonSchema): boolean {
    const answer = this.model.supportsOutput?.(schema) ?? false;
    this.#supportsOutput[hashOf(schema)] = answer;
    return answer;
  }

  async generate(request: ModelRequest): Promise<ModelReply> {
    const { signal } = request;
    signal.throwIfAborted();
    this.#wording.learn(request);
    const asked = askedIn(request);
    const take = { asked, key: requestId(asked) };
    // A long recording stays in place, to be added to.
    if (this.#saved <= LONG) this.destination.restore();
    this.#hasOverlapped ||= this.#waiting.size > 0;
    this.#takes.push(take);
    this.#waiting.set(take, { signal, since: performance.now() });
    if (!this.#watched.has(signal))
      signal.addEventListener("abort", () => this.#aborted(signal), { once: true });
    this.#watched.add(signal);

    let reply: ModelReply;
    let kept: ModelReply;
    try {
      reply = await this.model.generate(request);
      kept = keptReply(reply, request);
    } catch (error) {
      if (!signal.aborted) this.#end(take, failureOf(error, request));
      throw error;
    }
    if (!signal.aborted) this.#end(take, { reply: kept });
    return reply;
  }

  #end(take: Take, outcome: Outcome | undefined): void {
    take.outcome = outcome;
    this.#isSpoilt ||= !outcome;
    this.#waiting.delete(take);
    if (this.#isSpoilt) this.destination.restore();
    if (this.#waiting.size > 0 || !outcome || this.#isSpoilt) return;
    if (!this.destination.old || isAnswer(outcome)) this.#save();
  }

  #save(): void {
    const { length } = this.#takes;
    const isAdded = !this.#hasOverlapped && this.destination.append(this.#recording(this.#saved));
    if (!isAdded) this.destination.replace(this.#recording(), length > LONG);
    this.#saved = length;
    this.#hasOverlapped = false;
  }

  /** A step's signal is aborted when the step is cancelled, and also when its run fails for any reason. */
  #aborted(signal: AbortSignal): void {
    let isCutShort = false;
    for (const [take, wait] of this.#waiting) {
      if (wait.signal !== signal) continue;
      take.outcome = { cancelledWithinSeconds: Math.ceil((performance.now() - wait.since) / 1000) };
      this.#waiting.delete(take);
      isCutShort = true;
    }
    const has = (kind: string) => this.#takes.some(({ outcome }) => outcome && kind in outcome);
    if (this.#waiting.size > 0 || (this.#isSpoilt && !has("reply"))) return;
    // A first recording may be of a failure, and of the requests that were cancelled because of it.
    const isFit = !this.destination.old && !this.#isSpoilt && (!isCutShort || has("error"));
    try {
      if (isFit) this.destination.replace(this.#recording());
      else this.destination.setAside(this.#recording());
    } catch (error) {
      // Thrown from a listener, it would end the process.
      process.emitWarning(messageOf(error), "ProvisoWarning");
    }
  }

  #recording(from = 0): Recording {
    const exchanges = new Map<string, Exchange>();
    for (const { asked, key, outcome } of this.#takes.slice(from)) {
      if (!outcome) continue;
      const exchange = exchanges.get(key) ?? { asked, outcomes: [] };
      exchanges.set(key, exchange);
      exchange.outcomes.push(outcome);
    }
    return {
      model: this.model.id,
      supportsOutput: this.#supportsOutput,
      wording: this.#wording.marks,
      exchanges: [...exchanges.values()],
    };
  }
}

/** Whether a step could end well on this outcome. */
function isAnswer(outcome: Outcome): boolean {
  if (!("reply" in outcome) || outcome.reply.finish !== "complete") return false;
  return outcome.reply.content.every((part) => part.type === "text" || ANSWER_TOOL.test(part.name));
}

/** Undefined where the fault is in the set-up. An error's cause is not kept, as it may hold a request's headers. */
function failureOf(error: unknown, request: ModelRequest): Outcome | undefined {
  if (error instanceof ProvisoError) return undefined;
  const message = cleanerFor(request)(messageOf(error));
  if (!(error instanceof ModelError)) return { error: { message } };
  const { status, transient, retryAfterMs, promptTooLong } = error;
  if (status === 401 || status === 403) return undefined;
  return {
    error: {
      message,
      provider: { status, transient, retryAfterMs, ...(promptTooLong && { promptTooLong }) },
    },
  };
}
