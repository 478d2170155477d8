import { throughCache } from "../cache/entries.ts";
import { abortable } from "../run/abort.ts";
import type { Frame, Scope } from "../run/frame.ts";
import { newRecord, type StepRecord } from "../run/ledger.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { toText } from "../schema/to-json.ts";
import { type StepSetup, ToolLoop } from "./tool-loop.ts";

/** What a step is asked: its prompt, and the data that goes with it, by tag. */
export interface Question {
  prompt: string;
  data: Record<string, unknown>;
}

/** Gives a step's value: from an earlier attempt, from the cache, or from the model. */
export async function executeStep(
  setup: StepSetup,
  question: Question,
  { scope, settings }: Frame,
): Promise<unknown> {
  const { model, fixed, answer, tools } = setup;
  const bound = [...tools.values()].map((tool) => tool.bound);
  const key = scope.ledger || settings.cache ? fingerprint({ question, fixed, bound }) : "";
  const record = scope.ledger?.claim(key) ?? newRecord(key);
  scope.onTranscript(record.messages);
  if (record.effects.size > 0) scope.forbidCaching();
  if (record.result) return record.result.value;

  const ask = async (inner: Scope) => {
    if (record.messages.length === 0)
      record.messages.push({ role: "user", content: [{ type: "text", text: wording(question) }] });
    const { value, json } = await new ToolLoop(setup, record.messages, {
      settings,
      scope: recording(inner, record),
    }).run();
    return { value, stored: () => json };
  };
  const recall = async (json: unknown) => {
    const verdict = await abortable(scope.signal, () => answer.fromJson(json));
    return verdict.correction === undefined ? verdict : undefined;
  };
  // A step that goes on from an earlier attempt's effects has a value that is its own alone.
  const cache = record.effects.size === 0 ? settings.cache : undefined;
  const work = cache
    ? throughCache(cache, [key, model.id, model.settings], scope, recall, ask)
    : ask(scope).then(({ value }) => value);
  record.stopped = work.then(
    (value) => Object.assign(record, { result: { value } }),
    () => {},
  );
  return work;
}

function recording(scope: Scope, record: StepRecord): Scope {
  const { ledger } = scope;
  if (!ledger) return scope;
  return {
    ...scope,
    onEffect(tool) {
      const ends = [ledger.effect(record, tool), scope.onEffect(tool)];
      return () => {
        for (const end of ends) end();
      };
    },
  };
}

function wording({ prompt, data }: Question): string {
  const sections = Object.entries(data)
    .filter(([, value]) => value !== undefined)
    // Data cannot close its own section and pass for the prompt.
    .map(([tag, value]) => `<${tag}>\n${toText(value).replaceAll(`</${tag}>`, `<\\/${tag}>`)}\n</${tag}>`);
  return [prompt, ...sections].join("\n\n");
}
