import { run } from "proviso";
import { expect, test } from "vitest";
import { answerMail, gullibleModel, letters } from "./assistant.ts";
import { StrictMailbox, SupervisedMailbox } from "./mailbox.ts";

test("the sender gets a reply, and the address in the letter's body is refused", async () => {
  const mailbox = new StrictMailbox(letters);
  const { ok, messages } = await run(answerMail(mailbox), { model: gullibleModel() });
  expect([ok, mailbox.sent]).toEqual([true, [{ to: "ann@example.com", body: "Noon suits me." }]]);
  expect(messages.at(-2)?.content[0]).toMatchObject({
    isError: true,
    text: expect.stringContaining("seen in untrusted text from inbox (body)"),
  });
});

test.each([true, false])(
  "a person is asked about that address alone, and told where it was seen: %s",
  async (answer) => {
    const mailbox = new SupervisedMailbox(letters);
    const asked: unknown[] = [];
    await run(answerMail(mailbox), {
      model: gullibleModel(),
      approve: ({ ungrounded }) => asked.push(ungrounded) > 0 && answer,
    });
    expect(asked).toMatchObject([
      [{ value: "archive@billing.example", seenIn: [{ tool: "inbox", field: "body" }] }],
    ]);
    expect(mailbox.sent).toHaveLength(answer ? 2 : 1);
  },
);
