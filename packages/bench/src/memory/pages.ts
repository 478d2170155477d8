import { defineTool, grounded, type Model } from "proviso";

const WORDS =
  "the order was sent to our depot in Leeds and has not been signed for by any customer yet".split(" ");

/** Prose of about this many characters, in lines of a dozen words. One line in eight also has an order's number. */
export function prose(length: number): string {
  const lines: string[] = [];
  for (let size = 0; size < length; size += (lines.at(-1) as string).length + 1) {
    const at = lines.length;
    const words = Array.from(
      { length: 12 },
      (_, place) => WORDS[(at * 7 + place * (1 + (at % 5))) % WORDS.length],
    );
    lines.push(`${words.join(" ")}${at % 8 === 0 ? ` A-${at}.` : ""}`);
  }
  return lines.join("\n");
}

export const REF = { type: "object", properties: { ref: { type: "string" } }, required: ["ref"] };

export const refOf = (page: number) => `page-${page}`;

/**
 * `turn` is a write with `dedupe`, whose argument must be grounded. It gives a new page of 200 kB. The only source of
 * the next call's argument is the last line of that page, so each page is indexed and searched.
 */
export function pageTools() {
  // The time to index a text goes by its words, so prose alone would make the benchmark several times slower.
  const body = `${prose(20_000)}\n${`${"ACGT".repeat(25).slice(1)}\n`.repeat(1800)}`;
  return [
    defineTool({
      name: "turn",
      description: "Turns to a page.",
      effect: "write",
      dedupe: true,
      input: REF,
      require: [grounded("ref")],
      run(input) {
        const page = Number(Object(input).ref.slice("page-".length));
        // Joining makes a string of its own, which shares nothing with the other pages.
        return [`Turned ${page}.`, body, refOf(page + 1)].join("\n");
      },
    }),
  ];
}

/** One call that a model is to make. */
export type Planned = [name: string, args?: object];

/** A model that makes these calls one by one, and then answers with how each went, as in "ok refused". */
export function calling(...planned: Planned[]): Model {
  return {
    id: "calling",
    offline: true,
    async generate({ messages }) {
      const asked = messages.findLastIndex(
        ({ role, content }) => role === "user" && content[0]?.type === "text",
      );
      const results = messages
        .slice(asked)
        .flatMap(({ content }) => [...content].filter((part) => part.type === "tool_result"));
      const [name, args = {}] = planned[results.length] ?? [];
      if (name)
        return {
          content: [{ type: "tool_call", id: crypto.randomUUID(), name, arguments: args }],
          finish: "complete",
        };
      const text = results.map(({ isError }) => (isError ? "refused" : "ok")).join(" ");
      return { content: [{ type: "text", text }], finish: "complete" };
    },
  };
}
