import { Recent } from "../base/recent.ts";
import type { CallRecord } from "../context/events.ts";
import type { SessionState } from "../context/session.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { keyForm, opaqueNames } from "../settings/bind.ts";
import { areOtherTenants, ownedBy } from "../settings/caller.ts";
import { type Outcome, ownWordsOf } from "./outcome.ts";
import type { Phase, ToolCall } from "./tool-call.ts";

/** How many calls a session still knows by their fingerprints, once it has dropped their results. */
const MOST_FORGOTTEN = 50_000;

/** What a repeat is answered from. It has no `text` if the result is no longer kept. */
type RepeatAnswer = Pick<Outcome, "ok"> &
  Partial<Pick<Outcome, "text" | "own" | "value" | "json" | "result" | "files" | "untrusted">>;

interface First {
  callId: string;
  /** Its caller's. Keys are stored, and have only the caller's identity. */
  tenant: string | undefined;
  /** The service that it was a call of, and the instances that were bound. One from a journal belongs to the first that asks. */
  owners: readonly unknown[] | undefined;
  /** While the call is under way, a promise. That gives nothing if the body did not return, so that another call may try. */
  answer: RepeatAnswer | Promise<RepeatAnswer | undefined>;
}

/** For tools with `dedupe`, the calls of a run whose bodies have returned, or are yet to. */
export class FirstCalls implements SessionState {
  /** Whether each write that `forget` was given had succeeded, by the fingerprint of its key and its owners. */
  readonly forgotten = new Recent<boolean>(MOST_FORGOTTEN);
  readonly #byKey = new Map<string, First[]>();
  #earlier: FirstCalls | undefined;

  /** Gives the answer of an identical call, once it has one. If there is none, this call is the first, and must `settle`. */
  async claim(
    key: string,
    { callId, tenant }: Pick<First, "callId" | "tenant">,
    owners: readonly unknown[],
  ): Promise<{ answer: RepeatAnswer } | { settle(answer: RepeatAnswer | undefined): void }> {
    for (let first = this.#find(key, owners, tenant); first; first = this.#find(key, owners, tenant)) {
      const answer = await first.answer;
      if (answer) return { answer };
    }
    const ok = this.#forgottenOk(key, owners) ?? this.#forgottenOk(key, undefined);
    if (ok !== undefined) return { answer: { ok } };
    let wake: (answer: RepeatAnswer | undefined) => void = () => {};
    const answer = new Promise<RepeatAnswer | undefined>((resolve) => {
      wake = resolve;
    });
    const first: First = { callId, tenant, owners, answer };
    this.#with(key).push(first);
    return {
      settle: (settled) => {
        if (settled) first.answer = settled;
        else this.#remove(key, first);
        wake(settled);
      },
    };
  }

  restore({ id, tenant, first, input, result, untrusted, isRead }: CallRecord): void {
    // A call with no input has had its result dropped too. If it is a read, a repeat can simply run again.
    if (!first || (!input && isRead)) return;
    const answer = input ? { ok: first.ok, text: first.text, result, untrusted } : { ok: first.ok };
    this.#with(first.key).push({ callId: id, tenant, owners: undefined, answer });
  }

  inherit(earlier: FirstCalls): void {
    this.#earlier = earlier;
  }

  /** What is kept to answer the repeats of a call that has ended. */
  answerOf(call: CallRecord): object | undefined {
    return this.#firstOf(call)?.answer;
  }

  /** Drops a call's result. A repeat of a write is still not run, and a repeat of a read is. */
  forget(call: CallRecord): void {
    const first = this.#firstOf(call);
    if (!first || !call.first) return;
    this.#remove(call.first.key, first);
    if (!call.isRead) this.forgotten.set(fingerprintOf(call.first.key, first.owners), call.first.ok);
  }

