import { abortable } from "../base/abort.ts";
import { asProvisoError } from "../base/errors.ts";
import { ambient, type RunningCode, type Subject } from "../context/ambient.ts";
import { OwnCall } from "../context/current-call.ts";
import type { Progress } from "../context/durable.ts";
import { discountArguments } from "../provenance/model-text.ts";
import type { Tool } from "../tools/offer.ts";
import { failed, type Outcome } from "./outcome.ts";
import { PHASES } from "./phases.ts";
import { runPhases, type ToolCall } from "./tool-call.ts";

const STATES: Record<Progress, string> = {
  none: "It did not run.",
  started: "Its outcome is unknown: it may still take effect, so check before calling it again.",
  ended: "It did run.",
};

/** Takes a call through its phases. It gives an outcome by the timeout or an abort, whether or not the tool heeds them. */
export async function invoke(call: ToolCall, phases = PHASES): Promise<Outcome> {
  const { context, timer } = call;
  const { signal } = timer;
  const innerWrites = new Set<string>();
  call.observeInside((event) => {
    if (event.type === "write_started") innerWrites.add(event.writer.spec.name);
    else if (event.type === "said") discountArguments(event.said, call.sent);
    else if (event.type === "untrusted_passed_on") call.record.untrustedAt = [""];
    else if (event.type === "degraded")
      call.beforeEnd((outcome) => Object.assign(outcome, { degraded: true }));
  });
  const code: RunningCode = { context: call.innerContext(), nested: new Set() };
  const current = new OwnCall(
    call.id,
    signal,
    context.session.historyOf(context.settings.caller?.identity),
    () => call.idempotencyKey(),
  );
  const subject: Subject = { named: () => call.record, shape: () => shapeOfInput(call.tool) };
  const inside = { code, call: current, subject, lock: ambient.getStore()?.lock };

  let outcome: Outcome;
  try {
    // The last phase always gives an outcome.
    outcome = (await abortable(signal, () => ambient.run(inside, runPhases, phases, call))) as Outcome;
  } catch (error) {
    const state = STATES[call.progress];
    outcome =
      signal.aborted && !context.signal.aborted
        ? failed(`${timer.lateMessage} ${state}`)
        : failed(`The run stopped during ${call.name}. ${state}`, { stop: asProvisoError(error) });
    if (signal.aborted) await Promise.all(code.nested);
  }
  outcome.stop ??= code.stop;
  for (const origin of code.rejectedWrites ?? []) innerWrites.add(origin);
  if (!outcome.ok && innerWrites.size > 0)
    outcome.text += `\nBefore it failed it ran ${[...innerWrites].join(", ")}, so check before calling it again.`;
  call.end(outcome);
  return outcome;
}

function shapeOfInput({ input, bound }: Tool): ReturnType<Subject["shape"]> {
  return { schema: input.json, bound: Object.keys(bound) };
}
