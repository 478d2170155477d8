import { ProvisoError } from "../base/errors.ts";
import { checkOption, type Duration, durationText, is, milliseconds } from "../base/options.ts";
import { type Call, defineCall, type Work } from "../run/call.ts";
import { compilerOf, timeLimits } from "../run/compile.ts";
import { withBindTimeLimit } from "../settings/bindings.ts";
import { withDeadline } from "../stages/deadline.ts";
import { planAround, runStage, wrapperStage } from "../stages/stage.ts";

/** Stops work with `timeout` after a time. It cancels the request and the tools, and waits for none that ignore it. */
export function timeout<T, Input = unknown>(call: Work<T, Input>, duration: Duration): Call<T, Input> {
  const compile = compilerOf("timeout", call);
  checkOption("timeout", "the duration", duration, is.duration);
  const expire = () =>
    new ProvisoError("timeout", `The work did not finish within ${durationText(duration)}.`);
  const deadline = { ms: milliseconds(duration), name: "timeout", expire };
  const timed = defineCall<T, Input>(async (settings, problems) => {
    const inner = await compile(withBindTimeLimit(settings, deadline), problems);
    const plan = planAround({ kind: "timeout", policy: { after: durationText(duration) } }, [inner]);
    return wrapperStage(plan, inner, (input, context) =>
      withDeadline(deadline, context, (own) => runStage(inner, input, own)),
    );
  });
  timeLimits.set(timed, deadline);
  return timed;
}
