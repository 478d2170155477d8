/** Results by schema and value. It keeps a walk that tries each branch of a recursive union from taking exponential time. */
export class Memo<Result> {
  #bySchema: Map<unknown, Map<unknown, Result>> | undefined;

  /** The result of `compute`, which runs once. If it asks for its own result, it is given `meanwhile`. */
  of(schema: unknown, value: unknown, meanwhile: Result, compute: () => Result): Result {
    this.#bySchema ??= new Map();
    let byValue = this.#bySchema.get(schema);
    if (!byValue) {
      byValue = new Map();
      this.#bySchema.set(schema, byValue);
    }
    if (byValue.has(value)) return byValue.get(value) as Result;
    byValue.set(value, meanwhile);
    const result = compute();
    byValue.set(value, result);
    return result;
  }
}
