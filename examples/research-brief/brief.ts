import { branch, cache, each, loop, pipe, resolve, retry, schemaOf, step, task } from "proviso";
import { Archive } from "./archive.ts";

interface Finding {
  claim: string;
  /** The id of the note that supports the claim. */
  source: string;
}

const archive = new Archive();

const outline = cache(
  step("List the topics that a brief on this question must cover.", {
    label: "outline",
    schema: schemaOf<string[]>(),
    ensure: [[(topics) => topics.length >= 1 && topics.length <= 5, "Give one to five topics."]],
  }),
  { ttl: "1d" },
);

const research = loop((topic: string) => `Find one more fact about ${topic}.`, {
  label: "research",
  tools: [archive],
  schema: schemaOf<Finding>(),
  ensure: [[({ source }) => archive.has(source), "Cite the id of a note that search gave."]],
  until: (findings) => findings.length === 2,
  maxIterations: 2,
});

const isEnough = branch("Is this evidence enough for a brief?", { label: "enough" });
const writeUp = retry(step("Write a brief of two sentences from these findings.", { label: "write-up" }));

/** From a question to a brief. In `examples`, try `npx proviso plan research-brief/brief.ts --model anthropic:claude-sonnet-5-5`. */
export default pipe(
  outline,
  each(research, { concurrency: 3 }),
  task("gather", (perTopic) => perTopic.flat()),
  async function conclude(input) {
    return (await resolve(isEnough, { input }))
      ? resolve(writeUp, { input })
      : "There is too little evidence.";
  },
);
