import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";

/** A payment service that, like most, ignores a second payment with the same key. */
export interface Credits {
  pay(key: string, cents: number): void | Promise<void>;
}

/** Stands in for one, with a line in a file for each request: `paid` or `ignored`, the key and the amount. */
export function creditsIn(file: string): Credits {
  return {
    pay(key, cents) {
      mkdirSync(dirname(file), { recursive: true });
      const isRepeat = existsSync(file) && readFileSync(file, "utf8").includes(`paid ${key} `);
      appendFileSync(file, `${isRepeat ? "ignored" : "paid"} ${key} ${cents}\n`);
    },
  };
}