  #firstOf({ id, first }: CallRecord): First | undefined {
    return first && this.#byKey.get(first.key)?.find(({ callId }) => callId === id);
  }

  #forgottenOk(key: string, owners: First["owners"]): boolean | undefined {
    return this.forgotten.size > 0 ? this.forgotten.get(fingerprintOf(key, owners)) : undefined;
  }

  #find(key: string, owners: readonly unknown[], tenant: string | undefined): First | undefined {
    const firsts = this.#with(key);
    if (firsts.length === 0) this.#byKey.delete(key);
    return firsts.find((first) => {
      if (areOtherTenants(tenant, first.tenant)) return false;
      first.owners ??= owners;
      return first.owners.every((each, at) => each === owners[at]);
    });
  }

  #remove(key: string, first: First): void {
    const others = this.#with(key).filter((each) => each !== first);
    if (others.length > 0) this.#byKey.set(key, others);
    else this.#byKey.delete(key);
  }

  #with(key: string): First[] {
    if (!this.#byKey.has(key)) {
      // They are copied, since each session's service is another instance, and must be able to own them.
      const inherited = this.#earlier ? (this.#earlier.#byKey.get(key) ?? []) : [];
      this.#byKey.set(
        key,
        inherited.map((first) => ({ ...first })),
      );
    }
    return this.#byKey.get(key) as First[];
  }
}

/** A number for each service and bound instance, so that a fingerprint can stand for one without keeping it alive. */
const ownerIds = new WeakMap<object, number>();
let lastOwnerId = 0;

function fingerprintOf(key: string, owners: First["owners"]): string {
  const ids = owners?.map((owner) => {
    if (Object(owner) !== owner) return String(owner);
    if (!ownerIds.has(owner as object)) ownerIds.set(owner as object, ++lastOwnerId);
    return ownerIds.get(owner as object);
  });
  return fingerprint([key, ids]);
}

/** Under `dedupe`, answers from an identical call that has run, waiting for one that is under way. */
export function answerRepeat(call: ToolCall): ReturnType<Phase> {
  return call.tool.options.dedupe ? answerFromFirst(call) : undefined;
}

async function answerFromFirst(call: ToolCall): Promise<Outcome | undefined> {
  const { tool, context, name } = call;
  const { caller } = context.settings;
  // A caller stands for bound instances, which are new at each request. Without one, only the same instance will do.
  const input =
    Object.keys(tool.bound).length > 0
      ? { ...call.record.input, ...(caller && keyForm(tool.bound)) }
      : call.input;
  // A stored conversation may have a mocked call, which must not answer for a real one.
  const mocked = context.settings.toolMocks?.has(name) ? ["mocked"] : [];
  const key = fingerprint(ownedBy(caller, [name, input, ...mocked]));
  const owners = [
    tool.self ?? tool.options,
    ...(caller ? [] : opaqueNames(tool.bound).map((each) => tool.bound[each])),
  ];
  context.emit({ type: "waiting" });
  const claim = await context.session
    .state(FirstCalls)
    .claim(key, { callId: call.id, tenant: caller?.tenant }, owners);
  if ("settle" in claim) {
    // It was given up on while it waited, and others are waiting for it in turn.
    if (call.timer.isAborted) claim.settle(undefined);
    call.timer.stopIfAborted();
    call.onEnd((outcome) => {
      // A write whose result was withheld has been made all the same.
      const hasReturned = call.progress === "ended" && call.returned;
      if (!hasReturned) return claim.settle(undefined);
      const { ok, text, value, json, result, files, untrusted } = outcome;
      call.record.first = { key, ok, text };
      claim.settle({ ok, text, own: ownWordsOf(outcome), value, json, result, files, untrusted });
    });
    return undefined;
  }
  const { ok, text, own, value, json, result, files, untrusted } = claim.answer;
  const message = `This same call of ${name} has already ${ok ? "succeeded" : "run"}, so it was not run again.`;
  context.span.emit({ type: "guard", rule: "dedupe", message });
  context.emit({ type: "outcome_reused" });
  // Whatever can be trusted in the result, the first call has on its record.
  call.record.untrustedAt = [""];
  if (text === undefined) {
    // With its input on record, `called` would put a result of `undefined` to its test.
    call.record.input = undefined;
    return { ok, text: `${message} Its result is no longer kept.`, own: "" };
  }
  return {
    ok,
    value,
    json,
    result,
    files,
    text: `${message} Its result was:\n${text}`,
    own: own ?? ownWordsOf({ ok, text }),
    untrusted: tool.options.untrusted || untrusted,
  };
}
