import { setTimeout as sleep } from "node:timers/promises";
import { Halt, type JsonSchema, ModelError, type ModelReply, type ModelRequest } from "@proviso/core";
import { streamReply } from "../deltas.ts";
import { adviceFor } from "./advice.ts";
import { type Asked, askedIn, type Failure, hashOf, type Outcome, type Recording } from "./exchange.ts";
import { RECORD_AGAIN } from "./file.ts";
import { requestId } from "./ids.ts";
import { nearestDiff } from "./nearest-diff.ts";
import { Phrasebook } from "./phrasebook.ts";
import { meaningOf } from "./schema-meaning.ts";
import { Wording } from "./wording.ts";

/** The runtime gives up at once on a provider that asks for a longer wait. */
const LONGEST_WAIT_MS = 60_000;
const GRACE_MS = 1000;

interface Queue {
  asked: Asked;
  outcomes: Outcome[];
  used: number;
}

/** Answers requests from a recording. They are found by content, so their order does not matter. */
export class Replayer {
  readonly #queues = new Map<string, Queue>();
  readonly #phrasebook: Phrasebook;
  readonly #wording: Wording;
  /** The queues by their restated requests. It is made when a request is first not found as it is. */
  #restated: Map<string, Queue[]> | undefined;

  constructor(
    private readonly recording: Recording,
    private readonly file: string,
  ) {
    this.#wording = new Wording({ ...recording.wording });
    this.#phrasebook = new Phrasebook(this.#wording);
    for (const { asked, outcomes } of recording.exchanges) {
      // Editing a file by hand can make two requests equal.
      const key = requestId(asked);
      const queue = this.#queues.get(key) ?? { asked, outcomes: [], used: 0 };
      this.#queues.set(key, queue);
      for (const outcome of outcomes) queue.outcomes.push(outcome);
    }
  }

  supportsOutput(schema: JsonSchema): boolean {
    const { supportsOutput: answers, exchanges } = this.recording;
    const known = answers[hashOf(schema)];
    if (known !== undefined) return known;
    const [meaning, outputs] = [meaningOf(schema), new Set(exchanges.map(({ asked }) => asked.output))];
    if ([...outputs].some((output) => output && meaningOf(output) === meaning)) return true;
    const byTool = new Set(exchanges.map(({ asked }) => !asked.output && asked.tools.at(-1)?.inputSchema));
    if ([...byTool].some((input) => input && meaningOf(input) === meaning)) return false;
    // A new schema will not replay. Treating it like the others keeps the diff to the schema itself.
    return Object.values(answers).includes(true);
  }

  async generate(request: ModelRequest): Promise<ModelReply> {
    const { signal } = request;
    signal.throwIfAborted();
    this.#wording.learn(request);
    const asked = askedIn(request);
    const queue = this.#queues.get(requestId(asked)) ?? this.#inOtherWords(asked);
    if (!queue) throw await this.#unknown(asked);
    const outcome = queue.outcomes[queue.used++];
    if (!outcome) {
      const { length } = queue.outcomes;
      throw this.#stale(
        `has ${length} ${length === 1 ? "reply" : "replies"} to this request, which has now been made ${queue.used} times. To replay from the start, call recorded() again.`,
      );
    }
    if ("error" in outcome) throw errorOf(outcome.error);
    if ("reply" in outcome) {
      const reply = structuredClone(outcome.reply);
      await streamReply(reply.content, request);
      return reply;
    }
    // Whatever cancelled it then, such as a timeout, is given the time to do so again.
    await sleep(outcome.cancelledWithinSeconds * 1000 + GRACE_MS, undefined, { signal });
    throw this.#stale("has no reply to this request, which was cancelled while it was being recorded.");
  }

  /** The queue of a request that differs from this one only in Proviso's wording, or in the layout of schemas. */
  #inOtherWords(asked: Asked): Queue | undefined {
    const keyOf = (each: Asked) => hashOf(this.#phrasebook.restate(each));
    if (!this.#restated) {
      this.#restated = new Map();
      for (const queue of this.#queues.values()) {
        const key = keyOf(queue.asked);
        this.#restated.set(key, [...(this.#restated.get(key) ?? []), queue]);
      }
    }
    const queues = this.#restated.get(keyOf(asked));
    return queues?.find(({ outcomes, used }) => used < outcomes.length) ?? queues?.[0];
  }

  /** Both sides are restated, so that only the program's change is shown. */
  async #unknown(live: Asked): Promise<Error> {
    const restate = (each: Asked) => this.#phrasebook.restate(each);
    const recorded = this.recording.exchanges.map((each) => ({ ...each, asked: restate(each.asked) }));
    const asked = restate(live);
    const diff = await nearestDiff(asked, recorded);
    return this.#stale(`has no such request. ${diff}`, adviceFor(asked, recorded));
  }

  #stale(what: string, advice = RECORD_AGAIN): Error {
    return new Halt("configuration", `The recording ${this.file} ${what}\n${advice}`);
  }
}

function errorOf({ message, provider }: Failure): Error {
  if (!provider) return new Error(message);
  // There is no provider to wait for.
  const skipsWait = provider.transient && (provider.retryAfterMs ?? 0) <= LONGEST_WAIT_MS;
  return new ModelError(message, { ...provider, ...(skipsWait && { retryAfterMs: 0 }) });
}
