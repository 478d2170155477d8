// Checked by `npm run typecheck`, and never run.
import {
  agent,
  ask,
  branch,
  type Call,
  cache,
  called,
  command,
  conversation,
  defineTool,
  each,
  ensure,
  ensureChange,
  fallback,
  handoff,
  invariant,
  log,
  loop,
  mock,
  type ProvisoError,
  parallel,
  pipe,
  prompt,
  require,
  resolve,
  retry,
  route,
  run,
  type Settled,
  schemaOf,
  settled,
  step,
  task,
  timeout,
  tool,
  withModel,
} from "proviso";
import { expectTypeOf } from "vitest";
import { z } from "zod";

interface Ticket {
  topic: string;
  urgent: boolean;
}

const triage = step((email: string) => `Sort: ${email}`, { schema: schemaOf<Ticket>() });
const reply = step((ticket: Ticket) => `Answer about ${ticket.topic}.`);
const count = task("count", (text: string) => text.length);

// Primitives.
expectTypeOf(triage).toEqualTypeOf<Call<Ticket, string>>();
expectTypeOf(await ask("Hello.")).toEqualTypeOf<string>();
expectTypeOf(await step("Count.", { schema: z.object({ n: z.number() }) })).toEqualTypeOf<{ n: number }>();
expectTypeOf(
  await loop("More.", { schema: schemaOf<Ticket>(), until: (items) => items.some((item) => item.urgent) }),
).toEqualTypeOf<Ticket[]>();
expectTypeOf(await branch("Spam?")).toEqualTypeOf<boolean>();
expectTypeOf(await branch("Which?", { choices: ["billing", "delivery"] })).toEqualTypeOf<
  "billing" | "delivery"
>();
expectTypeOf(await conversation().send("Sort it.", { schema: schemaOf<Ticket>() })).toEqualTypeOf<Ticket>();
expectTypeOf(task("load", async (id: number) => ({ id }))).toEqualTypeOf<Call<{ id: number }, number>>();

// pipe gives each stage the type of the one before.
expectTypeOf(pipe(triage, reply, count)).toEqualTypeOf<Call<number, string>>();
expectTypeOf(pipe(triage, (ticket) => ticket.urgent)).toEqualTypeOf<Call<boolean, string>>();
expectTypeOf(pipe(triage, retry(step((ticket) => ticket.topic)))).toEqualTypeOf<Call<string, string>>();
expectTypeOf(
  pipe(
    triage,
    task("flag", (ticket) => ticket.urgent),
  ),
).toEqualTypeOf<Call<boolean, string>>();
expectTypeOf(
  pipe(
    triage,
    branch((ticket) => ticket.topic, { choices: ["a", "b"] }),
    (choice) => [choice],
  ),
).toEqualTypeOf<Call<("a" | "b")[], string>>();
// @ts-expect-error A ticket is not text.
pipe(triage, count);
// @ts-expect-error Text is not a ticket.
pipe(ask("Hello."), reply);
// @ts-expect-error The input is text.
resolve(triage, { input: 7 });

// parallel keeps the shape, and needs an input that suits every call.
expectTypeOf(parallel([triage, count, branch("Spam?")])).toEqualTypeOf<
  Call<[Ticket, number, boolean], string>
>();
expectTypeOf(await resolve(parallel({ triage, size: async () => 1 }), { input: "" })).toEqualTypeOf<{
  triage: Ticket;
  size: number;
}>();
expectTypeOf(await parallel(["a", "b"].map((topic) => ask(topic)))).toEqualTypeOf<string[]>();
expectTypeOf(
  pipe(triage, parallel({ reply, topic: (ticket) => ticket.topic }), (both) => both.topic),
).toEqualTypeOf<Call<string, string>>();
expectTypeOf(pipe(triage, parallel([step((ticket) => ticket.topic), reply]))).toEqualTypeOf<
  Call<[string, string], string>
>();
// @ts-expect-error A ticket does not suit count.
pipe(triage, parallel([reply, count]));
// @ts-expect-error A number is not a call.
parallel([triage, 7]);

