import { isRecord } from "@proviso/core";
import { type Block, blocksOf, demand, type RequestBody, type WireMessage } from "./wire.ts";

/** Refuses the settings that current models refuse. */
export function checkSettings(body: RequestBody): void {
  demand(body.model, "model: required");
  demand(Number.isInteger(body.max_tokens) && body.max_tokens >= 0, "max_tokens: required");
  for (const setting of ["temperature", "top_p", "top_k"])
    demand(!(setting in body), `${setting}: not supported`);
  demand(!["any", "tool"].includes(body.tool_choice?.type ?? ""), "tool_choice: a tool cannot be forced");
  const blocks = body.messages?.flatMap((message) => blocksOf(message.content)) ?? [];
  const marked = [body, ...(body.tools ?? []), ...blocksOf(body.system), ...blocks].filter(
    (holder) => "cache_control" in holder,
  );
  demand(marked.length <= 4, "cache_control: at most 4 breakpoints");
}

/** Refuses the transcripts that the API refuses. Only a paused turn may end with the assistant. */
export function checkMessages(body: RequestBody, resumesPause: boolean): void {
  demand(body.messages?.length > 0, "messages: at least one is required");
  for (const block of blocksOf(body.system)) checkBlock(block, "system", "system");
  for (const [index, { role, content }] of body.messages.entries()) {
    const at = `messages.${index}`;
    demand(role === "user" || role === "assistant", `${at}: unexpected role "${role}"`);
    demand(blocksOf(content).length > 0, `${at}: content must not be empty`);
    for (const block of blocksOf(content)) checkBlock(block, role, at);
  }
  checkPairs(mergeNeighbours(body.messages));
  checkServerCalls(body.messages);
  demand(body.messages.at(-1)?.role === "user" || resumesPause, "messages: prefill is not supported");
}

function checkBlock(block: Block, role: string, at: string): void {
  if (block.type === "text") {
    demand(block.text?.trim(), `${at}: text blocks must not be empty`);
    demand(role !== "user" || !block.citations, `${at}: user text cannot have citations`);
  } else if (block.type === "tool_use") {
    demand(role === "assistant", `${at}: tool_use belongs to the assistant`);
    demand(/^[\w-]+$/.test(block.id ?? ""), `${at}: "${block.id}" is not a valid tool_use id`);
    demand(/^[\w-]{1,128}$/.test(block.name ?? ""), `${at}: "${block.name}" is not a valid tool_use name`);
    demand(isRecord(block.input), `${at}: tool_use input must be an object`);
  } else if (block.type === "tool_result") {
    demand(role === "user", `${at}: tool_result belongs to the user`);
    const inner = blocksOf(block.content as string | Block[] | undefined);
    const isText = inner.length > 0 && inner.every(({ type }) => type === "text");
    demand(!block.is_error || isText, `${at}: an error result must hold text`);
    for (const child of inner) checkBlock(child, role, at);
  } else if (block.type === "thinking" || block.type === "redacted_thinking") {
    demand(!block.cache_control, `${at}: thinking cannot be marked for caching`);
  } else if (block.type === "document") {
    demand(role === "user", `${at}: documents belong to the user`);
  }
}

/** While a server tool's call is open, the user may send only results. */
function checkServerCalls(messages: WireMessage[]): void {
  const open = new Set<unknown>();
  for (const { role, content } of messages) {
    for (const { type, id, tool_use_id } of blocksOf(content)) {
      if (type === "server_tool_use") open.add(id);
      else open.delete(tool_use_id);
      const interrupts = role === "user" && type !== "tool_result";
      demand(!interrupts || open.size === 0, "messages: server_tool_use without its result");
    }
  }
}

function mergeNeighbours(messages: WireMessage[]): WireMessage[] {
  const merged: WireMessage[] = [];
  for (const { role, content } of messages) {
    const last = merged.at(-1);
    if (last?.role === role) last.content.push(...blocksOf(content));
    else merged.push({ role, content: [...blocksOf(content)] });
  }
  return merged;
}

function checkPairs(messages: WireMessage[]): void {
  const seen = new Set<unknown>();
  const open = new Set<unknown>();
  const demandAnswered = () =>
    demand(
      open.size === 0,
      `messages: tool_use without a tool_result right after it: ${[...open].join(", ")}`,
    );
  for (const { role, content } of messages) {
    for (const { type, id, tool_use_id } of content) {
      if (type === "tool_use") {
        demand(!seen.has(id), `messages: tool_use ids must be unique: ${id}`);
        seen.add(id);
        open.add(id);
      } else if (type === "tool_result") {
        demand(open.delete(tool_use_id), `messages: tool_result without a tool_use: ${tool_use_id}`);
      } else if (role === "user") demandAnswered();
    }
    if (role === "user") demandAnswered();
  }
  demandAnswered();
}
