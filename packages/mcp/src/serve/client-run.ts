import { type Bound, type CallOptions, childSignal, type ToolResult, Toolset } from "@proviso/core";
import { log } from "./log.ts";

/** One client's calls, which count as one run. What would end a run ends them, those already waiting included. */
export class ClientRun {
  /** Its calls that have not been answered. */
  readonly pending = new Set<Promise<unknown>>();
  readonly #stopped = new AbortController();
  /** It is this client's alone, since it holds the history. */
  #tools: Toolset | undefined;

  /** @param wayOn What a client whose run has stopped can do. */
  constructor(
    private readonly sources: readonly object[],
    private readonly wayOn: string,
  ) {}

  /** Keeps the run from counting as idle until some work has ended. */
  during<T>(work: Promise<T>): Promise<T> {
    const tracked = work.finally(() => this.pending.delete(tracked));
    this.pending.add(tracked);
    return tracked;
  }

  async call(name: string, args: unknown, options: CallOptions & { bind?: Bound }): Promise<ToolResult> {
    const stopped = this.#stopped;
    const refuse = (text: string) => ({ ok: false, text });
    const ended = () => `This session has stopped, because ${stopped.signal.reason}. ${this.wayOn}`;
    if (stopped.signal.aborted) return refuse(`${name} did not run. ${ended()}`);
    this.#tools ??= new Toolset(this.sources, {}, options.bind);
    const { signal, release } = childSignal(options.signal, stopped.signal);
    const result = await this.#tools.call(name, args, { ...options, signal }).finally(release);
    switch (result.stopReason) {
      case "needs_approval":
        return refuse(`${name} did not run: it needs approval, and nobody can be asked for it here.`);
      case "aborted":
        return refuse(stopped.signal.aborted ? `${result.text}\n${ended()}` : result.text);
      case "invalid_tool_output":
        stopped.abort(`a result of ${name} was refused`);
        return refuse(`${result.text}\n${ended()}`);
      case "tool_error":
        // In a run, the model would never see this message.
        log(`${name} failed: ${result.text}`);
        stopped.abort(`${name} failed, as the server's log says`);
        return refuse(ended());
      default:
        return result;
    }
  }
}
