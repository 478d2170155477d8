import { called, defineTool, type Model, ModelError, type ModelReply } from "proviso";

const input = {
  type: "object",
  properties: { user: { type: "string" }, n: { type: "number" } },
  required: ["user"],
};

/** What only its own user may see. */
export const secretOf = (user: string) => `<secret of ${user}>`;

/** A support desk's tools. Every write goes through `write`, and none is safe to repeat. */
export function deskTools(write: (user: string, deed: string) => unknown) {
  const tool = (name: string, options: object, run: (user: string, n: number) => unknown) =>
    defineTool({
      name,
      description: `Does ${name} for the customer.`,
      input,
      ...options,
      run: (given) => run(Object(given).user, Object(given).n),
    });
  const verified = { require: [[called("verify"), "Verify the customer first."]] };
  const writing = (name: string) => async (user: string, n: number) => {
    await write(user, `${name} ${n}`);
    return `${name} ${n} is done`;
  };
  return [
    tool("verify", { effect: "read" }, () => "verified"),
    tool("look", { effect: "read", ...verified }, (user, n) => `Order ${n} has shipped. ${secretOf(user)}`),
    tool("note", { effect: "write", ...verified }, writing("note")),
    tool(
      "refund",
      { effect: "write", maxCalls: 3, approval: ({ n }: { n: number }) => n >= 100, ...verified },
      writing("refund"),
    ),
  ];
}

/**
 * A model that makes the calls that a message lists, as in "do refund 5, note 6", and otherwise repeats what it is told.
 * It refuses a transcript of more than `window` characters, as a provider would.
 */
export function deskModel(window: number, onRequest: (characters: number) => unknown = () => {}): Model {
  return {
    id: "desk",
    offline: true,
    async generate({ messages, tools, onDelta }): Promise<ModelReply> {
      const size = JSON.stringify(messages).length;
      await onRequest(size);
      if (size > window)
        throw new ModelError("The prompt is too long.", { status: 400, promptTooLong: true });
      const said = (messages.at(-1)?.content ?? [])
        .map((part) => ("text" in part ? part.text : ""))
        .join(" | ");
      if (said.startsWith("do ")) {
        const wanted = said
          .slice("do ".length)
          .split(", ")
          .map((each) => each.split(" "));
        const content = wanted.map(([name = "", n]) => ({
          type: "tool_call" as const,
          id: crypto.randomUUID(),
          name,
          arguments: n ? { n: Number(n) } : {},
        }));
        return { content, finish: "complete" };
      }
      // Only a summary is asked for with no tools.
      const text = tools.length === 0 ? "The customer asked about their orders." : `Re: ${said}`;
      onDelta?.({ type: "text", text });
      return { content: [{ type: "text", text }], finish: "complete" };
    },
  };
}