// each lifts a call to lists.
expectTypeOf(each(triage)).toEqualTypeOf<Call<Ticket[], readonly string[]>>();
expectTypeOf(
  pipe(
    each(triage),
    each((ticket) => ticket.urgent),
  ),
).toEqualTypeOf<Call<boolean[], readonly string[]>>();
expectTypeOf(pipe(each(count), each(step((size) => size.toFixed())))).toEqualTypeOf<
  Call<string[], readonly string[]>
>();
expectTypeOf(pipe(triage, ({ topic }) => [topic], each(step((topic: string) => topic.trim())))).toEqualTypeOf<
  Call<string[], string>
>();
// @ts-expect-error One ticket is not a list.
pipe(triage, each(reply));
// @ts-expect-error The items are tickets.
pipe(each(triage), each(count));

// Wrappers keep both types, in any order.
type Triage = Call<Ticket, string>;
expectTypeOf(cache(retry(timeout(log(withModel(triage, "a:b")), "1s")))).toEqualTypeOf<Triage>();
expectTypeOf(
  withModel(log(timeout(retry(cache(triage, { key: (email) => email.trim() })), 5)), "a:b"),
).toEqualTypeOf<Triage>();
expectTypeOf(fallback(triage, withModel(triage, "a:b"), () => handoff("No luck."))).toEqualTypeOf<Triage>();
expectTypeOf(fallback(triage, () => null)).toEqualTypeOf<Call<Ticket | null, string>>();
expectTypeOf(mock(triage, (email) => ({ topic: email, urgent: false }))).toEqualTypeOf<Triage>();
expectTypeOf(retry(async () => 1)).toEqualTypeOf<Call<number>>();
// @ts-expect-error urgent is missing.
mock(triage, { topic: "billing" });
// @ts-expect-error The function gives text.
mock(triage, () => "billing");
// @ts-expect-error It is not one of the choices.
mock(branch("Which?", { choices: ["a", "b"] }), "c");
// @ts-expect-error A list is due.
mock(each(triage), { topic: "billing", urgent: false });

const result = await run(triage, { input: "" });
if (result.ok) expectTypeOf(result.value).toEqualTypeOf<Ticket>();

// Predicates get the method's types.
export class Desk {
  limit = 5;

  @tool({
    approval(id, cents) {
      return id !== "" && cents > this.limit;
    },
  })
  @require((id, cents) => id.length > 0 && cents > 0, "")
  @ensure((refund, _id, cents) => refund.cents === cents, "")
  async refund(id: string, cents: number): Promise<{ id: string; cents: number }> {
    return { id, cents };
  }

  // @ts-expect-error The id is text.
  @require((id) => id.toFixed() === "1", "")
  find(_id: string): void {}

  @command({ ensure: [[(ticket) => ticket.topic !== "", ""]], tools: (desk) => [desk] })
  sort(email: string): Call<Ticket> {
    return prompt(`Sort: ${email}`);
  }

  @agent({ tools: (desk) => (desk.limit > 0 ? [desk] : []) })
  async settle(email: string): Promise<string> {
    return (await this.sort(email)).topic;
  }

  // @ts-expect-error An agent is async.
  @agent()
  count(): number {
    return 1;
  }
}

defineTool({
  name: "add",
  input: schemaOf<{ a: number }>(),
  run: ({ a }) => ({ sum: a }),
  approval: ({ a }) => a > 1,
  require: [[({ a }) => a > 0, ""]],
  ensure: [[({ sum }, { a }) => sum === a, "", { onViolation: "stop" }]],
});

@invariant((account) => expectTypeOf(account).toEqualTypeOf<Account>() && account.balance >= 0, "Overdrawn.")
@invariant(function () {
  return this.balance < 1e9 || `${this.balance} is too much.`;
})
export class Account {
  balance = 0;

