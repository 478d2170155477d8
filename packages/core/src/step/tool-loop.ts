import { ProvisoError } from "../errors.ts";
import type { Message, ToolCallPart, ToolResultPart } from "../model/message.ts";
import type { Model, ModelReply, ModelRequest } from "../model/model.ts";
import { abortable } from "../run/abort.ts";
import type { Frame } from "../run/frame.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { oversize } from "../tools/argument-size.ts";
import type { Outcome } from "../tools/call-tool.ts";
import type { Tool } from "../tools/offer.ts";
import type { Accepted, Answer, Verdict } from "./answer.ts";
import { requestReply } from "./request.ts";
import { runToolCalls } from "./tool-turn.ts";

/** All that stays the same through a step. */
export interface StepSetup {
  model: Model;
  /** The request, less its transcript. */
  fixed: Omit<ModelRequest, "messages" | "signal">;
  tools: ReadonlyMap<string, Tool>;
  answer: Answer;
  /** The tool through which the answer comes, where the provider has no native form for it. */
  answerTool?: string;
}

/** One step's exchange with its model. However it ends, the transcript is one that can be continued. */
export class ToolLoop {
  #corrections = 0;
  /** For each way of failing, the turns in which it has happened. */
  readonly #failures = new Map<string, number>();

  constructor(
    private readonly setup: StepSetup,
    private readonly messages: Message[],
    private readonly frame: Frame,
  ) {}

  async run(): Promise<Accepted> {
    const { scope, settings } = this.frame;
    const { model, fixed } = this.setup;
    let seen = 0;
    for (let turn = 0; turn < settings.limits.maxTurns; turn++) {
      const request = { ...fixed, messages: [...this.messages], signal: scope.signal };
      const reply = await requestReply(model, request, seen, scope);
      const { text, calls } = this.#record(reply);
      seen = this.messages.length;
      if (reply.finish === "paused" && calls.length === 0) continue;
      const accepted = calls.length > 0 ? await this.#answerCalls(calls) : await this.#readText(text);
      if (accepted) return accepted;
    }
    throw new ProvisoError(
      "max_turns",
      `The step had no answer after ${settings.limits.maxTurns} turns. Raise maxTurns, or narrow the task.`,
    );
  }

  /** Appends a reply, unless it is unfinished or empty, which providers would refuse to take back. */
  #record({ content, native, finish, detail }: ModelReply) {
    const text = content.map((part) => (part.type === "text" ? part.text : "")).join("");
    const calls = content.filter((part) => part.type === "tool_call");
    const why = detail ? ` ${detail}` : "";
    if (finish === "truncated")
      throw new ProvisoError("truncated", `The model's reply was cut off.${why}`, { partial: text });
    if (finish === "refused") throw new ProvisoError("refused", `The model refused.${why}`);
    if (text.trim() || calls.length > 0 || (finish === "paused" && native)) {
      this.messages.push({ role: "assistant", content, ...(native && { native }) });
    }
    return { text, calls };
  }

  async #readText(text: string): Promise<Accepted | undefined> {
    const { answer, answerTool } = this.setup;
    const { signal, span } = this.frame.scope;
    const how = answerTool
      ? `Call ${answerTool} with your answer.`
      : `Reply with ${answer.schema ? "only JSON that fits the schema" : "your answer"}.`;
    const verdict = await abortable(signal, () => answer.fromText(text, how, span));
    if (verdict.correction === undefined) return verdict;
    this.messages.push({ role: "user", content: [{ type: "text", text: verdict.correction }] });
    return this.#countCorrection(verdict.correction);
  }

  async #answerCalls(calls: ToolCallPart[]): Promise<Accepted | undefined> {
    const { answerTool, tools } = this.setup;
    const [first] = calls;
    if (first && first.name === answerTool && calls.length === 1) return this.#readAnswerCall(first);

    const work = calls.filter(({ name }) => name !== answerTool);
    const outcomes = await runToolCalls(work, tools, this.frame);
    // An answer sent beside other calls was written without their results.
    const early = {
      ok: false,
      text: `Not accepted. Read the other results, then call ${answerTool} once, alone.`,
    };
    this.messages.push({
      role: "user",
      content: calls.map((call) => resultOf(call, outcomes[work.indexOf(call)] ?? early)),
    });
    const stop = outcomes.find((outcome) => outcome.stop)?.stop;
    if (stop) throw stop;
    this.#stopIfStuck(work, outcomes);
    return undefined;
  }

  async #readAnswerCall(call: ToolCallPart): Promise<Accepted | undefined> {
    const { scope, settings } = this.frame;
    let verdict: Verdict = { correction: "The run stopped before this answer was checked." };
    try {
      const correction = oversize(call.arguments, settings.limits);
      verdict = correction
        ? { correction }
        : await abortable(scope.signal, () => this.setup.answer.fromJson(call.arguments, scope.span));
    } finally {
      const outcome = { ok: verdict.correction === undefined, text: verdict.correction ?? "Accepted." };
      this.messages.push({ role: "user", content: [resultOf(call, outcome)] });
    }
    return verdict.correction === undefined ? verdict : this.#countCorrection(verdict.correction);
  }

  #countCorrection(message: string): undefined {
    const { maxCorrections } = this.frame.settings.limits;
    if (++this.#corrections > maxCorrections) {
      throw new ProvisoError(
        "invalid_output",
        `The answer was still wrong after ${maxCorrections} corrections. ${message}`,
      );
    }
    this.frame.scope.span.emit({ type: "correction", message });
  }

  #stopIfStuck(calls: ToolCallPart[], outcomes: Outcome[]): void {
    const thisTurn = new Set<string>();
    for (const [index, { name, arguments: sent }] of calls.entries()) {
      const outcome = outcomes[index];
      if (!outcome || outcome.ok) continue;
      const failure = fingerprint([name, sent, outcome.text]);
      if (thisTurn.has(failure)) continue;
      thisTurn.add(failure);
      const count = (this.#failures.get(failure) ?? 0) + 1;
      this.#failures.set(failure, count);
      if (count > this.frame.settings.limits.maxRepeats) {
        throw new ProvisoError(
          "stuck",
          `The model made the same failing call of ${name} in ${count} turns: ${outcome.text}`,
        );
      }
    }
  }
}

function resultOf({ id }: ToolCallPart, { ok, text }: Outcome): ToolResultPart {
  return { type: "tool_result", callId: id, text, isError: !ok };
}
