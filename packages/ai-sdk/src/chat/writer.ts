import { publicCalls, type RunEvent, type RunResult, toJson } from "@proviso/core";
import type { UIMessageChunk } from "ai";

/** A tool call that the chat shows. */
interface ShownCall {
  id: string;
  name: string;
  arguments: unknown;
  /** A model asked for it in this run. Otherwise it is from an earlier request, and the page may have it already. */
  isNew: boolean;
  approval?: "approved" | "denied" | "pending";
}

/** Stages whose tool calls are the program's own. */
const CODE = new Set(["function", "task", "agent"]);

/**
 * Turns a run's events into the chunks of one assistant message. It is all one step, since `useChat` looks for approvals
 * only in the last.
 */
export class MessageWriter {
  /** What the step holds, with the span of each chunk of text. */
  #step: { chunk: UIMessageChunk; reply?: number }[] | undefined;
  readonly #openReplies = new Set<number>();
  readonly #requested = new Set<string>();
  readonly #codeSpans = new Set<number>();
  /** By its own span, and by each span inside it. */
  readonly #calls = new Map<number, ShownCall>();
  readonly #callSpans = new Set<number>();

  constructor(private readonly detail: boolean) {}

  add(event: RunEvent): UIMessageChunk[] {
    if (!("parent" in event)) return event.nested ? [] : this.#reply(event);
    const { span, parent } = event;
    const around = this.#calls.get(parent);
    if (around) this.#calls.set(span, around);
    const call = this.#calls.get(span);
    if (call && event.type === "approval") call.approval = event.state;
    if (call) return event.type === "tool_end" && this.#callSpans.has(span) ? this.#outcome(call, event) : [];

    if (event.type === "stage_start" && CODE.has(event.kind)) this.#codeSpans.add(span);
    if (event.type === "model_end") {
      for (const part of event.reply?.content ?? [])
        if (part.type === "tool_call") this.#requested.add(part.id);
      return this.#endText(span);
    }
    if (event.type !== "tool_start" || this.#codeSpans.has(parent)) return [];
    const { callId: id, name } = event;
    const started = { id, name, arguments: event.arguments, isNew: this.#requested.has(id) };
    this.#calls.set(span, started);
    this.#callSpans.add(span);
    return started.isNew ? this.#inStep([this.#input(started, this.detail)]) : [];
  }

  end(result: RunResult<unknown>): UIMessageChunk[] {
    const { ok, value, stopReason, error } = result;
    const pending = this.detail ? result.pending : publicCalls(result);
    const chunks = [...this.#openReplies].flatMap((span) => this.#endText(span));
    const hasText = this.#step?.some(({ reply }) => reply !== undefined);
    if (typeof value === "string" && value && !hasText)
      chunks.push(...this.#reply({ type: "text", text: value, span: 0 }), ...this.#endText(0));
    else if (typeof value !== "string" && value !== undefined)
      chunks.push(...this.#inStep([{ type: "data-value", id: "value", data: toJson(value) }]));

    const calls = [...new Set(this.#calls.values())];
    const waiting = calls.filter(({ approval }) => approval === "pending");
    const isRepeat = stopReason === "needs_approval" && calls.length === 0;
    for (const { id: approvalId, callId, inDoubt, ...call } of pending) {
      // One that has waited since an earlier request is on the page already.
      const isNew = callId === undefined || isRepeat || calls.some(({ id }) => id === callId);
      if (inDoubt || !isNew) continue;
      // A durable run has ids of its own for its calls.
      const at = waiting.findIndex(({ name }) => name === call.name);
      const id = callId ?? (at < 0 ? undefined : waiting.splice(at, 1)[0]?.id) ?? approvalId;
      const request = { type: "tool-approval-request", approvalId, toolCallId: id } as const;
      chunks.push(...this.#inStep([this.#input({ ...call, id }, true), request]));
    }
    // Even an empty step tells the page that its answers to approvals have been taken.
    chunks.push(...this.#inStep([{ type: "finish-step" }]));
    if (ok || stopReason === "needs_approval")
      return [...chunks, { type: "finish", finishReason: ok ? "stop" : "tool-calls" }];
    const errorText = this.detail && error ? error.message : `The run stopped: ${stopReason}.`;
    return [...chunks, { type: "error", errorText }];
  }

  #reply(event: Exclude<RunEvent, { parent: number }>): UIMessageChunk[] {
    const { span } = event;
    const id = String(span);
    if (event.type === "partial") return [{ type: "data-partial", data: event.value, transient: true }];
    if (event.type === "text") {
      const start = this.#openReplies.has(span) ? [] : [{ type: "text-start", id } as const];
      this.#openReplies.add(span);
      return this.#inStep([...start, { type: "text-delta", id, delta: event.text }], span);
    }
    if (event.type !== "discard" || !this.#step?.some(({ reply }) => reply === span)) return [];
    // Text cannot be taken back, but a step can be written again without it.
    this.#openReplies.delete(span);
    this.#step = this.#step.filter(({ reply }) => reply !== span);
    return [{ type: "reset-step" }, ...this.#step.map(({ chunk }) => chunk)];
  }

  #endText(span: number): UIMessageChunk[] {
    return this.#openReplies.delete(span) ? this.#inStep([{ type: "text-end", id: String(span) }], span) : [];
  }

  #outcome(call: ShownCall, { ok, text }: { ok: boolean; text: string }): UIMessageChunk[] {
    // It is shown at the end, with the request for its approval.
    if (call.approval === "pending") return [];
    const toolCallId = call.id;
    const outcome: UIMessageChunk = ok
      ? { type: "tool-output-available", toolCallId, output: this.detail ? text : null }
      : { type: "tool-output-error", toolCallId, errorText: this.detail ? text : "The call failed." };
    if (call.isNew) return this.#inStep([outcome]);
    // A call of an earlier request is in the step before. While that is the last, it can be updated or added.
    const last: UIMessageChunk =
      call.approval === "denied" ? { type: "tool-output-denied", toolCallId } : outcome;
    const input = this.#input(call, this.detail || !!call.approval);
    if (!this.#step) return [input, last];
    return call.approval ? [last] : this.#inStep([input, last]);
  }

  #input(call: Pick<ShownCall, "id" | "name" | "arguments">, withArguments: boolean): UIMessageChunk {
    const input = withArguments ? toJson(call.arguments) : {};
    return { type: "tool-input-available", toolCallId: call.id, toolName: call.name, input };
  }

  #inStep(chunks: UIMessageChunk[], reply?: number): UIMessageChunk[] {
    const start = this.#step ? [] : [{ type: "start-step" } as const];
    this.#step ??= [];
    this.#step.push(...chunks.map((chunk) => ({ chunk, reply })));
    return [...start, ...chunks];
  }
}
