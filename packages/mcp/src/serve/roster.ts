import { Refusal } from "./web.ts";

/** What a server remembers of one client. */
export interface Member {
  isIdle(): boolean;
  /** When it is to be forgotten, if it is idle then. */
  expiresAt?: number;
  close?(): Promise<void>;
}

/** The clients that a server remembers, up to a number. Past it, the one that has been idle longest is forgotten. */
export class Roster<M extends Member> {
  /** The least recently used first. */
  readonly #members = new Map<string, M>();

  constructor(private readonly most: number) {}

  get(key: string): M | undefined {
    for (const [oldest, member] of this.#members) {
      if (!isExpired(member)) break;
      this.#members.delete(oldest);
    }
    const member = this.#members.get(key);
    this.#members.delete(key);
    if (!member || isExpired(member)) return undefined;
    this.#members.set(key, member);
    return member;
  }

  /** Throws if there is no room for another client, and none can be made. */
  checkRoom(): void {
    if (this.#members.size >= this.most && !this.#longestIdle())
      throw new Refusal(503, "The server has too many clients. Try again later.");
  }

  add(key: string, member: M): void {
    const [oldKey, old] = (this.#members.size >= this.most && this.#longestIdle()) || [];
    if (oldKey !== undefined) this.#members.delete(oldKey);
    this.#members.set(key, member);
    old?.close?.().catch(() => {});
  }

  delete(key: string): void {
    this.#members.delete(key);
  }

  async close(): Promise<void> {
    const all = [...this.#members.values()];
    this.#members.clear();
    await Promise.all(all.map((member) => member.close?.()));
  }

  #longestIdle(): [string, M] | undefined {
    for (const entry of this.#members) if (entry[1].isIdle()) return entry;
    return undefined;
  }
}

function isExpired(member: Member): boolean {
  return (member.expiresAt ?? Number.POSITIVE_INFINITY) <= Date.now() && member.isIdle();
}
