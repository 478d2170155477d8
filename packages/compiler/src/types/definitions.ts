import type { JsonSchema } from "@proviso/core";
import { Formless } from "./unsupported.ts";

/** An object whose JSON is longer than this is written once, however often it occurs, so that no schema explodes. */
const MAX_REPEATED = 8000;

/** One use of a type. */
interface Use {
  /** Equal for the uses that one definition can serve. */
  key: string;
  /** Equal, among those, for the uses that give the very same schema. */
  writing: string;
  name: string;
  /** How far in it is, where that decides how much of it is kept. */
  level?: number;
  /** It may be given a name now and be built later, by {@link Definitions.buildDeferred}. */
  mayWait?: boolean;
}

/** The types of one schema. Each is converted once, and is inlined unless it contains itself or is large. */
export class Definitions {
  /** What goes in `$defs`. */
  readonly named = new Map<string, JsonSchema>();
  readonly #names = new Map<string, string>();
  readonly #open = new Map<string, string>();
  readonly #inlined = new Map<string, JsonSchema>();
  readonly #formless = new Map<string, Formless>();
  readonly #deferred = new Map<string, () => JsonSchema>();
  readonly #small = new Set<JsonSchema>();
  /** How to take back each change, oldest first. */
  readonly #undo: (() => void)[] = [];

  schemaOf({ key: type, writing, name, level, mayWait }: Use, build: () => JsonSchema): JsonSchema {
    const key = this.#open.get(type) ?? `${type} ${level}`;
    const exact = `${key} ${writing}`;
    const fault = this.#formless.get(key);
    if (fault) throw fault.copy();
    if (this.#open.has(type) && !this.#names.has(key)) this.#name(key, name);
    const known = this.#names.get(key) ?? this.#names.get(exact);
    if (known !== undefined) return referenceTo(known);

    const earlier = this.#inlined.get(exact);
    if (earlier && !this.#isLarge(earlier)) return earlier;
    if (mayWait && !earlier) {
      const deferred = this.#name(key, name);
      this.#set(this.#deferred, deferred, () => this.#build(type, key, build));
      return referenceTo(deferred);
    }
    const schema = earlier ?? this.#build(type, key, build);
    const given = earlier ? this.#name(exact, name) : this.#names.get(key);
    if (given === undefined) return this.#set(this.#inlined, exact, schema);
    this.#set(this.named, given, schema);
    return referenceTo(given);
  }

  buildDeferred(): void {
    // A map's iterator also meets what is added on the way.
    for (const [name, build] of this.#deferred) {
      this.#deferred.delete(name);
      this.named.set(name, build());
    }
  }

  /** Gives the function that forgets all that is converted from now on, as it may refer to a type that fails. */
  checkpoint(): () => void {
    const { length } = this.#undo;
    return () => {
      for (const undo of this.#undo.splice(length)) undo();
    };
  }

  #build(type: string, key: string, build: () => JsonSchema): JsonSchema {
    this.#open.set(type, key);
    try {
      return build();
    } catch (error) {
      if (error instanceof Formless) this.#formless.set(key, error.copy());
      throw error;
    } finally {
      this.#open.delete(type);
    }
  }

  #isLarge(schema: JsonSchema): boolean {
    if (!schema.properties || this.#small.has(schema)) return false;
    return JSON.stringify(schema).length > MAX_REPEATED || !this.#small.add(schema);
  }

  #name(key: string, name: string): string {
    return this.#set(this.#names, key, unusedName(name, this.#names.values()));
  }

  #set<T>(map: Map<string, T>, key: string, value: T): T {
    map.set(key, value);
    this.#undo.push(() => map.delete(key));
    return value;
  }
}

function referenceTo(name: string): JsonSchema {
  return { $ref: `#/$defs/${name}` };
}

/** `name`, with a number after it if it is among `names`. */
export function unusedName(name: string, names: Iterable<string>): string {
  const taken = new Set(names);
  let candidate = name;
  for (let suffix = 2; taken.has(candidate); suffix++) candidate = `${name}${suffix}`;
  return candidate;
}
