import type { Writer } from "../context/events.ts";
import type { Job } from "../context/jobs.ts";

/** The fields of a `StepRecord` that `KeptRecords` uses. */
interface KeptStep {
  key: string;
  caller?: string;
  jobs: readonly Job[];
  effects: ReadonlySet<Writer>;
}

/**
 * The records of steps from earlier attempts that the current attempt has not reached yet. Every look-up takes constant
 * time, because an `each` may keep tens of thousands of records and look up every one.
 */
export class KeptRecords<Record extends KeptStep> {
  /** The records by step key and caller. Each list is a stack, so `take` gives its last item. */
  readonly #byKey = new Map<string, { record: Record; places: string[] }[]>();
  /**
   * For each tool and place, how many records ran the tool there. A place is one job, or a whole `parallel` or `each`.
   */
  readonly #counts = new Map<string, number>();
  readonly #ids = new Map<unknown, number>();

  /** Adds records. `take` gives them in this order, before any that were added earlier. */
  add(records: readonly Record[]): void {
    for (const record of records.toReversed()) {
      const tools = new Set([...record.effects].flatMap((writer) => this.#namesOf(writer).own));
      const { within, fanOuts } = this.#placesOf(record.jobs);
      const places = [...tools].flatMap((tool) => [...within, ...fanOuts].map((place) => tool + place));
      this.#count(places, 1);
      const key = JSON.stringify([record.key, record.caller]);
      if (!this.#byKey.get(key)?.push({ record, places })) this.#byKey.set(key, [{ record, places }]);
    }
  }

  take(key: string, caller: string | undefined): Record | undefined {
    const { record, places = [] } = this.#byKey.get(JSON.stringify([key, caller]))?.pop() ?? {};
    this.#count(places, -1);
    return record;
  }

  /**
   * Whether a kept record ran this tool. Records in sibling jobs do not count, since those jobs may just not have
   * reached their steps yet.
   */
  hasRun(writer: Writer, jobs: readonly Job[]): boolean {
    if (this.#counts.size === 0) return false;
    const { within, fanOuts } = this.#placesOf(jobs);
    return this.#namesOf(writer).same.some((tool) => {
      const count = (place: string | undefined) => (place && this.#counts.get(tool + place)) || 0;
      return within.some((place, depth) => count(place) > count(fanOuts[depth]));
    });
  }

  /**
   * The names that a write is counted under (`own`), and the names that count as the same tool (`same`). The tool's
   * name is not enough, since a prefix changes it. A write restored from a journal has no instance, so it matches any
   * instance.
   */
  #namesOf({ spec, origin, self }: Writer): { own: string[]; same: string[] } {
    const name = `name ${spec.name}`;
    const of = (instance: unknown) => `origin ${this.#idOf(origin)} ${instance}`;
    const instance = self ? this.#idOf(self) : "unknown";
    return {
      own: [name, of("any"), of(instance)],
      same: self ? [name, of(instance), of("unknown")] : [name, of("any")],
    };
  }

  /**
   * Names the places around some work, outermost first. `within` has the whole attempt and then each enclosing job.
   * `fanOuts` has the `parallel` or `each` that each of those jobs belongs to.
   */
  #placesOf(jobs: readonly Job[]): { within: string[]; fanOuts: string[] } {
    const within = ["/"];
    const fanOuts = jobs.map(({ stage, input, index }) => {
      const fanOut = `${within.at(-1)}${this.#idOf(stage)}.${this.#idOf(input)}`;
      within.push(`${fanOut}.${index}/`);
      return fanOut;
    });
    return { within, fanOuts };
  }

  #count(places: readonly string[], change: number): void {
    for (const place of places) {
      const count = (this.#counts.get(place) ?? 0) + change;
      if (count > 0) this.#counts.set(place, count);
      else this.#counts.delete(place);
    }
  }

  #idOf(value: unknown): number {
    if (!this.#ids.has(value)) this.#ids.set(value, this.#ids.size);
    return this.#ids.get(value) as number;
  }
}
