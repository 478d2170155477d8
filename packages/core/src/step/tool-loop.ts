import { ModelError, ProvisoError } from "../base/errors.ts";
import type { Message, ToolCallPart } from "../model/message.ts";
import type { ModelReply } from "../model/model.ts";
import { wordedPart } from "../model/own-words.ts";
import { textsOf } from "../model/transcript.ts";
import { inPlaceOf } from "../retry/memory.ts";
import { type Outcome, resultOf } from "../tool-call/outcome.ts";
import type { Accepted, Verdict } from "./answer.ts";
import { Repeats } from "./repeats.ts";
import { nextReply, type Reply, type StepRun } from "./request.ts";
import { StepView } from "./step-view.ts";
import { runToolCalls } from "./tool-turn.ts";

/** One step's exchange with its model. However it ends, the transcript is one that can be continued. */
export class ToolLoop {
  #corrections = 0;
  readonly #messages: Message[];
  readonly #repeats: Repeats;
  readonly #view: StepView | undefined;

  constructor(private readonly step: StepRun) {
    this.#messages = step.record.messages;
    this.#repeats = new Repeats(step.setup.tools, step.context);
    this.#view = StepView.of(step.setup, step.context);
  }

  async run(): Promise<Accepted> {
    const { settings } = this.step.context;
    let seen = 0;
    for (let turn = 0; turn < settings.limits.maxTurns; turn++) {
      const earlier = pausedTexts(this.#messages);
      const reply = await nextReply(this.step, seen, this.#view, (each) => failureIn(each, earlier));
      if (reply.compactions) this.#repeats.forgetReads();
      const { texts, calls } = this.#record(reply);
      seen = this.#messages.length;
      if (reply.finish === "paused" && calls.length === 0) {
        this.#view?.pause();
        continue;
      }
      const accepted =
        calls.length > 0
          ? await this.#answerCalls(calls, reply)
          : await this.#readText(texts, earlier, reply);
      if (accepted) return accepted;
    }
    throw new ProvisoError(
      "max_turns",
      `The step had no answer after ${settings.limits.maxTurns} turns. Raise maxTurns, or narrow the task.`,
    );
  }

  /** Appends a reply, unless it is empty, which providers would refuse to take back. */
  #record({ content, native, finish, scrubbed }: Reply) {
    const reply: Message = native ? { role: "assistant", content, native } : { role: "assistant", content };
    const texts = textsOf(content);
    const calls = content.filter((part) => part.type === "tool_call");
    if (calls.length > 0 || texts.join("").trim() || (finish === "paused" && native))
      this.#messages.push(scrubbed ? inPlaceOf(reply, scrubbed, this.step.record) : reply);
    return { texts, calls };
  }

  async #readText(texts: string[], earlier: string[], { isLegacy }: Reply): Promise<Accepted | undefined> {
    const { answer, answerTool, fixed } = this.step.setup;
    const { signal } = this.step.context;
    const how =
      answerTool && !fixed.output
        ? `Call ${answerTool} with your answer.`
        : `Reply with ${answer.schema ? "only JSON that fits the schema" : "your answer"}.`;
    const text = texts.join("");
    // Where a provider pauses is chance, so prose is the whole turn's. But remarks alone are no answer.
    const whole = !answer.schema && text.trim() ? [[...earlier, text].join("\n\n")] : texts;
    const verdict = await answer
      .checking(this.step.context, () => answer.fromText(whole, how, this.step.context, isLegacy))
      .catch((error) => {
        // Providers refuse a transcript that ends in their own reply, and another attempt may go on from this one.
        if (signal.aborted && text.trim()) this.#messages.pop();
        throw error;
      });
    if (verdict.correction === undefined) return verdict;
    this.#messages.push({
      role: "user",
      content: [wordedPart(this.#scrubbed(verdict.correction), verdict.own ?? "")],
    });
    return this.#countCorrection(verdict.correction);
  }

  async #answerCalls(calls: ToolCallPart[], { isLegacy }: Reply): Promise<Accepted | undefined> {
    const { answerTool, tools } = this.step.setup;
    const [first] = calls;
    if (first && first.name === answerTool && calls.length === 1)
      return this.#readAnswerCall(first, isLegacy);

    this.#view?.discardAnswer();
    const work = calls.filter(({ name }) => name !== answerTool);
    const outcomes = await runToolCalls(work, tools, this.step.context);
    this.#messages.push({
      role: "user",
      content: calls.map((call) =>
        resultOf(call, this.#repeats.nudged(call, outcomes[work.indexOf(call)] ?? tooEarly(call.name))),
      ),
    });
    const stop = outcomes.find((outcome) => outcome.stop)?.stop;
    if (stop) throw stop;
    this.#repeats.stopIfStuck(work, outcomes);
    return undefined;
  }

  async #readAnswerCall(call: ToolCallPart, isLegacy?: boolean): Promise<Accepted | undefined> {
    const { context, setup } = this.step;
    let verdict: Verdict = { correction: "The run stopped before this answer was checked." };
    try {
      verdict = await setup.answer.checking(context, () => setup.answer.fromCall(call, context, isLegacy));
    } finally {
      const outcome = {
        ok: verdict.correction === undefined,
        text: this.#scrubbed(verdict.correction ?? "Accepted."),
        own: (verdict.correction !== undefined && verdict.own) || "",
      };
      this.#messages.push({ role: "user", content: [resultOf(call, outcome)] });
    }
    return verdict.correction === undefined ? verdict : this.#countCorrection(verdict.correction);
  }

  #countCorrection(message: string): undefined {
    const { maxCorrections } = this.step.context.settings.limits;
    this.#view?.reject();
    if (++this.#corrections > maxCorrections) {
      throw new ProvisoError(
        "invalid_output",
        `The answer was still wrong after ${maxCorrections} corrections. ${message}`,
      );
    }
    this.step.context.span.emit({ type: "correction", message });
  }

  #scrubbed(text: string): string {
    return this.step.context.settings.scrub?.(text) ?? text;
  }
}

/** An answer that is sent beside other calls was written without their results. */
function tooEarly(answerTool: string): Outcome {
  return {
    ok: false,
    own: "",
    text: `Not accepted. Read the other results, then call ${answerTool} once, alone.`,
  };
}

/** The text of each reply that a transcript ends with. Only a paused one is left there for the model to go on from. */
function pausedTexts(messages: readonly Message[]): string[] {
  if (messages.at(-1)?.role === "user") return [];
  const paused = messages.slice(messages.findLastIndex(({ role }) => role === "user") + 1);
  return paused.map(({ content }) => textsOf(content).join("")).filter((text) => text.trim());
}

/** Why a step cannot go on from a reply, if it cannot. */
function failureIn(
  { content, finish, detail, windowFull }: ModelReply,
  earlier: string[],
): ProvisoError | undefined {
  const why = detail ? ` ${detail}` : "";
  if (finish === "refused") return new ProvisoError("refused", `The model refused.${why}`);
  if (finish !== "truncated") return undefined;
  const partial = [...earlier, textsOf(content).join("")].filter(Boolean).join("\n\n");
  return new ProvisoError("truncated", `The model's reply was cut off.${why}`, {
    partial,
    ...(windowFull && { cause: new ModelError("The context window is full.", { promptTooLong: true }) }),
  });
}
