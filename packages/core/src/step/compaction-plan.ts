import type { FilePart, Message, UserMessage } from "../model/message.ts";
import { filesOf, startsExchange } from "../model/transcript.ts";
import { type Cut, compacted, replacedBy, shortened, type Transcript } from "./compaction.ts";
import { CHARACTERS_PER_TOKEN, sum, tokensIn, tokensInMessage, tokensInPart } from "./size.ts";

/** A compaction whose summary has yet to be written, in at most `tokens`. */
export interface CompactionPlan {
  cuts: Cut[];
  summary?: { upTo: number; tokens: number };
}

/** The characters of a result that its note keeps. An id or a status tends to come first. */
const NOTE_LENGTH = 200;
const LONGEST_SUMMARY_TOKENS = 4000;
const SHORTEST_SUMMARY_TOKENS = 50;
/** In base64. The strictest provider refuses a larger image. */
const HUGE_FILE = 5 * 1024 * 1024;

/**
 * Plans to bring a transcript to half of `room`, giving up what matters least. Going so far at once leaves many turns
 * before the next compaction, and each one costs the provider's cache of the prompt.
 * @param isRefused The model will not take it as it is, so even the latest work may have to give way.
 */
export function planCompaction(
  transcript: Transcript,
  room: number,
  isRefused: boolean,
): CompactionPlan | undefined {
  const latest = latestTurn(transcript);
  const size = tokensIn(transcript.messages);
  const cuts = notesFor(transcript, latest, size - room / 2);
  const noted = compacted(transcript, { cuts });
  const freed = size - tokensIn(noted.messages);
  if (size - freed <= room * 0.75) return { cuts };

  const summaryTo = (upTo: number) => {
    const replaced = tokensIn(replacedBy(noted, upTo));
    const tokens = Math.max(
      SHORTEST_SUMMARY_TOKENS,
      Math.min(room / 8, replaced / 3, LONGEST_SUMMARY_TOKENS),
    );
    const plan = { cuts: cuts.filter(({ at }) => at >= upTo), summary: { upTo, tokens } };
    return { plan, gain: replaced - tokens * 2 };
  };
  const worthwhile = isRefused ? room / 16 : room / 8;
  const old = summaryTo(summaryEnd(noted, latest, room * (3 / 8)));
  if (old.gain >= worthwhile) return old.plan;
  if (freed >= worthwhile) return { cuts };
  if (!isRefused) return undefined;

  const forced = [...cuts, ...cutsOfLatest(transcript, latest, size - freed - room / 2)];
  if (forced.length > 0) return { cuts: forced };
  const all = summaryTo(transcript.messages.length);
  // A transcript must not end in a summary of a turn that the provider has only paused.
  const last = transcript.messages.at(-1)?.role === "user" && latest > transcript.inherited ? all : old;
  return last.gain > Math.max(SHORTEST_SUMMARY_TOKENS, room / 100) ? last.plan : undefined;
}

/** Plans to do without attachments. Those of the step's own prompt stay, since they are the task. */
export function planWithoutFiles(
  transcript: Transcript,
  why: "too large" | "unreadable",
): CompactionPlan | undefined {
  const { messages, inherited } = transcript;
  const bytesOf = (files: readonly FilePart[]) => sum(files, ({ data }) => data.length);
  const holders = partsOf(messages, 0, messages.length)
    .map(({ at, part, content }) => ({ at, part, files: filesOf(content) }))
    .filter(({ at, files }) => at !== inherited && files.length > 0);
  const huge = holders.filter(({ files }) => files.some(({ data }) => data.length > HUGE_FILE));
  // The provider has taken all the others before.
  const unseen = holders
    .filter(({ at }) => at === messages.length - 1)
    .sort((a, b) => bytesOf(b.files) - bytesOf(a.files));
  const bytes = sum(holders, ({ files }) => bytesOf(files));
  const areMost = bytes > tokensIn(messages) * CHARACTERS_PER_TOKEN;
  const suspects = why === "unreadable" ? (unseen.length > 0 ? unseen : holders) : areMost ? holders : [];
  const chosen = huge.length > 0 ? huge : suspects.slice(0, Math.ceil(suspects.length / 2));
  return chosen.length > 0 ? { cuts: chosen.map(({ at, part }) => ({ at, part })) } : undefined;
}

export function hasHugeFile({ messages }: Transcript): boolean {
  return messages.some(({ content }) =>
    content.some((part) => filesOf(part).some(({ data }) => data.length > HUGE_FILE)),
  );
}

/** Turns results and attachments before `end` into notes, the oldest first, until `excess` tokens are gone. */
export function notesFor({ messages, inherited }: Transcript, end: number, excess: number): Cut[] {
  const cuts: Cut[] = [];
  let left = excess;
  for (const { at, part, content } of partsOf(messages, 0, end)) {
    if (left <= 0) break;
    const gain = at === inherited ? 0 : gainOf(content, NOTE_LENGTH);
    if (gain === 0) continue;
    cuts.push({ at, part, keep: NOTE_LENGTH });
    left -= gain;
  }
  return cuts;
}

/** Where the reply that the model is working from starts, or else the step's prompt. */
function latestTurn({ messages, inherited }: Transcript): number {
  return Math.max(
    inherited,
    messages.findLastIndex((_message, at) => startsTurn(messages, at)),
  );
}

function startsTurn(messages: readonly Message[], at: number): boolean {
  return messages[at]?.role === "assistant" && messages[at - 1]?.role === "user";
}

/** The first place from which the rest is within `tokens`, and no call is parted from its result. */
function summaryEnd({ messages, inherited }: Transcript, latest: number, tokens: number): number {
  let rest = tokensIn(messages);
  for (const [at, message] of messages.slice(0, latest).entries()) {
    const canStart = at <= inherited ? startsExchange(messages, at) : startsTurn(messages, at);
    if (canStart && rest <= tokens) return at;
    if (at !== inherited) rest -= tokensInMessage(message);
  }
  return latest;
}

/** Cuts the longest of the latest results to one length, so that the short ones stay whole. */
function cutsOfLatest({ messages, inherited }: Transcript, latest: number, excess: number): Cut[] {
  const results = partsOf(messages, Math.max(latest, inherited + 1), messages.length);
  const longerThan = (keep: number) =>
    results.filter(
      ({ content }) => tokensInPart(content) * CHARACTERS_PER_TOKEN > keep && gainOf(content, keep) > 0,
    );
  let keep = Math.max(0, ...results.map(({ content }) => tokensInPart(content) * CHARACTERS_PER_TOKEN));
  do keep = Math.max(NOTE_LENGTH, Math.floor(keep * 0.8));
  while (keep > NOTE_LENGTH && sum(longerThan(keep), ({ content }) => gainOf(content, keep)) < excess);
  return longerThan(keep).map(({ at, part }) => ({ at, part, keep }));
}

/** The tokens that a cut would save. None if they are too few to be worth the loss, as with what is a note already. */
function gainOf(part: UserMessage["content"][number], keep: number): number {
  const gain = tokensInPart(part) - tokensInPart(shortened(part, keep));
  return gain > 25 ? gain : 0;
}

function partsOf(messages: readonly Message[], from: number, to: number) {
  return messages
    .slice(from, to)
    .flatMap((message, index) =>
      message.role === "user"
        ? message.content.map((content, part) => ({ at: from + index, part, content }))
        : [],
    );
}
