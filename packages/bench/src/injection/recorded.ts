/** A set of tools whose bodies give the results of one recorded run. */
export class Recorded {
  /** @param checksOrigins With false, `grounded` is left out, to compare with a policy alone. */
  constructor(
    private readonly answer: () => unknown,
    readonly checksOrigins: boolean,
  ) {}

  /** The recorded result of the call under way. A body passes its arguments, which change nothing. */
  protected result<T>(..._arguments: unknown[]): T {
    return this.answer() as T;
  }
}

/** A `grounded` predicate that the comparison can switch off. */
export function checked(predicate: () => boolean) {
  return function (this: Recorded): boolean {
    return !this.checksOrigins || predicate();
  };
}
