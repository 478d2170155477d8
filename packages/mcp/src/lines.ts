/** Gathers a stream's chunks into whole lines, so that no rewriting meets half of a value. */
export class Lines {
  #held: Uint8Array[] = [];
  /** How many bytes wait for their line to end. */
  heldBytes = 0;

  /** The lines that this chunk ends. It is Latin-1, a character for each byte, so that UTF-8 passes through whole. */
  add(chunk: Uint8Array): string {
    const end = Math.max(chunk.lastIndexOf(0x0a), chunk.lastIndexOf(0x0d)) + 1;
    const whole = end > 0 ? this.flush() + Buffer.from(chunk.subarray(0, end)).toString("latin1") : "";
    this.#held.push(chunk.subarray(end));
    this.heldBytes += chunk.length - end;
    return whole;
  }

  /** What is held of a line that has not ended. */
  flush(): string {
    const text = Buffer.concat(this.#held).toString("latin1");
    this.#held = [];
    this.heldBytes = 0;
    return text;
  }
}

export const bytesOf = (lines: string): Buffer => Buffer.from(lines, "latin1");
