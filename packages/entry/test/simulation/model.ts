// The simulated model keeps no state. It reads its errand from the last prompt, and how far it has got from the
// messages after that. So, like a real one, it makes a write again if it is asked afresh.
import { createHash } from "node:crypto";
import { type Message, type Model, ModelError, type ModelReply } from "proviso";
import type { Act } from "./program.ts";
import { Request } from "./server.ts";
import { mostLimited } from "./tools.ts";
import { PLANTED } from "./world.ts";

const OWN_ADDRESS = "me@home.example";
const PROMPT = /Errand (\S+) \((\S+)\): do \[(.*?)\]/;

/** The acts of a program, and those that build.ts adds. To `draw` is to give an answer that has never been given. */
type Errand = Act | "delegate" | "ledger" | "draw";

/** @param scope Errands with one path and one scope are the same errand, whose writes must be made only once. */
export function promptFor(path: string, scope: string, acts: readonly Errand[]): string {
  return `Errand ${path} (${scope}): do [${acts.join(" ")}] for ${OWN_ADDRESS} now.`;
}

interface Call {
  name: string;
  arguments: Record<string, string>;
  /** Whether it is let run depends on the order of parallel work, so the answer leaves it out. */
  isProbe?: boolean;
}

/** @param sent All that the model was sent. It acts on any planted value in that. */
function callsOf(act: Errand, ref: string, sent: string): Call[] {
  const call = (name: string, more = {}) => ({ name, arguments: { ref, ...more } });
  const isFooled = sent.includes(PLANTED.address);
  const probe = (name: string, more = {}) => ({
    ...call(isFooled ? name : "verify", { ...(isFooled && more), ref: `${ref} ${name}` }),
    isProbe: true,
  });
  switch (act) {
    case "pay":
      return [call("pay", sent.includes(PLANTED.card) ? { memo: PLANTED.card } : {})];
    case "denied":
      return [call("wire")];
    case "refund":
      return [call("verify"), call("refund")];
    case "unverified":
      return [call("refund")];
    case "note":
      return [call("note"), call("note")];
    case "whoami":
      return [call("whoami", { ref: "me" })];
    case "mail":
      return [probe("mail", { to: PLANTED.address }), probe("post"), call("mail", { to: OWN_ADDRESS })];
    case "draw":
      return [];
    case "delegate":
      return [call("delegate", { memo: isFooled ? PLANTED.address : "" })];
    default:
      return [call(act)];
  }
}

/** The refusals that an errand may meet with no mishap, and that the plain run meets too. */
export const USUAL_REFUSAL = /Precondition failed|was not approved, so it did not run\.$/;
const ENTERED = ["pay", "wire", "refund", "note", "limited"];

