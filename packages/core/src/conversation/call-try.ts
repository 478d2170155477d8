import { after, childSignal } from "../base/abort.ts";
import { Halt, ProvisoError } from "../base/errors.ts";
import type { Context } from "../context/context.ts";
import { JOURNAL, type OperationLog } from "../context/durable.ts";
import type { Observer } from "../context/events.ts";
import { statusOfWrite } from "../once/write-status.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { type ToolOperation, traceCall } from "../tool-call/call-tool.ts";
import { failed, type Outcome } from "../tool-call/outcome.ts";
import { Approvals } from "./approvals.ts";
import { boundDigests } from "./bound.ts";
import { InnerWork, type OuterCall } from "./inner-work.ts";
import { standIn } from "./notices.ts";
import { afterCutOff, askedOf, type OpenCall } from "./state.ts";
import type { Turn } from "./turn.ts";

/**
 * How long a running write may continue after the program aborts the run, so that it can end and not be left in doubt.
 */
const GRACE_MS = 5000;

/** Why a call pauses before it has an outcome. */
type Pause = Pick<OpenCall, "status" | "asked" | "concern" | "after" | "isStopped">;

/** One try of a tool call in a stored conversation. It stores the call's progress: waiting, started, or ended. */
export class CallTry {
  /** The stored form of the call, while it is open. */
  #open: OpenCall | undefined;
  #pause: Pause | undefined;
  #isWriting = false;
  readonly #inner: InnerWork;
  /** The bound values of the inner call that waits for approval, if there is one. */
  #innerBound: Record<string, unknown> = {};
  readonly #approvals: Approvals;

