import type { Writer } from "../context/events.ts";
import type { Job } from "../context/jobs.ts";

/** What is needed of a step's record. */
interface Kept {
  key: string;
  caller?: string;
  jobs: readonly Job[];
  effects: ReadonlySet<Writer>;
}

/**
 * The steps of earlier attempts that the present one has not yet come back to. Each question takes the same time
 * however many there are, since an `each` may keep tens of thousands and ask about every one.
 */
export class KeptRecords<Record extends Kept> {
  /** The next to be taken is the last of its list. */
  readonly #byKey = new Map<string, { record: Record; places: string[] }[]>();
  /** How many records have run a tool within a job, or within any job of a `parallel` or an `each`. */
  readonly #counts = new Map<string, number>();
  readonly #ids = new Map<unknown, number>();

  /** They are taken in this order, and ahead of those that were added before. */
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

  /** Whether one of them ran this tool, other than in a job beside `jobs`, which may simply not have come back to it yet. */
  hasRun(writer: Writer, jobs: readonly Job[]): boolean {
    if (this.#counts.size === 0) return false;
    const { within, fanOuts } = this.#placesOf(jobs);
    return this.#namesOf(writer).same.some((tool) => {
      const count = (place: string | undefined) => (place && this.#counts.get(tool + place)) || 0;
      return within.some((place, depth) => count(place) > count(fanOuts[depth]));
    });
  }

  /** A prefix gives a tool another name. A journal does not say which instance a write was of, so there it may be any. */
  #namesOf({ spec, origin, self }: Writer): { own: string[]; same: string[] } {
    const name = `name ${spec.name}`;
    const of = (instance: unknown) => `origin ${this.#idOf(origin)} ${instance}`;
    const instance = self ? this.#idOf(self) : "unknown";
    return {
      own: [name, of("any"), of(instance)],
      same: self ? [name, of(instance), of("unknown")] : [name, of("any")],
    };
  }

  /** The whole attempt and each job around some work, from the outside in, and the fan-out that each job is of. */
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
