import { setTimeout as sleep } from "node:timers/promises";
import { ModelError, type ModelRequest } from "proviso";
import { type ScriptedReply, scriptedModel } from "proviso/testing";

/** The text of a request's prompt, with its input. */
export function askedIn({ messages }: ModelRequest): string {
  return (messages[0]?.content ?? []).map((part) => ("text" in part ? part.text : "")).join("");
}

/**
 * Plays every part by keyword, so that the example needs no key. Two tickets fail: the provider rejects T-38, and the
 * critic is never content with T-121.
 */
export function scriptedStaff({ delayMs = 0 } = {}) {
  const replying = (reply: (asked: string) => ScriptedReply) => async (request: ModelRequest) => {
    if (delayMs > 0) await sleep(delayMs, undefined, { signal: request.signal });
    return reply(askedIn(request));
  };
  const draft = (reply: string, creditCents = 0) => ({ value: { reply, creditCents } });

  return scriptedModel({
    desk: replying((asked) => {
      if (asked.includes('"T-38"')) return new ModelError("The request was rejected.", { status: 400 });
      return {
        value: /charged|invoice/.test(asked) ? "billing" : /crash|error/.test(asked) ? "bug" : "other",
      };
    }),
    billing: replying((asked) =>
      asked.includes("charged twice")
        ? draft("We have credited the second charge.", 900)
        : draft("Thank you for asking. Your invoices are under Account."),
    ),
    bug: replying(() => draft("Thank you for the report. Which steps lead to it?")),
    other: replying(() => draft("No.")),
    critic: replying((asked) => {
      const isGood = asked.includes("Thank you") && !asked.includes('"T-121"');
      return { value: { isGood, advice: isGood ? "" : "Thank the customer." } };
    }),
    revise: replying((asked) => `Thank you for writing. ${/"reply":"(.*?)"/.exec(asked)?.[1]}`),
  });
}
