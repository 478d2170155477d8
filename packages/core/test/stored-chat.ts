import { conversation, defineTool, type Message, run } from "proviso";
import { scriptedModel } from "proviso/testing";
import { memoryJournal } from "./memory-journal.ts";

type Input = { n?: number; user?: unknown };
type Spec = { run?(input: Input): unknown; [option: string]: unknown };

const anyArguments = { type: "object", properties: { n: { type: "number" }, user: {} } };

/** Tools that note each of their calls in `made`. */
export function noting(made: string[], specs: Record<string, Spec>) {
  return Object.entries(specs).map(([name, { run: work = () => `${name} ok`, ...options }]) =>
    defineTool({
      name,
      description: `Runs ${name}.`,
      input: anyArguments,
      ...options,
      run(sent) {
        const input = sent as Input;
        made.push(input.n === undefined ? name : `${name} ${input.n}`);
        return work(input);
      },
    }),
  );
}

/** A model that makes the calls that a prompt lists, as in "do verify, refund 5", and otherwise repeats what it is told. */
export const clerk = () =>
  scriptedModel(({ messages }) => {
    const said =
      messages
        .at(-1)
        ?.content.map((part) => ("text" in part ? part.text : ""))
        .join(" | ") ?? "";
    if (!said.startsWith("do ")) return `Re: ${said}`;
    const wanted = said
      .slice(3)
      .split(", ")
      .map((each) => each.split(" "));
    return { toolCalls: wanted.map(([name = "", n]) => ({ name, arguments: n ? { n: Number(n) } : {} })) };
  });

/** A conversation that each request builds anew, as a server would. */
export function desk(specs: Record<string, Spec> = {}, fixed: object = {}) {
  const made: string[] = [];
  const memory = memoryJournal();
  const journal = memory.process();
  const model = clerk();
  const chat = (own: object = {}) =>
    conversation({ id: "c", journal, model, tools: noting(made, specs), ...fixed, ...own });
  const send = (text: string, options?: object) => run(chat().send(text, options));
  return { made, memory, journal, model, chat, send };
}

export const WRITE = { effect: "write" };
export const GUARDED = { effect: "write", approval: true };

/** The text of each part of a transcript, and the name of each call. */
export const textsIn = (messages: readonly Message[]) =>
  messages.flatMap(({ content }) => content.map((part) => ("text" in part ? part.text : part.name)));
