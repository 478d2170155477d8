import { misconfigured } from "../base/errors.ts";
import { pack, unpack } from "../base/lossless.ts";
import type { Context } from "../context/context.ts";
import { durably, JOURNAL, type Operation, type OperationLog } from "../context/durable.ts";
import { areSiblings, JOBS, type Job } from "../context/jobs.ts";
import type { Message } from "../model/message.ts";
import { RETRY_MEMORY, type RetryMemory, recordingAsWhole } from "../retry/memory.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import type { Exchange, Replaced } from "./exchange.ts";
import { requestKey } from "./request-key.ts";

// A run that is retried, resumed or rewound makes its sends again. This file gives each send the key that it had the
// first time, so that the conversation recognises it as a repeat.

/** Serves a request under a key. */
type Serve = (
  context: Context,
  terms: Pick<Exchange, "key" | "followsThrough" | "replaces">,
) => Promise<unknown>;

/** A send that a later attempt may make again. */
interface KeyedSend {
  key: string;
  /** The key under which `RetryMemory` records the send's writes. It stays fixed, while a journal may replace `key`. */
  readonly firstKey: string;
  identity?: string;
  jobs: readonly Job[];
}

/**
 * For each outermost `retry` or `fallback` and each conversation id, the sends of failed attempts not yet made again.
 */
const rewound = new WeakMap<RetryMemory, Map<string, Set<KeyedSend>>>();

/**
 * Serves a request so that an enclosing `retry` or durable run cannot make it twice.
 * @param own The key that the program gave the request, if any.
 */
export function serveOnce(
  id: string,
  own: string | undefined,
  identity: () => unknown[],
  context: Context,
  serve: Serve,
): Promise<unknown> {
  const isDurable = hasJournalBeside(id, context);
  const memory = RETRY_MEMORY.get(context);
  if (!isDurable && !memory) return serve(context, { key: own, followsThrough: false });
  const key = own ?? requestKey("run", crypto.randomUUID());
  let sent: KeyedSend = { key, firstKey: key, jobs: JOBS.get(context) ?? [] };
  // `fingerprint` ignores a function's source, so `withText` adds it to tell two functions apart.
  if (memory)
    sent = asInEarlierAttempt(id, { ...sent, identity: fingerprint(identity().map(withText)) }, memory);
  const recorded = recordingAsWhole(context, fingerprint([id, sent.firstKey]));
  if (!isDurable) return serve(recorded, { key: sent.key, followsThrough: false });
  return durably(new TurnOperation(id, identity, sent, serve), recorded);
}

/** Compacts a conversation as an operation of the enclosing durable run, so that a resume does not compact it again. */
export function compactOnce(
  id: string,
  keep: number,
  outer: Context,
  perform: (context: Context) => Promise<readonly Message[]>,
): Promise<readonly Message[]> {
  // The summary is stored with the conversation, so an enclosing `retry` has nothing to remember.
  const context = RETRY_MEMORY.set(outer, undefined);
  if (!hasJournalBeside(id, context)) return perform(context);
  const identity = () => [id, keep];
  const load = (saved: unknown) => saved as readonly Message[];
  return durably(
    { kind: "task", name: "compact", conversation: id, identity, perform, save: (history) => history, load },
    context,
  );
}

export const TURN_NAME = "conversation";

/**
 * A conversation's turn as an operation of a durable run: one task, which is safe to start again because it has a key.
 */
export class TurnOperation implements Operation<unknown> {
  readonly kind = "task";
  readonly name = TURN_NAME;
  readonly isRepeatable = true;
  /** The earlier work that this turn may replace, after a `rewind` or an `accept`. */
  replaces: Replaced | undefined;

  constructor(
    readonly conversation: string,
    readonly identity: () => unknown,
    private readonly sent: KeyedSend,
    private readonly serve: Serve,
  ) {}

  get key(): string {
    return this.sent.key;
  }

  /**
   * Adopts the key that the journal has for this turn. A replayed turn does so too, since a later attempt needs the
   * key.
   */
  takeKey(key: string | undefined): void {
    if (key) this.sent.key = key;
  }

  async perform(context: Context, log?: OperationLog): Promise<unknown> {
    const { key } = this;
    await log?.intend(key);
    return this.serve(context, {
      key,
      followsThrough: true,
      replaces: this.replaces,
    });
  }

  save(value: unknown): Promise<string> {
    return pack(value, `The answer of conversation "${this.conversation}"`);
  }

  load(saved: unknown): Promise<unknown> {
    return unpack(saved);
  }
}

function hasJournalBeside(id: string, context: Context): boolean {
  const journal = JOURNAL.get(context);
  if (journal?.id !== id) return !!journal;
  throw misconfigured(
    `The run and its conversation both have the id "${id}". The conversation is stored already, so leave out the run's.`,
  );
}

function withText(part: unknown): unknown {
  return typeof part === "function" ? String(part) : part;
}

/** Gives the matching send of an earlier attempt, or `fresh` if there is none. */
function asInEarlierAttempt(id: string, fresh: KeyedSend, memory: RetryMemory): KeyedSend {
  const byId = rewound.get(memory.root) ?? new Map<string, Set<KeyedSend>>();
  const left = byId.get(id) ?? new Set<KeyedSend>();
  rewound.set(memory.root, byId.set(id, left));
  const candidates = [...left].filter(({ jobs }) => !areSiblings(jobs, fresh.jobs));
  const earlier = candidates.find(({ identity }) => identity === fresh.identity);
  // If this send is new, the job's remaining old sends are dropped too: they followed a different message.
  for (const each of earlier ? [earlier] : candidates) left.delete(each);
  const sent = earlier ? Object.assign(earlier, { jobs: fresh.jobs }) : fresh;
  memory.onRewind(() => left.add(sent));
  return sent;
}
