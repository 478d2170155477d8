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

// A run that is retried, resumed or rewound comes to its sends again. Each then has the key that it had before, so the
// conversation takes it for a repeat.

/** Serves a request under a key. */
type Serve = (
  context: Context,
  terms: Pick<Exchange, "key" | "followsThrough" | "replaces">,
) => Promise<unknown>;

/** A request that later attempts may make again. */
interface Sent {
  key: string;
  /** What attempts know its writes by. `key` may yet be replaced by the one that a journal has. */
  readonly firstKey: string;
  identity?: string;
  jobs: readonly Job[];
}

/** For each outermost `retry` or `fallback`, by conversation, the requests of failed attempts that have not come again. */
const rewound = new WeakMap<RetryMemory, Map<string, Set<Sent>>>();

/**
 * Serves a request as a part of the run around it.
 * @param own The request's own key, if it has one.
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
  let sent: Sent = { key, firstKey: key, jobs: JOBS.get(context) ?? [] };
  // The fingerprint of a function leaves out its text.
  if (memory)
    sent = asInEarlierAttempt(id, { ...sent, identity: fingerprint(identity().map(withText)) }, memory);
  const recorded = recordingAsWhole(context, fingerprint([id, sent.firstKey]));
  if (!isDurable) return serve(recorded, { key: sent.key, followsThrough: false });
  return durably(new TurnOperation(id, identity, sent, serve), recorded);
}

/** Shortens a conversation as a part of the run around it, which does not do so again when it is resumed. */
export function compactOnce(
  id: string,
  keep: number,
  outer: Context,
  perform: (context: Context) => Promise<readonly Message[]>,
): Promise<readonly Message[]> {
  // The summary is stored with the conversation, so an attempt around it has nothing to remember.
  const context = RETRY_MEMORY.set(outer, undefined);
  if (!hasJournalBeside(id, context)) return perform(context);
  const identity = () => [id, keep];
  const load = (saved: unknown) => saved as readonly Message[];
  return durably(
    { kind: "task", name: "compact", identity, perform, save: (history) => history, load },
    context,
  );
}

export const TURN_NAME = "conversation";

/** To a durable run, a whole turn is one task that is safe to start again, since it has a key. */
export class TurnOperation implements Operation<unknown> {
  readonly kind = "task";
  readonly name = TURN_NAME;
  readonly isRepeatable = true;
  /** What it may be in place of, after a `rewind` or an `accept`. */
  replaces: Replaced | undefined;

  constructor(
    readonly conversation: string,
    readonly identity: () => unknown,
    private readonly sent: Sent,
    private readonly serve: Serve,
  ) {}

  get key(): string {
    return this.sent.key;
  }

  /** Told the key that the journal has for it, even if it is only replayed, since the next attempt needs that too. */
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

/** The same request of an earlier attempt, or else this one. */
function asInEarlierAttempt(id: string, fresh: Sent, memory: RetryMemory): Sent {
  const byId = rewound.get(memory.root) ?? new Map<string, Set<Sent>>();
  const left = byId.get(id) ?? new Set<Sent>();
  rewound.set(memory.root, byId.set(id, left));
  const candidates = [...left].filter(({ jobs }) => !areSiblings(jobs, fresh.jobs));
  const earlier = candidates.find(({ identity }) => identity === fresh.identity);
  // Once its job has said something new, the words that followed before would answer something else.
  for (const each of earlier ? [earlier] : candidates) left.delete(each);
  const sent = earlier ? Object.assign(earlier, { jobs: fresh.jobs }) : fresh;
  memory.onRewind(() => left.add(sent));
  return sent;
}
