import Keyv from "keyv";
import {
  type Call,
  cache,
  command,
  ensure,
  invariant,
  plan,
  prompt,
  require,
  resolve,
  run,
  step,
  tool,
} from "proviso";
import { scriptedModel } from "proviso/testing";
import { describe, expect, test } from "vitest";
import { warnings } from "../../test/decorator-modes.ts";
import { calls, resultsOf } from "../../test/scripted-api.ts";
import { Money } from "./fixtures/money.ts";

class Reader {
  /** Read an invoice. */
  @tool({ effect: "read" })
  @command({ system: "You read invoices." })
  @require((text) => text !== "", "Give the text.")
  @ensure((invoice, text) => text.includes(invoice.number), "The number is not in the text.")
  read(text: string): Call<{ number: string; due: Date; total: Money }> {
    return prompt("Read this invoice.", { context: text });
  }

  @command
  greet(name: string): Call<string> {
    return prompt(`Greet ${name}.`);
  }

  @command
  async hasty(): Promise<string> {
    return prompt("Go.");
  }

  @command
  impossible(): Call<() => void> {
    return prompt("Go.");
  }
}

const reader = new Reader();
const invoice = (number) => ({ value: { number, due: "2030-01-31T00:00:00Z", total: { cents: 1250 } } });

test("its declared type is the schema, and a failed postcondition is corrected", async () => {
  const model = scriptedModel([invoice("B-9"), invoice("A-1")]);
  const { due, total } = await resolve(reader.read("Invoice A-1"), { model });
  expect([due.getUTCFullYear(), total instanceof Money, total.format()]).toEqual([2030, true, "$12.50"]);
  expect(model.requests[0].system).toBe("You read invoices.");
  expect(model.requests[1].messages.at(-1).content[0].text).toContain("The number is not in the text.");
});

test("it is a call: lazy, planned, cached, and mocked by the method's name", async () => {
  const options = { model: scriptedModel(["Hello, Ada."]), store: new Keyv() };
  const greeting = cache(reader.greet("Ada"));
  expect((await plan(greeting, options)).root.stages[0]).toMatchObject({
    kind: "step",
    label: "greet",
    prompt: "Greet Ada.",
  });
  expect([await resolve(greeting, options), await resolve(greeting, options)]).toEqual([
    "Hello, Ada.",
    "Hello, Ada.",
  ]);
  expect(options.model.requests[0].output).toBeUndefined();
  expect(await resolve(greeting, { mocks: { greet: "Hi." } })).toBe("Hi.");
});

test("it can be a tool", async () => {
  const model = scriptedModel([calls(["read", { text: "Invoice A-1" }]), invoice("A-1"), "Read."]);
  expect(resultsOf(await run(step("Go.", { tools: [reader] }), { model }))).toEqual([
    expect.stringContaining('"total":{"cents":1250}'),
  ]);
});

test("misuse says what to do", async () => {
  expect(() => reader.read("")).toThrow("Give the text.");
  expect((await run(reader.greet(7))).error.message).toContain("Reader.greet was given arguments");
  await expect(async () => reader.hasty()).rejects.toThrow("must not be async");
  expect(() => reader.impossible()).toThrow(
    /Reader.impossible \(.*command.test.ts:\d+\), result: .*no JSON form/,
  );
  expect((await run(prompt("Go."))).error.message).toContain("Elsewhere, use step or ask.");
});

describe("a postcondition's onViolation", () => {
  const isShort = (text) => text.length < 5;

  class Writer {
    @command
    @ensure(isShort, "Too long.", { onViolation: "stop" })
    stops(): Call<string> {
      return prompt("Write.");
    }

    @command({ ensure: [[isShort, "Too long.", { onViolation: "stop" }]] })
    listed(): Call<string> {
      return prompt("Write.");
    }

    @command
    @ensure((text) => isShort(text) || "Too long.", { onViolation: "read-only" })
    degrades(): Call<string> {
      return prompt("Write.");
    }
  }

  test.each(["stops", "listed"])("ends the run with no correction: %s", async (name) => {
    const model = scriptedModel(["Far too long.", "Ok."]);
    const { stopReason, error } = await run(new Writer()[name](), { model });
    expect([stopReason, error.message, model.requests.length]).toEqual([
      "invalid_tool_output",
      `Writer.${name}: Postcondition failed: Too long.`,
      1,
    ]);
    expect(await resolve(new Writer()[name](), { model: scriptedModel(["Ok."]) })).toBe("Ok.");
  });

  test("leaves the run only reads, and the answer is corrected", async () => {
    const model = scriptedModel(["Far too long.", "Ok."]);
    expect(await run(new Writer().degrades(), { model })).toMatchObject({ value: "Ok.", degraded: true });
    expect(model.requests[1].messages.at(-1).content[0].text).toContain("Too long.");
  });

  test("ends the run of a model that called the command as a tool", async () => {
    class Offered {
      @tool({ effect: "read" })
      @command
      @ensure(isShort, "Too long.", { onViolation: "stop" })
      write(): Call<string> {
        return prompt("Write.");
      }
    }
    const model = scriptedModel([calls("write"), "Far too long.", "Ok.", "Done."]);
    expect((await run(step("Go.", { tools: [new Offered()] }), { model })).stopReason).toBe(
      "invalid_tool_output",
    );
  });
});

test("its postconditions see a default, and include an override's and the class's invariants", async () => {
  @invariant((poet) => !poet.isBroke, "The poet is broke.", { onViolation: "stop" })
  class Poet {
    isBroke = false;

    @tool
    @command
    @ensure((text, most) => text.length <= most, "Too long.")
    write(most = 5): Call<string> {
      return prompt(`Write ${most} letters.`);
    }
  }
  class Shouter extends Poet {
    @ensure((text) => text.endsWith("!"), "Shout.")
    override write(most?: number): Call<string> {
      return super.write(most);
    }
  }
  const model = scriptedModel(["Far too long!", "Ok.", "Ok!"]);
  expect(await resolve(new Shouter().write(), { model })).toBe("Ok!");
  const broke = Object.assign(new Poet(), { isBroke: true });
  expect((await run(broke.write(), { model: scriptedModel(["Ok."]) })).error.message).toContain(
    "The poet is broke.",
  );
});

test("an option that can have no effect is warned of", () => {
  const texts = warnings();
  class Clerk {
    @command({ context: "The house style." })
    @require(() => false, "Ask first.", { onViolation: "approve" })
    draft(): Call<string> {
      return prompt("Draft.", { context: "The letter." });
    }
  }
  new Clerk().draft();
  expect(texts).toEqual([
    expect.stringMatching(/^Clerk.draft has a @require with onViolation: "approve", but is not a @tool/),
    expect.stringMatching(/^Clerk.draft gives a context to both/),
  ]);
});
