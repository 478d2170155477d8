/** A type, or a doc tag on it, that cannot become a schema. */
export class Unsupported extends Error {
  /** The properties that lead to the fault, outermost first. */
  readonly path: string[] = [];
  /** The compiler could not find the type, so a wider search might. */
  readonly unresolved: boolean;

  constructor(reason: string, { unresolved = false } = {}) {
    super(reason);
    this.unresolved = unresolved;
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
