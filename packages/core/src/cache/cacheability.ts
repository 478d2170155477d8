import type { Context } from "../context/context.ts";
import type { ContextEvent, Writer } from "../context/events.ts";
import { followsWrite } from "../context/start-write.ts";
import type { CachePolicy } from "../settings/cache-store.ts";
import type { Settings } from "../settings/settings.ts";
import { anyStage, type PlanStage } from "../stages/stage.ts";

// All the rules for what may be cached. The test is whether a hit could give what running the work would not.

/** Whether a `cache` with a key may keep the whole result of a stage. A hit would hide the mocks that a test asks for. */
export function mayCacheWhole(plan: PlanStage, { mocks, toolMocks }: Settings): boolean {
  return !mocks && !toolMocks && !anyStage(plan, ({ kind }) => kind === "mock");
}

/** Whether its key can be trusted at this point of a run. It need not show that the input came from a mock. */
export function mayUseKey({ session }: Context): boolean {
  return !session.hasUsedMock;
}

/** Whether a step with these tools may be cached. A hit would hide the mocked ones, or the mocks inside a sub-agent. */
export function mayCacheStep(
  tools: { hasMock: boolean; hasAgent: boolean },
  { mocks, toolMocks }: Settings,
): boolean {
  return !tools.hasMock && !(tools.hasAgent && (mocks || toolMocks));
}

/** Whether this attempt of a step may be cached. One that goes on from earlier writes has a value that is its alone. */
export function mayCacheAttempt({ effects }: { effects: ReadonlySet<Writer> }): boolean {
  return effects.size === 0;
}

/**
 * Whether work may be read from the cache, or stored, at this point of its run. In check, pay, check, the second may not.
 * @param calls The tool calls that its value took. They show the tools inside a function, which no plan has.
 */
export function isUnaffected(
  { hasTools }: CachePolicy,
  context: Context,
  calls?: readonly unknown[],
): boolean {
  return !((hasTools || calls?.length) && followsWrite(context));
}

/** The policy for some work. If it can reach a tool, what it finds may be the caller's alone, and so is its entry. */
export function policyFor(policy: CachePolicy, mayUseTools: boolean, { caller }: Settings): CachePolicy {
  const own = mayUseTools && !policy.isShared ? caller?.digest : undefined;
  return own === policy.caller ? policy : { ...policy, caller: own };
}

/** Why work with these bound values may not be cached: no key can tell one that is not plain data from another user's. */
export function whyNotWith(
  opaque: readonly string[],
  { caller, scopes, isShared }: CachePolicy,
): string | undefined {
  if (opaque.length === 0 || caller || scopes.length > 0) return undefined;
  const fix = isShared ? "Give the cache a scope" : "Give the run a caller, or the cache a scope";
  return `This is not cached, because bind.${opaque[0]} is not plain data and so cannot go into a key. ${fix}.`;
}

/** Whether something that happened during cached work keeps its value from being stored or shared. */
export function forbidsStoring(event: ContextEvent, policy: CachePolicy, { caller }: Settings): boolean {
  switch (event.type) {
    // A hit would skip the write. A tool that declares no effect gets a warning instead.
    case "write_requested":
      return event.writer.options.effect === "write";
    // A prompt function or a check has looked at a caller that the key lacks.
    case "caller_read":
      return !!caller && !policy.caller && !policy.isShared;
    // A tool's own steps and calls have taken values that the key of the step around them lacks.
    case "run_bound_used":
      return !policy.caller && !policy.hasRunBound;
    // A later run may be allowed the call.
    case "call_refused":
      return event.by === "guard" || event.effect === "write";
    // A hit tells a later run of neither, so that run would be guarded less.
    case "call_ended":
      return !!(event.call.degraded || (!event.call.ok && event.call.untrusted));
    case "degraded":
      return true;
    // A hit would skip the history, and leave its run trusting what was made from it.
    case "untrusted_history":
    case "conversation_opened":
      return true;
    // The value rests on a person's say, a test's stand-in, or an outcome that is old or belongs to this run alone.
    case "approval_needed":
    case "mock_used":
    case "outcome_reused":
      return true;
    case "usage":
    case "step_started":
    case "step_compacted":
    case "write_started":
    case "write_ended":
    case "said":
    case "untrusted_passed_on":
    case "calls_pending":
    case "waiting":
      return false;
  }
}
