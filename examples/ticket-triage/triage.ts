import {
  branch,
  cache,
  each,
  loop,
  parallel,
  pipe,
  route,
  type Store,
  schemaOf,
  settled,
  step,
  task,
} from "proviso";
import { type Credits, creditsIn } from "./credits.ts";
import type { Ticket } from "./tickets.ts";

interface Draft {
  reply: string;
  /** What to credit the customer's account with. 0 unless we overcharged them. */
  creditCents: number;
}

interface Review {
  isGood: boolean;
  /** What to change, if it is not good. */
  advice: string;
}

/** A ticket and its answer so far. */
interface Answer {
  ticket: Ticket;
  draft: Draft;
  review?: Review;
}

/** Edit one, and the next batch asks only for what that affects. */
export const PROMPTS = {
  desk: "Which desk is this ticket for?",
  billing: "Answer this ticket about billing. If we overcharged, give a credit.",
  bug: "Answer this bug report, and ask for the steps that lead to it.",
  other: "Answer this ticket briefly.",
  critic: "Is the draft's reply polite, and does it answer the ticket?",
  revise: "Rewrite the draft's reply as the review advises. Give only the new reply.",
};

/** From a list of tickets to an outcome for each. */
export function triage(
  credits: Credits,
  { prompts = PROMPTS, store }: { prompts?: typeof PROMPTS; store?: Store } = {},
) {
  const draftAt = (desk: "billing" | "bug" | "other", mostCents: number) =>
    step(prompts[desk], {
      label: desk,
      schema: schemaOf<Draft>(),
      ensure: [
        [
          ({ creditCents }) => creditCents >= 0 && creditCents <= mostCents,
          `Credit at most ${mostCents} cents.`,
        ],
      ],
    });

  // A step gives only its own value, so `parallel` carries the rest past it.
  const answer = parallel({
    ticket: (ticket: Ticket) => ticket,
    draft: route(branch(prompts.desk, { label: "desk", choices: ["billing", "bug", "other"] }), {
      billing: draftAt("billing", 2000),
      bug: draftAt("bug", 0),
      other: draftAt("other", 0),
    }),
  });

  const critique = parallel({
    ticket: ({ ticket }: Answer) => ticket,
    draft: ({ draft }: Answer) => draft,
    review: step(prompts.critic, { label: "critic", schema: schemaOf<Review>() }),
  });

  const revise = pipe(
    parallel({ before: (answer: Answer) => answer, reply: step(prompts.revise, { label: "revise" }) }),
    ({ before, reply }): Answer => ({ ticket: before.ticket, draft: { ...before.draft, reply } }),
  );

  // A draft that the critic likes is left alone, so its review is still on it when the round ends.
  const polish = loop(pipe(critique, route(isGood, { true: keep, false: revise })), {
    until: (rounds) => isGood(rounds.at(-1)),
    maxIterations: 3,
  });

  // The run's id keeps a resumed batch from paying again. The ticket's id, as the key, keeps a new batch from it.
  const pay = task(
    "pay",
    async (answer: Answer) => {
      await credits.pay(answer.ticket.id, answer.draft.creditCents);
      return answer;
    },
    { effect: "write", idempotent: true },
  );

  const handle = pipe(
    cache(pipe(answer, polish), { store }),
    lastRound,
    route(isOwed, { true: pay, false: keep }),
    draftOf,
  );
  return each(settled(handle));
}

const isGood = ({ review }: Answer) => review?.isGood === true;
const isOwed = ({ draft }: Answer) => draft.creditCents > 0;
const keep = (answer: Answer) => answer;
const lastRound = (rounds: Answer[]) => rounds.at(-1) as Answer;
const draftOf = ({ draft }: Answer) => draft;

/** In `examples`, try `npx proviso plan ticket-triage/triage.ts --model anthropic:claude-sonnet-5-5`. */
export default triage(creditsIn(".proviso/credits.log"));
