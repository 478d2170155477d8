import type { CallRecord } from "../context/events.ts";
import type { SessionState } from "../context/session.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { keyForm, opaqueNames } from "../settings/bind.ts";
import { ownedBy } from "../settings/caller.ts";
import { type Outcome, ownWordsOf } from "./outcome.ts";
import type { Phase, ToolCall } from "./tool-call.ts";

interface First {
  /** The service that it was a call of, and the instances that were bound. One from a journal belongs to the first that asks. */
  owners: readonly unknown[] | undefined;
  /** Nothing, if its body did not return, so that another call may try. */
  outcome: Promise<Outcome | undefined>;
}

/** For tools with `dedupe`, the calls of a run whose bodies have returned, or are yet to. */
class FirstCalls implements SessionState {
  readonly #byKey = new Map<string, Set<First>>();
  #earlier: FirstCalls | undefined;

  /** Gives the outcome of an identical call, once it has one. If there is none, this call is the first, and must `settle`. */
  async claim(
    key: string,
    owners: readonly unknown[],
  ): Promise<{ outcome: Outcome } | { settle(outcome: Outcome | undefined): void }> {
    const firsts = this.#with(key);
    for (const first of firsts) {
      first.owners ??= owners;
      const outcome = first.owners.every((each, at) => each === owners[at]) && (await first.outcome);
      if (outcome) return { outcome };
    }
    let settle: (outcome: Outcome | undefined) => void = () => {};
    const outcome = new Promise<Outcome | undefined>((resolve) => {
      settle = resolve;
    });
    firsts.add({ owners, outcome });
    return { settle };
  }

  restore({ first, result, untrusted }: CallRecord): void {
    if (first)
      this.#with(first.key).add({
        owners: undefined,
        outcome: Promise.resolve({ ...first, result, untrusted }),
      });
  }

  inherit(earlier: FirstCalls): void {
    this.#earlier = earlier;
  }

  #with(key: string): Set<First> {
    if (!this.#byKey.has(key)) {
      // They are copied, since each session's service is another instance, and must be able to own them.
      const inherited = this.#earlier ? (this.#earlier.#byKey.get(key) ?? []) : [];
      this.#byKey.set(key, new Set([...inherited].map((first) => ({ ...first }))));
    }
    return this.#byKey.get(key) as Set<First>;
  }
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
  const key = fingerprint(ownedBy(caller, [name, input]));
  const owners = [
    tool.self ?? tool.options,
    ...(caller ? [] : opaqueNames(tool.bound).map((each) => tool.bound[each])),
  ];
  context.emit({ type: "waiting" });
  const claim = await context.session.state(FirstCalls).claim(key, owners);
  if ("settle" in claim) {
    // It was given up on while it waited, and others are waiting for it in turn.
    if (call.timer.isAborted) claim.settle(undefined);
    call.timer.stopIfAborted();
    call.onEnd((outcome) => {
      // A write whose result was withheld has been made all the same.
      const hasReturned = call.progress === "ended" && call.returned;
      if (hasReturned) call.record.first = { key, ok: outcome.ok, text: outcome.text };
      claim.settle(hasReturned ? { ...outcome } : undefined);
    });
    return undefined;
  }
  const { ok, text, value, json, result, files } = claim.outcome;
  const message = `This same call of ${name} has already ${ok ? "succeeded" : "run"}, so it was not run again.`;
  context.span.emit({ type: "guard", rule: "dedupe", message });
  context.emit({ type: "outcome_reused" });
  // Whatever can be trusted in the result, the first call has on its record.
  call.record.untrustedAt = [""];
  return {
    ok,
    value,
    json,
    result,
    files,
    text: `${message} Its result was:\n${text}`,
    own: ownWordsOf(claim.outcome),
    untrusted: tool.options.untrusted || claim.outcome.untrusted,
  };
}
