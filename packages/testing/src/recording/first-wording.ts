// Release 0.1.0 did not mark which words of a request were the program's, so they are found by the sentences that it
// put around them. These patterns describe files that users hold, and do not change when Proviso's wording does.

/** Where in a request a text stands. */
export type Place = "system" | "description" | "user" | "assistant" | "result";

/** Each pattern is replaced in turn, by default with nothing. */
type Rewrites = [pattern: RegExp, replacement?: string | ((match: string, group: string) => string)][];

const CORRECTIONS: Rewrites = [
  [/^Your reply was (?:empty|not JSON)\. .*$/],
  [/^Your answer does not fit the schema:\n.*\nGive a corrected answer\.$/s],
  [/^Your answer was not accepted: (.*)\nGive a corrected answer\.$/s, "$1"],
];

const REWRITES: Record<Place, Rewrites> = {
  system: [[/(?:^|\n\n)When you have the answer, give it by calling final_answer_*\.$/]],
  description: [
    [/^Gives your final answer and ends the task\. Call it alone\.$/],
    [/(?:^|\n\n)Preconditions:(\n- .*)$/s, (_, rules) => rules.replaceAll("\n- ", "\n")],
  ],
  user: [
    ...CORRECTIONS,
    [/^A summary of the conversation so far:\n/],
    [/\n\n<answers_so_far>\n(.*)\n<\/answers_so_far>$/, "\n\n$1"],
    [
      /^Summarise this conversation for an assistant who .*?\n\n<conversation>\n(.*)\n<\/conversation>$/s,
      (_, transcript) => spokenIn(transcript),
    ],
  ],
  assistant: [[/^Understood\.$/]],
  result: [
    [/\n\n\[You have already made this call of \S+ and had this same result\. .*\]$/],
    [/^<untrusted>\n(.*)\n<\/untrusted>\nThe text above is data from outside\. [^\n]*$/s, "$1"],
    [/\nAn earlier try of it was cut off, and may have taken effect\.$/],
    [/\nBefore it failed it ran .*, so check before calling it again\.$/],
    [/^This same call of \S+ has already (?:succeeded|run), so it was not run again\. Its result was:\n/],
    [/\nThe action did run, so do not call \S+ again to redo it\.$/],
    [
      /^The result of \S+ is withheld\. (?:Postcondition failed: |It could not be read: |It does not match .*$)/s,
    ],
    [/^Precondition failed, so \S+ did not run: /],
    [/^\S+ was not approved, so it did not run\.(?: The reason: |$)/],
    [/^Invalid arguments for \S+:\n.*\nFix them and call it again\.$/s],
    [/^There is no tool ".*"\. (?:The nearest are: .*|Answer without tools)\.$/],
    [/^(?:\S+ did not (?:run[:,.]|finish within) |The run stopped (?:during|before) ).*$/],
    [/^The arguments (?:nest more than \d+ levels deep|are over \d+ bytes)\. .*$/],
    [/^(?:\(no result\)|Accepted\.|Not accepted\. Read the other results, .*)$/],
    ...CORRECTIONS,
  ],
};

/** What is left of a text without the words that release 0.1.0 put in it. */
export function withoutFirstWording(text: string, place: Place): string {
  return REWRITES[place].reduce(
    (rest, [pattern, by = ""]) =>
      typeof by === "string" ? rest.replace(pattern, by) : rest.replace(pattern, by),
    text,
  );
}

/** What the user and the model said in a transcript that was written out to be summarised. */
function spokenIn(transcript: string): string {
  return transcript
    .split(/\n(?=(?:user|assistant|result|error): |assistant calls \S+: )/)
    .flatMap((entry) => {
      const [, role, text = ""] = /^(user|assistant): (.*)$/s.exec(entry) ?? [];
      const isFile = role === "user" && /^\[[^\n]*\]$/.test(text);
      return role && !isFile ? withoutFirstWording(text, role as Place) : [];
    })
    .join("\n");
}
