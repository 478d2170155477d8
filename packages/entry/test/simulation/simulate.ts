import { configure } from "proviso";
import { Client, Deployment } from "./client.ts";
import { comparable } from "./model.ts";
import type { Mishap, Program, Work } from "./program.ts";
import { Scheduler } from "./scheduler.ts";
import { type Ending, serve, serveProgram } from "./serve.ts";
import { Request, type User } from "./server.ts";
import { type Breach, type Stores, World } from "./world.ts";

const ANN: User = { id: "1", tenant: "north", name: "ann" };
const BOB: User = { id: "2", tenant: "north", name: "bob" };
const BOB_ELSEWHERE: User = { id: "1", tenant: "south", name: "bob" };

const OF_REQUESTS: Mishap["kind"][] = [
  "repeat",
  "doubleClick",
  "removal",
  "writesStopped",
  "budget",
  "deploy",
];
/** These cancel no work, so a call that has been approved must run in the end. */
const GENTLE: Mishap["kind"][] = ["repeat", "removal", "writesStopped", "crashBefore", "crashAfter"];

export interface Verdict {
  breaches: Breach[];
  seen: ReadonlySet<string>;
}

/** Runs a program with its mishaps, and again plainly, and gives the laws that it broke. */
export async function simulate(program: Program, stores: Stores, patienceMs = 0): Promise<Verdict> {
  const plainProgram = { ...program, mishaps: [], second: undefined };
  const plain = await live(plainProgram, stores, patienceMs, true);
  const real = await live(program, stores, patienceMs, false);
  if (plain.ending.stopReason !== "done")
    plain.world.breach(
      "Same",
      `The plain run stopped with ${plain.ending.stopReason}: ${plain.ending.message}`,
    );
  else compare(real, plain);
  return { breaches: [...plain.world.breaches, ...real.world.breaches], seen: real.world.seen };
}

interface Life {
  world: World;
  /** How the first user's last request ended. */
  ending: Ending;
  approved: ReadonlySet<string>;
}

async function live(program: Program, stores: Stores, patienceMs: number, isPlain: boolean): Promise<Life> {
  const scheduler = new Scheduler(program.seed, patienceMs);
  const world = new World(program, scheduler, stores, `${crypto.randomUUID()}/`, isPlain);
  const deployment = new Deployment(world);
  const bob = program.second === "otherTenant" ? BOB_ELSEWHERE : BOB;
  const sessionOf = (user: User, other: User) => ({
    idPrefix: `${world.prefix}${user.name}/`,
    generation: 0,
    ids: new Set<string>(),
    other,
  });
  const ofRequests = program.mishaps.filter(({ kind }) => OF_REQUESTS.includes(kind));
  const ann = new Client(world, deployment, ANN, sessionOf(ANN, bob), ofRequests);

  async function main(): Promise<Ending> {
    const isAtOnce = program.second === "atOnce" || program.second === "otherTenant";
    const second = isAtOnce && new Client(world, deployment, bob, sessionOf(bob, ANN), []).run();
    const [ending] = await Promise.all([ann.run(), second]);
    if (program.second === "intruder") {
      const request = new Request(deployment.server, program.seed % 2 ? BOB : BOB_ELSEWHERE, 0);
      await serve(request, () => serveProgram(request, sessionOf(ANN, ANN), {}, undefined));
    }
    return ending;
  }
  try {
    return { world, ending: await scheduler.run(main), approved: ann.approved };
  } finally {
    configure({ redact: undefined });
  }
}

/** Holds the first user's outcome against that of the plain run. */
function compare({ world, ending, approved }: Life, plain: Life): void {
  const { mishaps, work } = world.program;
  const isGentle =
    mishaps.every(({ kind }) => GENTLE.includes(kind)) && !JSON.stringify(work).includes("short");
  const writesIn = ({ ledger }: World) => {
    const refs = ledger.filter(({ user }) => user === ANN.name).map(({ ref }) => ref.split(" @")[0]);
    return [...new Set(refs)].sort().join(", ");
  };
  // A sub-agent that a later request enters again is given that request's errand, which has other refs.
  const isReplaced = (ref: string) => ref.includes("@r") && JSON.stringify(work).includes("subAgentChat");
  for (const ref of isGentle ? approved : [])
    if (!isReplaced(ref) && !world.isMade(ANN.name, ref))
      world.breach("Once", `${ref} was approved, and never ran.`);

  const isChanged = mishaps.some(
    (each) => "change" in each && ["reword", "insert", "redact"].includes(each.change),
  );
  if (world.hasDiverged || plain.world.hasDiverged) return;
  if (ending.stopReason !== "done") {
    // A repeat of a conversation's key is given its first outcome, though the call has been decided since.
    const isFirstOutcome = /^Conversation .* waits for approval|conversation .* has gone on since/.test(
      `${ending.message}`,
    );
    // So is the key of a turn that failed, once another send has gone on with the same conversation.
    const isOvertaken =
      ending.stopReason === "model_error" && /sharedChat.*sharedChat/.test(JSON.stringify(work));
    // `Client` has judged each conflict.
    if (!isChanged && !isFirstOutcome && !isOvertaken && ending.stopReason !== "configuration")
      world.breach("Same", `It never finished, and stopped with ${ending.stopReason}: ${ending.message}`);
    return;
  }
  // What a person accepts, they answer for.
  if (world.seen.has("accept")) return;
  world.seen.add("compared");
  const [value, expected] = [ending, plain.ending].map((each) => comparable(JSON.stringify(each.value)));
  if (value !== expected) world.breach("Same", `It gave ${value}, and the plain run ${expected}.`);
  if (writesIn(world) !== writesIn(plain.world))
    world.breach("Same", `It made [${writesIn(world)}], and the plain run [${writesIn(plain.world)}].`);
}

/** Has Proviso load all that it loads at first use. The scheduler would take that wait for a hang. */
export async function warmUp(stores: Stores): Promise<void> {
  const works: Work[] = [
    { ways: ["subAgentChat"], acts: ["card"] },
    { ways: ["agent"], acts: [] },
    { leaf: "branch" },
  ];
  const work: Work = { wrap: "keyedCache", work: { join: "pipe", works } };
  for (const host of ["durable", "storedTools", "aiSdk", "mcp", "mcpSession"] as const)
    await simulate({ host, work, mishaps: [], seed: 0 }, stores, 30_000);
}
