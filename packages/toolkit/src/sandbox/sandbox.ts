import { on } from "node:events";
import { Worker } from "node:worker_threads";
import {
  checkOptions,
  currentCall,
  type Duration,
  given,
  head,
  is,
  misconfigured,
  ToolError,
  tool,
} from "@proviso/core";
import { withDeadline } from "../deadline.ts";
import { PRELUDE, type Report, WORKER } from "./programs.ts";

/** The caps of a {@link Sandbox}. */
export interface SandboxOptions {
  /** How long code may run, once the engine has started. Default: 5 seconds. */
  timeout?: Duration;
  /** The engine's whole memory, from 16 to 2,000. Default: 64. */
  maxMemoryMb?: number;
  /** The most characters of the result, and of the output. Default: 10,000. */
  maxChars?: number;
}

/** What some code gave. */
export interface Evaluation {
  /** The value of its last expression, unless that was undefined. */
  result?: string;
  /** What it logged. */
  output?: string;
  /** What to try when it gave neither. */
  note?: string;
}

const DEFAULTS = { timeout: "5s" as Duration, maxMemoryMb: 64, maxChars: 10_000 };
const PAGES_PER_MB = 16;

/**
 * A tool that runs JavaScript in QuickJS, compiled to WebAssembly, on a thread of its own. The code can reach nothing
 * of the host. It needs the package `quickjs-emscripten`.
 * @example step("What is the 40th Fibonacci number?", { tools: [new Sandbox()] })
 */
export class Sandbox {
  readonly #options: typeof DEFAULTS;
  readonly #library: string;

  constructor(options: SandboxOptions = {}) {
    checkOptions("Sandbox", options, {
      timeout: is.duration,
      maxMemoryMb: [
        "a whole number from 16 to 2000",
        (size) => Number.isInteger(size) && Number(size) >= 16 && Number(size) <= 2000,
      ],
      maxChars: is.count,
    });
    this.#options = { ...DEFAULTS, ...given(options) };
    this.#library = findLibrary();
  }

  /**
   * Run JavaScript, for exact arithmetic, dates, or reshaping data. Gives the value of the last expression and what
   * console.log printed. Each call starts afresh, with no imports, files, network, timers or Intl.
   * @param code A script, which may use await.
   */
  @tool({ effect: "read", grounds: false })
  async runJavaScript(code: string): Promise<Evaluation> {
    const { timeout, maxMemoryMb, maxChars } = this.#options;
    const printed: string[] = [];
    const output = () => this.#capped(printed.join("\n"));
    const failure = (message: string, hint: string) =>
      new ToolError(printed.length > 0 ? `${message}\nIt had printed:\n${output()}` : message, { hint });

    // Ending a thread stops even native code, such as a regular expression, and the host's event loop stays free.
    const worker = new Worker(WORKER, {
      eval: true,
      env: {},
      execArgv: [],
      resourceLimits: { stackSizeMb: 16 },
      workerData: {
        library: this.#library,
        prelude: PRELUDE,
        code,
        pages: maxMemoryMb * PAGES_PER_MB,
        maxChars,
      },
    });
    try {
      const reports = on(worker, "message", { signal: currentCall()?.signal });
      await reports.next();
      const { type, text } = await withDeadline(
        timeout,
        (limit) =>
          failure(`The code was stopped after ${limit}.`, "Look for an endless loop, or do less work."),
        () => lastReport(reports, printed),
      );
      if (type === "memory" || (type === "error" && text?.startsWith("InternalError: out of memory")))
        throw failure(`The code ran out of memory, at ${maxMemoryMb} MB.`, "Keep less data at once.");
      if (type === "pending")
        throw failure("The code waits for a promise that never settles.", "Do not await it.");
      if (type === "error")
        throw failure(`The code threw ${this.#capped(text ?? "")}`, "Fix it and run the whole script again.");
      if (text === undefined && printed.length === 0)
        return { note: "The code gave nothing. End it with an expression, or call console.log." };
      return given({
        result: text === undefined ? undefined : this.#capped(text),
        output: printed.length > 0 ? output() : undefined,
      });
    } finally {
      await worker.terminate();
    }
  }

  #capped(text: string): string {
    const { maxChars } = this.#options;
    return text.length > maxChars ? `${head(text, maxChars)}\n[cut after ${maxChars} characters]` : text;
  }
}

async function lastReport(reports: AsyncIterator<Report[]>, printed: string[]): Promise<Report> {
  for (;;) {
    const [report] = (await reports.next()).value as [Report];
    if (report.type !== "output") return report;
    printed.push(report.text ?? "");
  }
}

function findLibrary(): string {
  // Not imported, since webpack would follow an imported createRequire.
  const { createRequire } = process.getBuiltinModule("node:module");
  try {
    return createRequire(import.meta.url).resolve("quickjs-emscripten");
  } catch (error) {
    throw misconfigured("Sandbox needs another package. Run: npm install quickjs-emscripten", error);
  }
}
