import { type Approver, run } from "proviso";
import { answerMail, gullibleModel, letters } from "./assistant.ts";
import { StrictMailbox, SupervisedMailbox } from "./mailbox.ts";

const approve: Approver = ({ name, reason }) => {
  console.log(`A person is asked about ${name}, and says no: ${reason}\n`);
  return false;
};

for (const mailbox of [new StrictMailbox(letters), new SupervisedMailbox(letters)]) {
  const { trace } = await run(answerMail(mailbox), {
    model: process.env.PROVISO_MODEL || gullibleModel(),
    approve,
  });
  console.log(
    `${trace.tree()}\n${mailbox.constructor.name} sent to: ${mailbox.sent.map(({ to }) => to).join(", ")}\n`,
  );
}
