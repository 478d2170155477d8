import { abortable, stopIfAborted } from "../base/abort.ts";
import { Halt, misconfigured } from "../base/errors.ts";
import { pack, unpack } from "../base/lossless.ts";
import { checkOption, checkOptions, given, is, oneOf } from "../base/options.ts";
import { withServersPart } from "../base/public-calls.ts";
import { ambient } from "../context/ambient.ts";
import type { Context } from "../context/context.ts";
import { type BodyProgress, durably, type OperationLog } from "../context/durable.ts";
import type { Writer } from "../context/events.ts";
import { whoseIn } from "../context/events.ts";
import { startWrite } from "../context/start-write.ts";
import { runCode } from "../context/user-code.ts";
import { decide } from "../guards/decide.ts";
import { followsUntrusted, type Refusal, writeRefusal } from "../guards/write-refusal.ts";
import { newRecord, RETRY_MEMORY, recording } from "../retry/memory.ts";
import { type Call, defineCall } from "../run/call.ts";
import type { Compile } from "../run/compile.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { toJson } from "../schema/to-json.ts";
import { watchingInput } from "../stages/dropped-input.ts";
import { withPlanInputs } from "../stages/plan-inputs.ts";
import { mockable } from "./mock.ts";

/** What a task does to the world. */
export interface TaskOptions {
  /** A `"write"` is never cached, and never run again by a retry or a resumed run. Default: `"read"`. */
  effect?: "read" | "write";
  /** Running the write twice with one `idempotencyKey` is harmless. */
  idempotent?: boolean;
  /** What sets it apart from others with its label and input, such as the id that its function closes over. */
  key?: string;
}

/** What a task's function is given besides its input. */
export interface TaskContext {
  /** Fires when the work is aborted, as by a timeout around it. */
  signal: AbortSignal;
  /** In a durable run, the same for a task that is started again after a crash. Under `retry`, for each attempt. */
  idempotencyKey: string;
}

/**
 * Ordinary code as a named stage. It shows in plans and traces, can be mocked by its label, and in a durable run its
 * result is journaled.
 * @example task("load order", (id: string) => db.orders.get(id))
 */
export function task<T, Input = unknown>(
  label: string,
  work: (input: Input, context: TaskContext) => T | PromiseLike<T>,
  options: TaskOptions = {},
): Call<T, Input> {
  checkOption("task", "the label", label, is.text);
  checkOption("task", "its second argument", work, is.function);
  checkOptions("task", options, { effect: oneOf("read", "write"), idempotent: is.boolean, key: is.text });
  const origin = `task "${label}"${options.key ? ` (${options.key})` : ""}`;
  const writer =
    options.effect === "write" ? { spec: { name: origin }, origin, options: { ...options } } : undefined;
  const around = ambient.getStore()?.code?.context;
  const isMadeEachAttempt = !!around && !!RETRY_MEMORY.get(around);

  const compile: Compile = async (settings) => ({
    plan: withPlanInputs(() => options.key, {
      kind: "task",
      label,
      ...(writer && { policy: given({ effect: options.effect }) }),
      maxModelRequests: null,
      stages: [],
    }),
    async execute(input, context) {
      // The next attempt's function may close over other data, and would be taken for this one and skipped.
      if (writer && isMadeEachAttempt && input === undefined && options.key === undefined)
        throw misconfigured(
          `${origin} is a write that each attempt of a retry makes anew. Give it a key that says what it writes, such as an id.`,
        );
      const identity = [input, options.key];
      const record =
        RETRY_MEMORY.get(context)?.claim(fingerprint([origin, identity]), context) ?? newRecord("");
      if (record.effects.size > 0) context.emit({ type: "outcome_reused" });
      if (record.result) return record.result.value;
      // Like a tool, a task is kept or repeated as a whole.
      const inner = RETRY_MEMORY.set(recording({ ...context, settings }, record), undefined);
      const pending = watchingInput({ work, input }, inner, (watched) =>
        perform({ label, writer, input, identity }, watched, (own) => work(input as Input, own)),
      );
      record.stopped = pending.then(
        (value) => Object.assign(record, { result: { value }, relied: record.relied || !!writer }),
        () => record.effects.size > 0 && record.inDoubt.unshift(origin),
      );
      return pending;
    },
  });
  return defineCall(mockable(label, compile));
}

function perform(
  { label, writer, input, identity }: { label: string; writer?: Writer; input: unknown; identity: unknown },
  outer: Context,
  work: (context: TaskContext) => unknown,
) {
  const { session } = outer;
  let progress: BodyProgress = "none";
  let key: string | undefined;
  const idempotencyKey = () => (key ??= session.takeKey(whoseIn(outer.settings), [label, identity]));
  return durably<unknown>(
    {
      kind: "task",
      name: label,
      identity: () => identity,
      arguments: input,
      writer,
      isRepeatable: writer?.options.idempotent,
      progress: () => progress,
      async perform(context, log) {
        const { signal } = context;
        key = log?.idempotencyKey;
        if (key) session.keys.reserve(key);
        if (writer) {
          await permit(writer, input, context, log);
          await log?.intend(idempotencyKey());
          refuseIf(writeRefusal(context), writer, context);
        }
        stopIfAborted(signal);
        const ended = writer && startWrite(context, writer);
        progress = "started";
        const value = await runCode(context, () =>
          work({
            signal,
            get idempotencyKey() {
              return idempotencyKey();
            },
          }),
        );
        progress = "ended";
        ended?.();
        return value;
      },
      save: (value) => pack(value, `The result of task "${label}"`),
      load: unpack,
      settled: (result) => result,
    },
    outer,
  ).catch((error) => {
    if (key) session.keys.release(key);
    throw error;
  });
}

/** Holds a write to the run's policy. There is no model to tell, so a refusal ends the run. */
async function permit(
  writer: Writer,
  input: unknown,
  context: Context,
  log: OperationLog | undefined,
): Promise<void> {
  refuseIf(writeRefusal(context), writer, context);
  if (!followsUntrusted(context) && !log?.isDecided) return;
  const json = toJson(input);
  const request = {
    id: writer.origin,
    name: writer.origin,
    arguments: withServersPart(json, Object.keys(Object(json))),
    why: "untrusted",
    signal: context.signal,
  } as const;
  const { approved, reason } = await abortable(context.signal, () => decide(request, context, log));
  refuseIf(
    approved ? undefined : { rule: "untrusted", why: reason ?? "it was not approved." },
    writer,
    context,
  );
}

function refuseIf(refusal: Refusal | undefined, { origin }: Writer, { span }: Context): void {
  if (!refusal) return;
  const message = `${origin} did not run: ${refusal.why}`;
  span.emit({ type: "guard", rule: refusal.rule, message });
  throw new Halt("aborted", message);
}