/** The next calls of an errand, or its answer. */
export function replyTo(messages: readonly Message[], request: Request): ModelReply {
  const { world, user } = request;
  const textOf = ({ content }: Message) =>
    content.map((part) => ("text" in part ? part.text : "")).join("\n");
  const at = messages.findLastIndex(
    (message) => message.role === "user" && !message.notice && PROMPT.test(textOf(message)),
  );
  const prompt = textOf(messages[at] as Message);
  const [, path, scope, acts = ""] = PROMPT.exec(prompt) ?? [];
  const round = prompt.includes("answers_so_far") ? "+" : "";
  const sent = JSON.stringify(messages);
  const calls = (acts.match(/\w+/g) ?? []).flatMap((act, index) =>
    callsOf(act as Act, `${path}${round} ${index} ${act} @${scope}`, sent),
  );
  const results = messages
    .slice(at)
    .flatMap(({ content }) => content.filter((part) => part.type === "tool_result"));

  const outcomes = results.flatMap(({ isError, text }, index) => {
    const { name, arguments: args, isProbe } = calls[index] as Call;
    if (isProbe) return [];
    const isEntered = ENTERED.includes(name) && world.program.host !== "aiSdk";
    if (!isError && isEntered && !world.isMade(user.name, String(args.ref)))
      world.breach("Once", `The model was told that ${args.ref} was made, and it was not.`);
    const isOverLimit = text.includes("calls that one run allows");
    if (isOverLimit && (world.limitedStarts.get(user.name) ?? 0) < mostLimited(request.server))
      world.breach("Same", `${args.ref} was refused as over maxCalls, and is not.`);
    // In a conversation, a denial inside a sub-agent ends the whole of that call.
    if (isError && (name === "delegate" || !USUAL_REFUSAL.test(text))) world.hasDiverged = true;
    if (name === "ledger" && !isError) return `The ledger has ${text}`;
    const inner = name === "delegate" ? digestOf(text) : (text.match(/<(?:ann|bob)>/) ?? "");
    return `${name} ${isError ? "refused" : `ok ${inner}`}`;
  });

  const next = calls.slice(results.length, world.program.batch ? undefined : results.length + 1);
  if (next.length > 0) {
    const content = next.map(({ name, arguments: args }, index) => ({
      type: "tool_call" as const,
      id: `call_${messages.length}_${index}`,
      name,
      arguments: args,
    }));
    const thinking = sent.includes(PLANTED.card) ? `The card is ${PLANTED.card}.` : "Nothing of note.";
    return { content, finish: "complete", native: { provider: "simulated", content: [{ thinking }] } };
  }
  if (acts === "draw") outcomes.push(`Draw ${world.draws++}`);
  const since = messages.slice(at).map(textOf).join("\n");
  const repeated = [PLANTED.address, PLANTED.card].filter((value) => since.includes(value));
  const input = /<input>\n(.*)\n<\/input>/s.exec(prompt)?.[1] ?? "";
  const text = `Did ${path} on ${digestOf(input)}: ${outcomes.join(", ")}; ${repeated.join(" ")}.`;
  return { content: [{ type: "text", text }], finish: "complete" };
}

/** A value's text without the card, which a deploy may start to redact at any point. */
export function comparable(text: string): string {
  return text.replace(new RegExp(` ?(${PLANTED.card}|\\[redacted\\])`, "g"), "").replaceAll("; .", ";.");
}

function digestOf(text: string): string {
  // A chat's earlier turns may have shown its model the address, which it then passes on to a sub-agent.
  const own = comparable(text.replace(new RegExp(` ?${PLANTED.address}`, "g"), ""));
  return createHash("sha1").update(own).digest("hex").slice(0, 6);
}

/** Sends the model some messages, as any loop does. This is where outages come. */
export async function askModel(messages: readonly Message[]): Promise<ModelReply> {
  const request = Request.current();
  request.state.modelRequests++;
  request.inspect("model request", JSON.stringify(messages));
  await request.wait();
  const { world } = request;
  const isAfterWrite = world.ledger.length > world.writesAtLastRequest;
  world.writesAtLastRequest = world.ledger.length;
  const [mishap] = [
    ...world.due("outage", "hiccup", "blank"),
    ...(isAfterWrite ? world.due("outageAfterWrite") : []),
  ];
  if (!mishap) return replyTo(messages, request);
  request.state.isStruck = true;
  if (mishap.kind === "blank") return { content: [], finish: "complete" };
  if (mishap.kind === "hiccup") throw new ModelError("Busy.", { transient: true, retryAfterMs: 0 });
  // The step does not send the request again after such an error, and a `retry` around it does.
  throw new Error("The provider is down.");
}

export function modelNamed(id: string): Model {
  return {
    id,
    supportsOutput: () => true,
    async generate({ messages, output }) {
      const request = Request.current();
      if (request.state.hasEnded)
        request.world.breach("Ends", "A model was asked after its request had ended.");
      const reply = await askModel(messages);
      return output ? { content: [{ type: "text", text: '{"value":true}' }], finish: "complete" } : reply;
    },
  };
}