  @tool({ lock: (id, cents) => [id.toUpperCase(), cents.toFixed()] })
  @require(called<{ verified: boolean }>("verify", { same: ["id"], result: ({ verified }) => verified }))
  @require(async function (id, cents) {
    expectTypeOf(id).toEqualTypeOf<string>();
    return cents <= this.balance || "Too much.";
  })
  @require((_id, cents) => cents.toFixed() !== "0" || "Nothing.", { enforce: false })
  // @ts-expect-error With a message, text would pass.
  @require(() => "No.", "Never.")
  @ensure((left, _id, cents) => left + cents > 0 || "Odd.", { onViolation: "stop" })
  @ensureChange(function (_id, cents) {
    const before = this.balance;
    return (left) => expectTypeOf(left).toEqualTypeOf<number>() && left === before - cents;
  }, "Another amount.")
  @ensureChange(async () => async (left) => left.toFixed() !== "" || "Empty.")
  async pay(_id: string, cents: number): Promise<number> {
    return cents;
  }
}

// A route gives the value of any of its routes, and takes what the chooser and all the routes can take.
const whichDesk = branch("Which desk?", { choices: ["billing", "bug"] });
const refundFor = task("refund", (ticket: Ticket) => ticket.topic.length);
expectTypeOf(route(whichDesk, { billing: refundFor, bug: step("Fix it.") })).toEqualTypeOf<
  Call<number | string, Ticket>
>();
expectTypeOf(
  route(branch("Which desk?", { choices: ["billing", "bug"] }), { billing: refundFor, bug: () => null }),
).toEqualTypeOf<Call<number | null, Ticket>>();
expectTypeOf(
  route((ticket: Ticket) => ticket.urgent, { true: refundFor, false: (ticket) => ticket.topic }),
).toEqualTypeOf<Call<number | string, Ticket>>();
expectTypeOf(route((ticket: Ticket) => ticket.topic, { billing: refundFor })).toEqualTypeOf<
  Call<number, Ticket>
>();
expectTypeOf(
  pipe(
    task("load", (id: number): Ticket => ({ topic: String(id), urgent: false })),
    route((ticket) => (ticket.urgent ? "now" : "later"), { now: refundFor, later: (ticket) => ticket.topic }),
  ),
).toEqualTypeOf<Call<number | string, number>>();
// @ts-expect-error: "bug" has no route.
route(whichDesk, { billing: refundFor });
// @ts-expect-error: "later" has no route.
route((ticket: Ticket) => (ticket.urgent ? "now" : "later"), { now: refundFor });
// @ts-expect-error: false has no route.
route(branch("Is it spam?"), { true: refundFor });
// @ts-expect-error: an object is no key.
route(step("Sort it.", { schema: schemaOf<Ticket>() }), { billing: refundFor });
// @ts-expect-error: a route needs a ticket.
resolve(route(whichDesk, { billing: refundFor, bug: refundFor }), { input: "text" });

// A loop over a call gives its rounds, and the call must be able to take its own value.
const sharpen = step((ticket: Ticket) => `Sharpen ${ticket.topic}.`, { schema: schemaOf<Ticket>() });
expectTypeOf(loop(sharpen, { until: (rounds) => rounds.at(-1).urgent })).toEqualTypeOf<
  Call<Ticket[], Ticket>
>();
expectTypeOf(
  loop(pipe(step("Revise."), step("Judge.", { schema: schemaOf<Ticket>() })), {
    until: (rounds) => rounds.at(-1).urgent,
  }),
).toEqualTypeOf<Call<Ticket[], unknown>>();
expectTypeOf(
  loop((topic: string) => `More on ${topic}.`, { until: (items) => items.length > 1 }),
).toEqualTypeOf<Call<string[], string>>();
// @ts-expect-error: the second round would be given a number.
loop(refundFor, { until: () => true });
// @ts-expect-error: a schema belongs to the step.
loop(sharpen, { until: () => true, schema: schemaOf<Ticket>() });

expectTypeOf(each(settled(refundFor))).toEqualTypeOf<Call<Settled<number>[], readonly Ticket[]>>();
pipe(settled(refundFor), (outcome) => {
  if (outcome.ok) expectTypeOf(outcome.value).toEqualTypeOf<number>();
  else expectTypeOf(outcome.error).toEqualTypeOf<ProvisoError>();
});
