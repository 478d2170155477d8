/** A type, or a doc tag on it, that cannot become a schema. */
export class Unsupported extends Error {
  /** The properties that lead to the fault, outermost first. */
  readonly path: string[] = [];
  /** The compiler could not find the type, so a wider search might. */
  readonly unresolved: boolean;

  constructor(reason: string, { unresolved = false } = {}) {
    // Thousands are thrown and caught in reading an ORM's types, and a stack is slow to take and of no use.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(reason);
    Error.stackTraceLimit = stackTraceLimit;
    this.unresolved = unresolved;
  }
}

/** A sound type that JSON cannot carry. Unlike a mistake in the source, it may be left out where it is optional. */
export class Formless extends Unsupported {
  /** The same fault, whose path can grow apart from this one's. */
  copy(): Formless {
    const copy = new Formless(this.message);
    copy.path.push(...this.path);
    return copy;
  }
}

/** Runs `convert`, and notes on any {@link Unsupported} that it arose under `key`. */
export function under<T>(key: string, convert: () => T): T {
  try {
    return convert();
  } catch (error) {
    if (error instanceof Unsupported) error.path.unshift(key);
    throw error;
  }
}
