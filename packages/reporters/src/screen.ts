/** Where text goes. `process.stderr` is one. */
export interface Output {
  write(text: string): unknown;
  /** Whether it is a terminal, on which a view can be drawn again. */
  isTTY?: boolean;
  /** The terminal's height in lines. Default: 24. */
  rows?: number;
  /** Its width in characters. Default: 80. */
  columns?: number;
}

/** Draws something in about this many lines. */
export type View = (rows: number) => string;

const FRAME_MS = 100;
const screens = new WeakMap<Output, Screen>();

/** The foot of a terminal, where views are drawn again and again. What the program prints goes above them. */
export class Screen {
  readonly #views = new Set<View>();
  /** The lines now on the terminal. */
  #drawn = 0;
  /** Someone else's line is unfinished, such as a question that waits for its answer. */
  #isMidLine = false;
  #isDrawing = false;
  #release?: () => void;

  private constructor(private readonly stream: Output) {}

  /** A terminal has one foot, however many runs and hooks use it. */
  static of(stream: Output): Screen {
    const screen = screens.get(stream) ?? new Screen(stream);
    screens.set(stream, screen);
    return screen;
  }

  show(view: View): void {
    this.#views.add(view);
    this.#release ??= this.#take();
  }

  /** Replaces a view with text that stays. */
  finish(view: View, text: string): void {
    this.#views.delete(view);
    this.#replace(`${this.#isMidLine ? "\n" : ""}${text}\n`, 0);
    this.#isMidLine = false;
    if (this.#views.size > 0) return;
    this.#release?.();
    this.#release = undefined;
  }

  #draw(): void {
    if (this.#isMidLine) return;
    // The cursor cannot go back to a line that has scrolled away.
    const rows = Math.max(2, (this.stream.rows || 24) - 1);
    const views = [...this.#views].slice(0, rows);
    const share = Math.floor(rows / views.length);
    const lines = views.flatMap((view) => {
      const [first = "", ...rest] = view(share).split("\n");
      return [first, ...rest.slice(Math.max(0, rest.length - share + 1))];
    });
    // With wrapping off, a line takes one row whatever the width of its characters.
    this.#replace(`\u001b[?7l${lines.join("\n")}\n\u001b[?7h`, lines.length);
  }

  #replace(text: string, lines: number): void {
    const erase = this.#drawn > 0 ? `\u001b[${this.#drawn}F${eraseBelow()}` : "";
    this.#drawn = lines;
    this.#isDrawing = true;
    try {
      if (erase || text) this.stream.write(erase + text);
    } finally {
      this.#isDrawing = false;
    }
  }

  /** Starts drawing, and gives what stops it. */
  #take(): () => void {
    const timer = setInterval(() => this.#draw(), FRAME_MS).unref();
    const standard: Output[] = [process.stdout, process.stderr];
    const sharing = standard.includes(this.stream) ? standard.filter(({ isTTY }) => isTTY) : [this.stream];
    const restorers = sharing.map((stream) => this.#yieldTo(stream));
    return () => {
      clearInterval(timer);
      for (const restore of restorers) restore();
    };
  }

  /** Without this, the next frame would erase what a tool had logged in place of the frame before. */
  #yieldTo(stream: Output): () => void {
    const { write } = stream;
    let isWatching = true;
    const watched = (...args: [chunk: string | Uint8Array]) => {
      const [chunk] = args;
      if (isWatching && !this.#isDrawing && chunk.length > 0) {
        this.#replace("", 0);
        this.#isMidLine = chunk.at(-1) !== (typeof chunk === "string" ? "\n" : 0x0a);
      }
      return Reflect.apply(write, stream, args);
    };
    stream.write = watched;
    return () => {
      isWatching = false;
      // Another library may have wrapped it since.
      if (stream.write === watched) stream.write = write;
    };
  }
}

/**
 * The codes that erase from the start of the cursor's line to the end of the screen. If that is the whole screen, tmux
 * first copies it to the scrollback, which would fill with old frames. So there the erasing starts one column in.
 */
function eraseBelow(): string {
  return /^(tmux|screen)/.test(process.env.TERM ?? "") ? "\u001b[K\u001b[C\u001b[J\r" : "\u001b[J";
}
