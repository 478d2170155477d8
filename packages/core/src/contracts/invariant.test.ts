import { invariant, tool, toolset } from "proviso";
import { expect, test } from "vitest";

test("an invariant may call a tool of its own class", async () => {
  @invariant(async (wallet) => (await wallet.total()) >= 0 || "Overdrawn.")
  class Wallet {
    cents = 5;

    @tool
    async total(): Promise<number> {
      return this.cents;
    }

    @tool
    async pay(cents: number): Promise<void> {
      this.cents -= cents;
    }
  }
  await new Wallet().pay(5);
  await expect(new Wallet().pay(6)).rejects.toThrow("Overdrawn.");
  expect((await toolset(new Wallet()).call("pay", { cents: 6 })).text).toContain("Overdrawn.");
});

function wrapped(type) {
  function Wrapper(...args) {
    return new type(...args);
  }
  Wrapper.prototype = type.prototype;
  return Wrapper;
}

test.each([wrapped, (type) => new Proxy(type, {}), (type) => class extends type {}])(
  "it holds on either side of a decorator that replaces the class",
  (replaced) => {
    @invariant((counter) => counter.count >= 0 || "Too low.")
    @replaced
    @invariant((counter) => counter.count <= 1 || "Too high.")
    class Counter {
      count = 0;

      @tool
      add(more: number): void {
        this.count += more;
      }
    }
    expect(() => new Counter().add(-1)).toThrow("Too low.");
    expect(() => new Counter().add(2)).toThrow("Too high.");
  },
);
