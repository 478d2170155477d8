import { type Basis, BOUND_TO, type StepOrigin } from "../context/durable.ts";
import type { Scrub } from "../redaction/redact.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { brief } from "../schema/to-json.ts";
import { decidedOf, type Question, wordsOf } from "./question.ts";
import { KeysWithFewerTools } from "./release-0.1-keys.ts";
import type { StepSetup } from "./set-up.ts";

/** What a journal knows a step by: all that the program decided of it, and none of Proviso's words. */
export class StepIdentity {
  #key: string | undefined;
  #basis: Basis | undefined;
  #formerKeys: KeysWithFewerTools | undefined;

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
    this.#formerKeys ??= new KeysWithFewerTools([...this.setup.tools.keys()], (added) =>
      this.#keyWithout(added),
    );
    yield* this.#formerKeys;
  }
}

/** One part of a basis. */
export function digest(value: unknown): string {
  return fingerprint([value]).slice(0, 16);
}
