import { ASKINGS } from "../cache/askings.ts";
import { mayCacheAttempt } from "../cache/cacheability.ts";
import { peekCache, throughCache } from "../cache/through-cache.ts";
import type { Context } from "../context/context.ts";
import { JOURNAL } from "../context/durable.ts";
import type { Message } from "../model/message.ts";
import { holdsUntrusted, lastPromptAt } from "../model/transcript.ts";
import { scrubHistory } from "../redaction/history.ts";
import { scrubMessage } from "../redaction/redact.ts";
import { inPlaceOf, newRecord, RETRY_MEMORY, recording } from "../retry/memory.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { toText } from "../schema/to-json.ts";
import type { Askings, CachePolicy } from "../settings/cache-store.ts";
import type { Settings } from "../settings/settings.ts";
import { ContextWindow } from "./context-window.ts";
import { StepIdentity } from "./identity.ts";
import { opening, type Question } from "./question.ts";
import type { StepSetup } from "./set-up.ts";
import { StepView } from "./step-view.ts";
import { ToolLoop } from "./tool-loop.ts";

const keyOf = (setup: StepSetup, question: Question) => fingerprint([question, setup.identity()]);

/** What a step is cached by, and the asking of it that this is. */
function askingOf(
  { model }: StepSetup,
  key: string,
  { scopes, caller }: CachePolicy,
  askings: Askings | undefined,
) {
  const first = [key, model.id, model.settings];
  const { number = 0, release } = askings?.take(fingerprint([first, scopes, caller])) ?? {};
  return { identity: number === 0 ? first : [...first, number], release };
}

/**
 * Gives a step's value: from an earlier attempt, from the cache, or from the model.
 * @param isEchoed A model may have had a hand in the prompt.
 */
export async function executeStep(
  setup: StepSetup,
  question: Question,
  context: Context,
  isEchoed = false,
): Promise<unknown> {
  const { settings, toolDepth } = context;
  const memory = RETRY_MEMORY.get(context);
  const key = memory || settings.cache ? keyOf(setup, question) : "";
  const identity = new StepIdentity(setup, question, settings.scrub);
  const record = memory?.claim(key, context) ?? newRecord(key);
  // A step whose value an earlier attempt has kept takes its number again, so that those after it get theirs.
  const asking = settings.cache && askingOf(setup, key, settings.cache, ASKINGS.get(context));
  const isNew = record.messages.length === 0;
  if (isNew && question.history) {
    const { scrub, redactors = "" } = settings;
    const { history } = question;
    record.messages = (scrub ? scrubHistory(history, scrub, redactors, context.signal) : history).slice();
  }
  const { messages } = record;
  if (isNew) {
    record.inherited = question.isContinued ? lastPromptAt(messages) : messages.length;
    const first = question.isContinued ? undefined : opening(question, settings.scrub);
    // A later run has only the transcript to tell it that these are not the user's words.
    for (const part of isEchoed && question.history ? (first?.content ?? []) : [])
      if (part.type === "text") part.trusted = [];
    if (first) messages.push(first);
  }
  // An earlier attempt's replies have not been through `redact`, and may now go to another provider.
  for (let at = record.inherited; !isNew && settings.scrub && at < messages.length; at++) {
    const message = messages[at] as Message;
    if (message.role === "assistant")
      messages[at] = inPlaceOf(message, scrubMessage(message, settings.scrub), record);
  }
  if (question.history && holdsUntrusted(question.history)) context.emit({ type: "untrusted_history" });
  context.emit({ type: "step_started", messages, inherited: record.inherited, toolDepth });
  if (record.effects.size > 0) context.emit({ type: "outcome_reused" });
  if (record.result) {
    const last = messages.findLast(({ role }) => role === "assistant");
    if (last?.role === "assistant") await showWhole(setup, context, last);
    return record.result.value;
  }

  const ask = (inner: Context) => {
    const run = {
      setup,
      identity,
      record,
      window: new ContextWindow(setup),
      context: recording(inner, record),
    };
    return new ToolLoop(run).run().then(({ value, json }) => ({ value, stored: () => json }));
  };
  const recall = async (json: unknown) => {
    const read = (isLegacy: boolean) =>
      setup.answer.checking(context, () => setup.answer.fromJson(json, undefined, { isLegacy }));
    let verdict = await read(false);
    // A journal of release 0.1 may have gone on from a hit that would now be refused.
    if (verdict.correction !== undefined && verdict.isMisshapen && JOURNAL.get(context))
      verdict = await read(true);
    if (verdict.correction !== undefined) return undefined;
    const reply = { role: "assistant", content: [{ type: "text", text: toText(json) }] } satisfies Message;
    messages.push(reply);
    await showWhole(setup, context, reply);
    return verdict;
  };
  const cache = mayCacheAttempt(record) &&
    settings.cache && { ...settings.cache, hasTools: setup.tools.size > 0 };
  const work = cache
    ? throughCache(cache, asking?.identity, context, recall, ask, {
        label: setup.label,
        model: setup.model.id,
        identity: () => [identity.key, setup.model.id],
        step: (scopes) => identity.origin(scopes, "first"),
      })
    : ask(context).then(({ value }) => value);
  record.stopped = work.then(
    (value) => Object.assign(record, { result: { value } }),
    () => asking?.release?.(),
  );
  return work;
}

/** The value that the cache would give for a step now, if it would give one. */
export async function predictStep(setup: StepSetup, question: Question, { cache }: Settings) {
  const asking = cache && askingOf(setup, keyOf(setup, question), cache, cache.planned?.askings);
  const stored = cache && (await peekCache(cache, asking?.identity));
  const verdict = stored && (await setup.answer.fromJson(stored.data));
  return verdict && verdict.correction === undefined ? verdict : undefined;
}

async function showWhole(setup: StepSetup, context: Context, reply: Extract<Message, { role: "assistant" }>) {
  const view = StepView.of(setup, context);
  await view?.open(context.span.id);
  view?.close(reply);
}