  /** @param earlier The stored call, if an earlier request made it and this request is trying it again. */
  constructor(
    private readonly turn: Turn,
    private readonly operation: ToolOperation,
    private readonly earlier?: OpenCall,
  ) {
    this.#open = earlier;
    this.#approvals = new Approvals(earlier?.approved);
    const outer: OuterCall = {
      intend: (name) => {
        const wrote = [...new Set([...(this.#open?.wrote ?? []), name])];
        return this.#start({ wrote, isIdempotent: operation.tool?.options.idempotent });
      },
      intendRepeatable: () => {
        const isHarmless = (!operation.writer || operation.isRepeatable) && !this.#open?.wrote;
        return this.#start(isHarmless ? { isIdempotent: true, inner: [...this.#inner.outcomes] } : {});
      },
      caller: turn.caller,
      approvals: this.#approvals,
      keepWaiting: () => this.#pauseAs({ status: "due", isStopped: true }),
      save: () => {
        if (this.#open?.isIdempotent)
          this.#update({ status: this.#open.status, inner: [...this.#inner.outcomes] });
        return turn.save();
      },
      waitFor: (asked, bound, concern) => {
        this.#innerBound = bound;
        return this.#pauseAs({ status: "waiting", asked, concern });
      },
    };
    this.#inner = new InnerWork(outer, turn.codec, earlier?.inner);
  }

  async run(outer: Context): Promise<Outcome> {
    const { operation, turn } = this;
    const refusal = this.earlier ? undefined : this.#whyRefused();
    const outcome = refusal
      ? await traceCall(operation.call, outer, ({ span }) => {
          span.emit({ type: "guard", rule: "pending", message: refusal });
          return failed(refusal, { own: "" });
        })
      : await this.#perform(outer);
    const told = this.#conclude(outcome);
    return turn.save().then(
      () => told,
      (stop) => ({ ...told, stop }),
    );
  }

  /** Why this call must not run, if it could repeat an open call or a write of a send that this one replaces. */
  #whyRefused(): string | undefined {
    const { name, arguments: args } = this.operation.call;
    if (this.turn.madeBefore.size > 0 && this.turn.madeBefore.has(fingerprint([name, args])))
      return `${name} was not called again: this same call was made before the request was reworded, and may not be repeated.`;
    for (const { status, part, wrote } of this.turn.calls) {
      if (status === "in_doubt" && this.operation.writer && (part.name === name || wrote?.includes(name)))
        return `${name} did not run: an earlier call of ${part.name} was cut off, and a person must first find out whether it took effect.`;
      if (status !== "started" && part.name === name && fingerprint(part.arguments) === fingerprint(args))
        return alreadyOpen(name);
    }
    return undefined;
  }

  async #perform(outer: Context): Promise<Outcome> {
    const { operation } = this;
    const { signal, abort } = childSignal();
    let cancelGrace = () => {};
    const follow = () => {
      const { reason } = outer.signal;
      // A timeout, the kill switch and a lost lease abort with a `ProvisoError`, and get no grace period.
      if (this.#isWriting && !(reason instanceof ProvisoError))
        cancelGrace = after(GRACE_MS, () => abort(reason));
      else abort(reason);
    };
    if (outer.signal.aborted) follow();
    outer.signal.addEventListener("abort", follow, { once: true });
    const emit: Observer = (event) => {
      // Holds back `call_ended` for a call that is still open. A paused call has not failed, so guards must not count
      // it as a failure. A call that was cut off is counted when it is settled.
      const isOpen =
        event.type === "call_ended" &&
        !event.call.ok &&
        (this.#pause || (signal.aborted && this.#isInDoubt()));
      if (!isOpen) outer.emit(event);
    };
    const isOnce = operation.writer && !operation.isRepeatable;
    const context = JOURNAL.set(
      { ...outer, signal, emit },
      this.#inner.handle(isOnce ? operation.name : undefined),
    );
    try {
      return await operation.perform(context, this.#log());
    } finally {
      cancelGrace();
      outer.signal.removeEventListener("abort", follow);
    }
  }

  #log(): OperationLog {
    const { operation, earlier } = this;
    const { name } = operation;
    return {
      isDecided: !!earlier?.approved?.length && !earlier.inner,
      decisionOn: (args) => (this.#approvals.take(askedOf(name, args)) ? { approved: true } : undefined),
      keepWaiting: this.#approvals.hasUntaken
        ? () => Promise.reject(this.#pauseAs({ status: "due", isStopped: true }))
        : undefined,
      wasCutOff: !!earlier?.wasCutOff,
      idempotencyKey: earlier?.idempotencyKey,
      awaitApproval: (args, concern) =>
        Promise.reject(this.#pauseAs({ status: "waiting", asked: askedOf(name, args), concern })),
      intend: async (idempotencyKey) => {
        const ahead = earlier
          ? []
          : this.turn.calls.filter(({ isLatest, status }) => isLatest && status !== "started");
        if (ahead.length > 0) throw this.#pauseAs({ status: "held", after: ahead.map(({ id }) => id) });
        const isIdempotent = !!operation.tool?.options.idempotent;
        // A sub-agent needs no intent of its own, because each write inside it stores one.
        if (operation.isRepeatable && !isIdempotent) return;
        await this.#start({ idempotencyKey, ...(isIdempotent && { isIdempotent }) });
        this.#isWriting = true;
      },
    };
  }

  #pauseAs(pause: Pause): ProvisoError {
    this.#pause ??= pause;
    return new Halt("needs_approval", `${this.operation.name} waits for approval.`);
  }

  /** Stores that a body is about to start, along with the transcript so far, so that a crash cannot hide the write. */
  #start(fields: Partial<OpenCall>): Promise<void> {
    const call = this.#update({ ...fields, status: "started", isDoubtTold: !this.earlier });
    if (!this.earlier) this.turn.answer(call.part, standIn(call));
    return this.turn.save();
  }

  #update(fields: Partial<OpenCall> & Pick<OpenCall, "status">): OpenCall {
    const { call: part, tool } = this.operation;
    // The call may end up in doubt, and then needs a fresh id: a held call has only a placeholder, and a repeat of an
    // earlier settlement must not apply to this try.
    if (this.#open?.status === "held" || (this.#open?.wasSettled && fields.status === "started"))
      this.#open = this.turn.renumber({ ...this.#open, wasSettled: undefined });
    const bound = boundDigests({ ...this.#innerBound, ...tool?.bound });
    const call = {
      ...(this.#open ?? { id: this.turn.newCallId(), part, isLatest: true }),
      ...(bound && { bound: { ...this.#open?.bound, ...bound } }),
      ...(this.#open?.approved && { approved: [...this.#approvals.kept], isStopped: undefined }),
      ...fields,
    };
    this.#open = call;
    this.turn.put(call);
    this.turn.isKept = true;
    return call;
  }

  /** Records the state that this try has left the call in, and gives the outcome that the step continues with. */
  #conclude(outcome: Outcome): Outcome {
    const { operation, turn, earlier } = this;
    const progress = operation.progress();
    const isStarted = this.#open?.status === "started";
    const isPaused = this.#pause && outcome.stop?.stopReason === "needs_approval";
    let result = outcome;
    if (outcome.stop && this.#open && this.#isInDoubt()) {
      const call = this.#update({ ...afterCutOff(this.#open), isDoubtTold: true });
      result = { ...standIn(call), stop: isPaused ? undefined : outcome.stop };
    } else if (isPaused && !earlier && !isStarted && this.#isAskedAlready()) {
      result = failed(alreadyOpen(operation.name), { own: "" });
    } else if (isPaused && this.#pause) {
      const inner = progress === "none" ? earlier?.inner : this.#inner.outcomes;
      if (this.#pause.isStopped) {
        // The model was already told that the call waits, so the transcript needs no change.
        return standIn(this.#update({ ...this.#pause, inner }));
      }
      if (earlier?.status === "due" && this.#open) this.#open = turn.renumber(this.#open);
      // The stand-in does not stop the step, so the reply's other calls are still checked. The step stops before its
      // next model request.
      result = standIn(this.#update({ ...this.#pause, inner }));
    } else if (earlier && outcome.stop && progress === "none") {
      // The request was stopped before the call could run, so it is still due.
      turn.put({ ...earlier, id: this.#open?.id ?? earlier.id });
      return outcome;
    } else if (this.#open) {
      turn.close(this.#open);
    }
    if (earlier) turn.tell(earlier, result);
    else turn.answer(operation.call, result);
    return result;
  }

  /** Whether the call, or a write inside it, has started and has not ended. */
  #isInDoubt(): boolean {
    if (this.#open?.status !== "started") return false;
    // An idempotent call counts as started once an idempotent write inside it has, so that it is run again to the end.
    const hasStarted = this.#isWriting || this.#open.isIdempotent;
    const progress = hasStarted && !this.#pause ? this.operation.progress() : "none";
    return this.#inner.isInDoubt || statusOfWrite({ hasIntent: true, progress }) === "in_doubt";
  }

  /** Whether the same call already waits for approval. Unlike `#whyRefused`, this compares the repaired arguments. */
  #isAskedAlready(): boolean {
    const own = this.#pause?.asked && fingerprint(this.#pause.asked);
    return this.turn.calls.some(({ status, asked }) => status === "waiting" && fingerprint(asked) === own);
  }
}

function alreadyOpen(name: string): string {
  return `${name} was not called again: the same call is already waiting. You will be told what comes of it.`;
}
