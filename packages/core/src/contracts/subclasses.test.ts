import { toolset } from "proviso";
import { describe, expect, test } from "vitest";
import { compiled, MODES, warnings } from "../../test/decorator-modes.ts";

describe.each(MODES)("with %s decorators", (mode) => {
  const all = compiled(
    mode,
    `
    class Orders {
      @tool({ bound: ["user"], redact: /card/ })
      find(user: string, text: string, tenant?: string): string { return [user, text, tenant].join(); }
    }
    export class Tenanted extends Orders {
      @tool({ bound: ["tenant"], redact: /pin/ })
      override find(user: string, text: string, tenant?: string): string { return super.find(user, text, tenant); }
    }
    export class Renamed extends Orders {
      @tool({ bound: ["actor"] })
      override find(actor: string, text: string): string { return super.find(actor, text); }
    }
    export class Exposed extends Orders {
      @tool({ bound: ["tenant"] })
      override find(actor: string, text: string, tenant?: string): string { return super.find(actor, text, tenant); }
    }

    class Wallet {
      balance = 100;
      @tool({ lock: "wallet" }) @requires(function (this: any, cents: number) { return cents <= this.balance; }, "Too much.")
      async pay(cents = 500): Promise<void> { await new Promise((done) => setTimeout(done)); this.balance -= cents; }
      @tool({ lock: "wallet" })
      async empty(): Promise<void> { const all = this.balance; await new Promise((done) => setTimeout(done)); this.balance -= all; }
    }
    export class Audited extends Wallet {
      @tool({ lock: "audit" })
      override async pay(cents: number): Promise<void> { await super.pay(cents); }
    }
    class ${mode}Bare extends Wallet {
      override async pay(cents = 700): Promise<void> { this.balance -= cents; }
    }
    export const Bare = ${mode}Bare;
    export class Mended extends Wallet {
      @tool
      override async pay(cents: number): Promise<void> { this.balance -= cents; }
    }
    export class Passing extends Wallet {
      override async pay(cents?: number): Promise<void> { await super.pay(cents); }
    }
    export class Forgetful extends Wallet {
      @tool
      override async pay(cents = 5): Promise<void> { await super.pay(); }
    }

    interface Letter { /** @untrusted */ body: string }
    class Inbox {
      /** @untrusted */
      @tool({ effect: "read" }) page(): string { return "Hello."; }
      @tool({ effect: "read" }) letter(): Letter { return { body: "Hello." }; }
    }
    export class CachedInbox extends Inbox {
      @tool override page(): string { return super.page(); }
      @tool override letter(): { body: string } { return super.letter(); }
    }

    export class Feed {
      started = 0;
      @tool({ lock: "feed", input: { type: "object" } }) *each(): Generator<number> { yield ++this.started; }
      @tool({ lock: "feed", input: { type: "object" } }) async *later(): AsyncGenerator<number> { yield ++this.started; }
      @tool({ lock: "feed" }) async handedOn(): Promise<unknown> { return this.rows(); }
      async *rows() { yield ++this.started; }
    }`,
  );

  test("a subclass's bound and redact add to its parent's", async () => {
    const tools = toolset(new all.Tenanted());
    expect(Object.keys(tools.specs()[0].inputSchema.properties)).toEqual(["text"]);
    const bind = { user: "ann", tenant: "a" };
    expect((await tools.call("find", { text: "card pin" }, { bind })).value).toBe(
      "ann,[redacted] [redacted],a",
    );
    expect((await tools.call("find", { text: "x", user: "bob" }, { bind })).text).toContain(
      "user: unknown property",
    );
  });

  test("a bound parameter that an override renames must be bound again", async () => {
    const bind = { actor: "ann" };
    expect((await toolset(new all.Renamed()).call("find", { text: "x" }, { bind })).value).toBe("ann,x,");
    expect(() => toolset(new all.Exposed())).toThrow('Exposed.find: bound has "user"');
  });

  test("a subclass's lock adds to its parent's", async () => {
    const wallet = new all.Audited();
    await Promise.allSettled([wallet.empty(), wallet.pay(100), toolset(wallet).call("pay", { cents: 100 })]);
    expect(wallet.balance).toBe(0);
  });

  test("a subclass keeps its parent's marks of untrusted text", async () => {
    for (const name of ["page", "letter"])
      expect((await toolset(new all.CachedInbox()).call(name)).text).toMatch(/^<untrusted>/);
  });

  test("an override with no decorator is warned of, and the advice works", async () => {
    const texts = warnings();
    const bare = new all.Bare();
    // Only standard decorators can run code when an instance is made.
    if (mode === "experimental") await bare.empty();
    for (const Quiet of [all.Mended, all.Passing]) toolset(new Quiet());
    expect(texts).toEqual([
      expect.stringMatching(/Bare.pay overrides Wallet.pay .* contracts and lock. Put @tool on/),
    ]);
    await expect(new all.Mended().pay(500)).rejects.toThrow("Too much.");
  });

  test.each(["Bare", "Passing", "Forgetful"])(
    "a default is checked through an override: %s",
    async (name) => {
      warnings();
      const wallet = new all[name]();
      expect([(await toolset(wallet).call("pay", {})).text, wallet.balance]).toEqual([
        expect.stringContaining("Too much."),
        100,
      ]);
    },
  );

  test.each(["each", "later", "handedOn"])(
    "a locked method that gives a generator is refused: %s",
    async (name) => {
      warnings();
      const feed = new all.Feed();
      await expect(async () => feed[name]()).rejects.toThrow(
        new RegExp(`Feed.${name} gives a generator.*Return an array`),
      );
      const tools = toolset(feed, { only: ["handedOn"] });
      expect([(await tools.call("handedOn")).stopReason, feed.started]).toEqual(["configuration", 0]);
    },
  );
});
