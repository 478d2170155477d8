import { nearest } from "../base/options.ts";

/** A run's mocks, which notes the labels that were met. */
export class MockTable {
  readonly #met = new Set<string>();

  constructor(
    private readonly option: "mocks" | "toolMocks",
    private readonly values: Readonly<Record<string, unknown>>,
    private readonly outer: MockTable | undefined,
  ) {}

  find(label: string): { value: unknown } | undefined {
    this.#met.add(label);
    const inherited = this.outer?.find(label);
    return Object.hasOwn(this.values, label) ? { value: this.values[label] } : inherited;
  }

  has(label: string): boolean {
    return Object.hasOwn(this.values, label) || !!this.outer?.has(label);
  }

  /** The labels that nothing has had so far. */
  unused(): string[] {
    return Object.keys(this.values).filter((label) => !this.#met.has(label));
  }

  /** A problem for each mock whose label no call had. */
  unmatched(): string[] {
    return this.unused().map((label) => {
      const met = nearest(label, this.#met).join(", ") || "none";
      return this.option === "mocks"
        ? `mocks: nothing is labelled "${label}". The labels are: ${met}.`
        : `toolMocks: no step has a tool "${label}". The tools are: ${met}.`;
    });
  }
}
