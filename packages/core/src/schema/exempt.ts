/** Stands, in JSON that is about to be validated, for a value that fits any schema. With none, the property is absent. */
export class Exempt {
  constructor(readonly json?: unknown) {}

  toJSON(): unknown {
    return this.json;
  }
}

/** `json` with each {@link Exempt} replaced by what it stands for. */
export function withoutExemptions(json: unknown): unknown {
  if (json instanceof Exempt) return json.json;
  if (Array.isArray(json)) return json.map(withoutExemptions);
  if (typeof json !== "object" || json === null) return json;
  const entries = Object.entries(json).map(([key, child]) => [key, withoutExemptions(child)]);
  return Object.fromEntries(entries.filter(([, child]) => child !== undefined));
}
