import { nearest } from "../base/options.ts";
import { knownLabels } from "./known-labels.ts";

/**
 * What a mocked step was asked. A mock's function gets it if it declares a second parameter.
 * @example mocks: { draft: (ticket, { prompt }) => (prompt.includes("French") ? "Bonjour." : "Hello.") }
 */
export interface Asked {
  /** The prompt as text, with an attachment's name in brackets. It is empty for a call with no prompt, such as a task. */
  prompt: string;
  /** The step's `context` option. */
  context: unknown;
}

/** Any value. The function is spelt out so that its parameters need no types. */
export type Mock = ((input: unknown, asked: Asked) => unknown) | NonNullable<unknown> | null | undefined;

const MOST_LISTED = 12;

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

  /** The labels that have mocks, here or in a run around this one. */
  labels(): string[] {
    return [...Object.keys(this.values), ...(this.outer?.labels() ?? [])];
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

  /** A problem for each mock whose label no call has had, in this run or on a path that it did not take. */
  unknown(): string[] {
    return this.unused()
      .filter((label) => !knownLabels.has(label))
      .map((label) => {
        const labels = nearest(label, new Set([...this.#met, ...knownLabels.keys()]));
        const listed = labels.slice(0, MOST_LISTED).join(", ") + (labels.length > MOST_LISTED ? ", …" : "");
        return `mocks: nothing is labelled "${label}". The labels are: ${listed || "none"}. If its step is made in code that did not run, make the step outside that code, or leave this mock out.`;
      });
  }
}
