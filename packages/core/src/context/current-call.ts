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
  /** False if it was refused, failed, or had its result withheld. */
  ok: boolean;
}

/** The tool call under way. */
export interface CurrentCall {
  /** The model's id for the call. A `toolset.call` has a random one. */
  readonly id: string;
  /** Fires when the run is aborted or the tool's timeout passes. */
  readonly signal: AbortSignal;
  /** For an API that deduplicates writes. It stays the same when a call that did not succeed is made again. */
  readonly idempotencyKey: string;
  /** The finished calls that the run, or the stored conversation, has made for this caller, oldest first. */
  readonly history: readonly PastCall[];
}

/** What a call's signal and key are made by. */
interface CallSource {
  id: string;
  timer: { signal: AbortSignal };
  idempotencyKey(): string;
}

/** What a {@link CurrentCall} is made from. Its signal and its key are made only if they are asked for. */
export class OwnCall {
  readonly id: string;
  declare signal?: AbortSignal;
  readonly #source: CallSource;

  constructor(
    source: CallSource,
    readonly history: readonly PastCall[],
  ) {
    this.id = source.id;
    this.#source = source;
  }

  /** The signal is no getter, since a copy such as `{ ...currentCall() }` would lose that. */
  static withSignal(call: OwnCall): CurrentCall {
    call.signal ??= call.#source.timer.signal;
    return call as CurrentCall;
  }

  get idempotencyKey(): string {
    return this.#source.idempotencyKey();
  }
}
