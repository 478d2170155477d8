import { stopIfAborted } from "../base/abort.ts";
import { misconfigured } from "../base/errors.ts";
import { unpack } from "../base/lossless.ts";
import type { Context } from "../context/context.ts";
import { startWrite } from "../context/start-write.ts";
import { isFromCaller } from "../settings/bindings.ts";
import type { Settings } from "../settings/settings.ts";
import { ToolOperation, traceCall } from "../tool-call/call-tool.ts";
import type { Outcome } from "../tool-call/outcome.ts";
import { forModel } from "../tool-call/result.ts";
import type { Tool } from "../tools/offer.ts";
import { boundDigest } from "./bound.ts";
import { CallTry } from "./call-try.ts";
import { denied, standIn } from "./notices.ts";
import { isDue, type OpenCall } from "./state.ts";
import type { Turn } from "./turn.ts";

/** Gathers a request's tools. It is lazy, because a mocked step may have tools that cannot be set up. */
export type GetTools = () => ReadonlyMap<string, Tool>;

/** Whether an earlier request left a call that is now due, or a call in doubt that the model has not been told of. */
export function hasCallsToCatchUp({ calls }: Turn): boolean {
  return calls.some((call) => isDue(call, calls) || (call.status === "in_doubt" && !call.isDoubtTold));
}

/**
 * Acts on the calls that were decided or cut off since the model last replied, and adds their outcomes to the
 * transcript.
 */
export async function catchUp(turn: Turn, tools: GetTools, context: Context): Promise<void> {
  // Each call is looked up again, because a call that ends makes the calls held behind it due.
  for (const { part } of turn.calls) {
    const call = turn.calls.find((each) => each.part === part) as OpenCall;
    stopIfAborted(context.signal);
    if (call.status === "in_doubt" && !call.isDoubtTold) {
      turn.put({ ...call, isDoubtTold: true });
      turn.tell(call, standIn(call));
      await turn.save();
    } else if (isDue(call, turn.calls)) {
      await actOn(call, turn, tools, context);
    }
  }
}

/**
 * Throws if a due call would run with other bound values than it was made with. A request with a new prompt skips this
 * check: it is served, and the call stays due.
 */
export function checkDue({ calls, log }: Turn, tools: GetTools, settings: Settings): void {
  for (const call of calls) {
    const changed =
      isDue(call, calls) && !call.denial && !call.settlement && changedBinding(call, tools, settings);
    if (changed) throw misconfigured(`${call.id} (${call.part.name}) of conversation "${log.id}" ${changed}`);
  }
}

/** Throws if a call can no longer run the way the person saw it, so that an approval is not wasted on it. */
export function checkCanRun(id: string, call: OpenCall, tools: GetTools, settings: Settings): void {
  const { name } = call.part;
  const subject = `${call.id} (${name}) of conversation "${id}"`;
  if (!tools().has(name))
    throw misconfigured(
      `${subject} cannot run, since the conversation has no such tool. Give it the tool, or deny the call.`,
    );
  const changed = changedBinding(call, tools, settings);
  if (changed) throw misconfigured(`${subject} ${changed}`);
}

async function actOn(call: OpenCall, turn: Turn, tools: GetTools, context: Context): Promise<void> {
  const { part, denial, settlement } = call;
  if (denial || settlement) {
    const outcome = denial
      ? await tellDenial(call, context)
      : await tellSettlement(call, turn, tools, context);
    turn.close(call);
    turn.tell(call, outcome);
    return turn.save();
  }
  const changed = changedBinding(call, tools, context.settings);
  if (changed)
    return context.span.emit({
      type: "warning",
      message: `${call.id} (${part.name}) has not run: it ${changed}`,
    });
  await turn.memory.restore();
  const { stop } = await new CallTry(turn, new ToolOperation(part, tools(), false), call).run(context);
  if (stop) throw stop;
}

function tellDenial(call: OpenCall, outer: Context): Promise<Outcome> {
  return traceCall(call.part, outer, ({ span, settings }) => {
    const reason = call.denial?.reason;
    span.emit({
      type: "approval",
      state: "denied",
      message: `${call.asked?.name} was denied${reason ? `: ${reason}` : "."}`,
    });
    const outcome = denied(call);
    return { ...outcome, text: forModel(outcome, settings) };
  });
}

async function tellSettlement(
  { part, settlement, idempotencyKey, wrote }: OpenCall,
  turn: Turn,
  tools: GetTools,
  context: Context,
) {
  const result = await unpack(settlement?.result);
  if (!tools().has(part.name)) return { ok: true, text: "It was carried out." };
  await turn.memory.restore();
  const operation = new ToolOperation(part, tools(), false);
  for (const name of wrote ?? []) startWrite(context, { spec: { name }, origin: name, options: {} }, true)();
  if (operation.writer) startWrite(context, operation.writer, true)();
  return operation.settled(result, context, idempotencyKey);
}

function changedBinding(
  { part, bound = {} }: OpenCall,
  tools: GetTools,
  settings: Settings,
): string | undefined {
  const tool = tools().get(part.name);
  const now: Record<string, unknown> = { ...settings.bind, ...tool?.bound };
  const isSame = (name: string) =>
    Object.hasOwn(now, name) &&
    (isFromCaller(settings, name, now[name]) || boundDigest(now[name]) === bound[name]);
  const changed = tool ? Object.keys(bound).filter((name) => !isSame(name)) : [];
  if (changed.length === 0) return undefined;
  return `was made with another value of ${changed.join(", ")}. Bind the same, or make the value from the caller: bind: (caller) => ({ … }).`;
}
