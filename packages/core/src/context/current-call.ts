/** An earlier tool call of the run. */
export interface PastCall {
  id: string;
  /** As the model knows it. */
  name: string;
  /** The tool's name before any prefix. */
  baseName: string;
  /** As the model sent them. */
  arguments: unknown;
  /** The arguments by name, repaired, with those that are bound. Absent if they were not valid. */
  input?: Readonly<Record<string, unknown>>;
  /** What it returned, with only the properties that its type declares. Absent unless it is `ok`. */
  result?: unknown;
  ok: boolean;
}

/** The tool call under way. */
export interface CurrentCall {
  readonly id: string;
  /** Fires when the run is aborted or the tool's timeout passes. */
  readonly signal: AbortSignal;
  /** For an API that deduplicates writes. It stays the same when a call that did not succeed is made again. */
  readonly idempotencyKey: string;
  /** The finished calls that the run has made for this caller, oldest first. */
  readonly history: readonly PastCall[];
}

/** A {@link CurrentCall} whose key is made only if it is asked for. */
export class OwnCall implements CurrentCall {
  readonly #key: () => string;

  constructor(
    readonly id: string,
    readonly signal: AbortSignal,
    readonly history: readonly PastCall[],
    key: () => string,
  ) {
    this.#key = key;
  }

  get idempotencyKey(): string {
    return this.#key();
  }
}
