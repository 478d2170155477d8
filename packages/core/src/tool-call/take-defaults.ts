import { isPlainData } from "../base/plain-data.ts";
import { isRecord } from "../base/type-guards.ts";
import { type Ambient, ambient } from "../context/ambient.ts";
import { whoseIn } from "../context/events.ts";
import { checkedCall } from "../contracts/checked-call.ts";
import { isEnforced } from "../contracts/contract.ts";
import { changedDefaults, type LeftOut, type Received, withField } from "../contracts/defaults.ts";
import type { SubjectWithDefaults } from "../contracts/named-arguments.ts";
import { isRead, rulesOf, warnOfUnknownDefault } from "../contracts/rule-reads.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import type { Tool } from "../tools/offer.ts";
import { failed, type Outcome } from "./outcome.ts";
import { leaveAlone } from "./restorer.ts";
import type { ToolCall } from "./tool-call.ts";

/**
 * Puts the defaults of what a model left out into the call's `args`, for its rules, and into its `input`, for the
 * approver, `dedupe` and the history. If a rule needs a default that cannot be known, the model is asked for the value.
 */
export function takeDefaults(call: ToolCall, received: Received): Outcome | undefined {
  const { tool } = call;
  const contracts = [...tool.preconditions, ...tool.postconditions];
  for (const leftOut of received.unknown) {
    if (!isRead(rulesOf(contracts, tool.options), leftOut)) continue;
    warnOfUnknownDefault(tool.origin, leftOut);
    const place = placeInInput(tool, leftOut);
    if (place && isRead(rulesOf(contracts.filter(isEnforced), tool.options), leftOut))
      return failed(
        `Invalid arguments for ${call.name}:\n- ${place.join(".")}: give a value, since its default cannot be checked\nFix them and call it again.`,
      );
  }

  const around = ambient.getStore() as Ambient;
  const subject = around.subject && { ...around.subject, origin: tool.origin, received: () => received };
  around.subject = subject satisfies SubjectWithDefaults | undefined;
  call.args = received.args;
  const isKnownAsSent = wasStoredWithoutDefaults(call);
  for (const taken of received.taken) {
    // What belongs to the service or the server may change while a rule is checked, and must not be put back.
    if (taken.source === "field") leaveAlone(taken.value);
    const position = Number(taken.path[0]);
    if (Object.values(tool.bound).includes(received.given[position])) leaveAlone(received.args[position]);
    const place = placeInInput(tool, taken);
    if (place && !isKnownAsSent && taken.value !== undefined && isPlainData(taken.value))
      call.input = withValueAt(call.input, place, taken.value);
  }
  return undefined;
}

/** The last check of a call that took defaults: the body must get those that its rules and its approver saw. */
export function checkDefaults(call: ToolCall): Outcome | undefined {
  const { tool, wasApproved } = call;
  const received = checkedCall()?.received;
  if (!received || !tool.method) return undefined;
  if (wasApproved)
    for (const each of received.unknown)
      if (placeInInput(tool, each)) warnOfUnknownDefault(tool.origin, each);
  const rules = rulesOf([...tool.preconditions, ...tool.postconditions].filter(isEnforced), tool.options);
  const changed = changedDefaults(received, tool.method.receive(tool.self, received.given)).find(
    (each) => wasApproved || received.readByName?.has(each.name) || isRead(rules, each),
  );
  const why = `the default of "${changed?.name}" changed while the call waited. Call it again.`;
  return changed && call.refuse({ rule: "default", why });
}

/** Where a model would have written an argument. Nothing, if its tool's spec leaves it out. */
function placeInInput({ method, input }: Tool, { path }: LeftOut): string[] | undefined {
  const place = method?.placeOf(path);
  const [first] = place ?? [];
  return first === undefined || Object.hasOwn(input.json.properties ?? {}, first) ? place : undefined;
}

function withValueAt(holder: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  if (key === undefined) return value;
  const parent = Object(holder);
  return withField(parent, key, withValueAt(parent[key], rest, value));
}

/**
 * Release 0.2 and earlier stored a call's input, and made its `dedupe` key, without the defaults. A repeat of such a
 * call must keep that form, or it would not be known for a repeat.
 */
function wasStoredWithoutDefaults({ tool, name, input, context }: ToolCall): boolean {
  if (!tool.options.dedupe || !isRecord(input)) return false;
  const sentIn = (fields: object) =>
    fingerprint(
      Object.fromEntries(Object.entries(fields).filter(([key]) => !Object.hasOwn(tool.bound, key))),
    );
  const sent = sentIn(input);
  return context.session
    .historyOf(whoseIn(context.settings))
    .some((past) => past.name === name && past.first && past.input && sentIn(past.input) === sent);
}
