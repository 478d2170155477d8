import { type Basis, BOUND_TO, type StepOrigin } from "../context/durable.ts";
import type { Scrub } from "../redaction/redact.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { brief } from "../schema/to-json.ts";
import { decidedOf, type Question, wordsOf } from "./question.ts";
import type { StepSetup } from "./set-up.ts";

/** The most sets of tools that are tried for a journal that does not say which a step had. */
const MOST_GUESSES = 3000;

/** What a journal knows a step by: all that the program decided of it, and none of Proviso's words. */
export class StepIdentity {
  #key: string | undefined;
  #basis: Basis | undefined;
  readonly #formerKeys: string[] = [];
  #guesses: Iterator<string[]> | undefined;

  constructor(
    private readonly setup: StepSetup,
    private readonly question: Question,
    private readonly scrub: Scrub | undefined,
  ) {}

  get key(): string {
    this.#key ??= this.#keyWithout([]);
    return this.#key;
  }

  /**
   * How an operation of the step is recognised after a change of its model or tools.
   * @param turn Tells it from the step's other operations.
   * @param identity Gives its identity, for a key of the step.
   */
  origin(turn: unknown, place: StepOrigin["place"], identity?: (key: string) => unknown): StepOrigin {
    const keys = () => this.#keysWithFewerTools();
    return {
      place,
      title: () => this.#title(),
      basis: () => ({ ...this.#parts(), turn: digest(turn) }),
      *formerIdentities() {
        if (identity) for (const key of keys()) yield identity(key);
      },
    };
  }

  #title(): string {
    const { label } = this.setup;
    const words = label ?? wordsOf(this.question.prompt);
    return `"${brief(this.scrub?.(words) ?? words, 40)}"`;
  }

  #parts(): Basis {
    if (this.#basis) return this.#basis;
    const { prompt, data = {}, identify } = this.question;
    const [system, hasSchema, tools] = this.setup.decided();
    const history = identify && digest(identify(null));
    // A question that has its own way of being identified may be in Proviso's words, and then ignores what is asked.
    const isOwn = !identify || history !== digest(identify(true));
    const bound = Object.entries(tools).filter(([, values]) => Object.keys(values ?? {}).length > 0);
    this.#basis = {
      prompt: digest(isOwn && prompt),
      data: digest(isOwn && Object.values(data)),
      history,
      system: digest(system),
      schema: String(hasSchema),
      ...Object.fromEntries(bound.map(([name, values]) => [BOUND_TO + name, digest(values)])),
    };
    return this.#basis;
  }

  #keyWithout(added: readonly string[]): string {
    const [system, hasSchema, tools] = this.setup.decided();
    const earlier = Object.fromEntries(Object.entries(tools).filter(([name]) => !added.includes(name)));
    return fingerprint([decidedOf(this.question), [system, hasSchema, earlier]]);
  }

  *#keysWithFewerTools(): Generator<string> {
    yield this.key;
    yield* this.#formerKeys;
    this.#guesses ??= additions([...this.setup.tools.keys()]);
    while (this.#formerKeys.length < MOST_GUESSES) {
      const { done, value } = this.#guesses.next();
      if (done) return;
      const key = this.#keyWithout(value);
      this.#formerKeys.push(key);
      yield key;
    }
  }
}

/** One part of a basis. */
export function digest(value: unknown): string {
  return fingerprint([value]).slice(0, 16);
}

/** The sets of tools that a deploy may have added, the likeliest first: neighbours, as a new service is, then any. */
function* additions(names: readonly string[]): Generator<string[]> {
  for (let count = 1; count <= names.length; count++)
    for (let from = 0; from + count <= names.length; from++) yield names.slice(from, from + count);
  for (let count = 2; count < names.length; count++) yield* subsets(names, count);
}

function* subsets(names: readonly string[], count: number): Generator<string[]> {
  if (count === 0) return yield [];
  for (const [at, name] of names.entries())
    for (const rest of subsets(names.slice(at + 1), count - 1)) yield [name, ...rest];
}
