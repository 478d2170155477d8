import { asData, markHandled, misconfigured, ProvisoError } from "../base/errors.ts";
import { isRecord } from "../base/type-guards.ts";
import type { Context } from "../context/context.ts";
import { JOBS } from "../context/jobs.ts";
import { Attempts } from "../retry/attempts.ts";
import { RETRY_MEMORY, type StepRecord } from "../retry/memory.ts";
import { type Call, defineCall, type Work } from "../run/call.ts";
import { compilerOf } from "../run/compile.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { planAround, type Stage } from "../stages/stage.ts";
import { mayMoveOnFrom } from "./fallback.ts";

/**
 * What `settled` gives: a call's value, or the error that it failed with.
 * @example const failed = outcomes.filter((outcome: Settled<string>) => !outcome.ok)
 */
export type Settled<T> =
  { ok: true; value: T; error?: undefined } | { ok: false; value?: undefined; error: ProvisoError };

/**
 * Gives a call's failure as a value, so that the work around it goes on. What `fallback` would not move on from still
 * stops the run, such as an abort, a spent budget, a wait for approval, or a write whose outcome is unknown.
 * @example each(settled(answer)) // one { ok, value, error } for each item
 */
export function settled<T, Input = unknown>(call: Work<T, Input>): Call<Settled<T>, Input>;
export function settled(call: unknown, ...others: unknown[]): Call<unknown> {
  if (Array.isArray(call))
    throw misconfigured("settled takes one call. For several, write parallel([settled(a), settled(b)]).");
  if (isRecord(others[0]))
    throw misconfigured(
      "settled takes one call, and no options. To try it again, write settled(retry(call)).",
    );
  const compile = compilerOf("settled", call);

  return defineCall(async (settings, problems) => {
    const inner = await compile(settings, problems);
    return {
      plan: planAround({ kind: "settled" }, [inner]),
      async reject(outcome, schemaOnly) {
        if (isRecord(outcome) && outcome.ok === true) return inner.reject?.(outcome.value, schemaOnly);
        if (isRecord(outcome) && outcome.ok === false && outcome.error instanceof ProvisoError)
          return undefined;
        return "settled gives { ok: true, value }, or { ok: false, error } with a ProvisoError.";
      },
      async predict(input) {
        const known = await inner.predict?.(input);
        return known && { ...known, value: { ok: true, value: known.value } };
      },
      async execute(input, outer) {
        const context = { ...outer, settings };
        const record = recordInRetry(inner, input, context);
        const outcome =
          (record?.result?.value as Settled<unknown>) ?? (await settle(inner, input, context, record));
        if (outcome.ok) return outcome;
        // The next run may not fail, so no cache may keep a value that rests on this.
        context.emit({ type: "outcome_reused" });
        return outcome;
      },
    };
  });
}

async function settle(
  stage: Stage,
  input: unknown,
  context: Context,
  record: StepRecord | undefined,
): Promise<Settled<unknown>> {
  const attempt = new Attempts(context);
  const { value, error } = await attempt.make(stage, input);
  if (!error) return { ok: true, value };
  if (!mayMoveOnFrom(error)) throw error;
  // This waits for the failed steps to stop, and throws if one of them has left a write in doubt.
  const inside = await attempt
    .end(error, "settled could not go on from it")
    .catch((refusal: ProvisoError) => {
      refusal.message +=
        " If it is safe to make twice, declare it idempotent. If it had no effect, have it return that, and not throw.";
      throw refusal;
    });
  markHandled(error);
  const outcome = { ok: false, error: asData(error) } as const;
  if (record) Object.assign(record, { result: { value: outcome }, inside });
  return outcome;
}

/**
 * Where a `retry` or `fallback` around it keeps a failure that a write has followed, and may rest on. Say the first
 * attempt fails to book a room and sends an apology: the second must not book the room as well.
 */
function recordInRetry({ plan }: Stage, input: unknown, context: Context): StepRecord | undefined {
  const memory = RETRY_MEMORY.get(context);
  if (!memory) return undefined;
  const place = JOBS.get(context)?.map(({ index }) => index);
  const record = memory.claim(fingerprint(["settled", plan, input, place]), context);
  if (!record.result) record.relied = false;
  // The steps behind a failure that stands do not run again, so their writes count as this attempt's.
  else record.inside = record.inside?.map(({ key }) => memory.claim(key, context));
  // Functions that close over different data have one key, and are told apart by their order. So every record is kept.
  memory.onRewind(() => {
    if (!record.relied) record.result = undefined;
    else for (const step of record.inside ?? []) step.relied = true;
    record.relied = true;
  });
  return record;
}
