import { type Message, type ModelRequest, ownWordsIn, sha256 } from "@proviso/core";
import { cleanerFor } from "./exchange.ts";
import { type Place, withoutFirstWording } from "./first-wording.ts";

const shortHash = (place: Place, text: string) => sha256(`${place} ${text}`).slice(0, 16);

/** Knows which words of each text were the program's own, and which were Proviso's. */
export class Wording {
  readonly #seen = new WeakSet<object>();

  /**
   * @param marks From the hash of a text to that of the program's words in it. It leaves out the texts that are worded
   * as in release 0.1.0. Files hold it, so changing how it is made changes the format.
   */
  constructor(readonly marks: Record<string, string> = {}) {}

  /** Takes in core's marks. They are kept by text, since a later request may have only a copy of a message. */
  learn(request: ModelRequest): void {
    const clean = cleanerFor(request);
    const note = (holder: object, text: string, place: Place) => {
      const own = ownWordsIn(holder, text);
      if (own === undefined) return;
      const [said, meant] = [clean(text), clean(own)];
      if (meant !== withoutFirstWording(said, place))
        this.marks[shortHash(place, said)] ??= shortHash(place, meant);
    };
    note(request.tools, request.system ?? "", "system");
    for (const spec of request.tools) if (this.#isNew(spec)) note(spec, spec.description, "description");
    for (const message of request.messages) {
      if (!this.#isNew(message)) continue;
      for (const part of message.content) if ("text" in part) note(part, part.text, placeOf(part, message));
    }
  }

  /** A hash that is the same for texts in which the program said the same. */
  gistOf(text: string, place: Place): string {
    return this.marks[shortHash(place, text)] ?? shortHash(place, withoutFirstWording(text, place));
  }

  #isNew(holder: object): boolean {
    return !this.#seen.has(holder) && !!this.#seen.add(holder);
  }
}

export function placeOf({ type }: Message["content"][number], { role }: Message): Place {
  return type === "tool_result" ? "result" : role;
}
