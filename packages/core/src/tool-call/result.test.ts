import { BadRequestException, InternalServerErrorException, NotFoundException } from "@nestjs/common";
import { configure, defineTool, ensure, ToolError, tool, toolset } from "proviso";
import { defer, EMPTY, finalize, NEVER, type Observable, of, throwError } from "rxjs";
import { describe, expect, onTestFinished, test } from "vitest";
import { z } from "zod";

interface Order {
  id: string;
  note?: string;
  lines: { sku: string; cost: number }[];
  parent?: Order;
}
const order: Order = { id: "A-1", lines: [{ sku: "tea", cost: 1 }], parent: { id: "A-0", lines: [] } };

describe("what is shown", () => {
  class Orders {
    @tool({ show: ["id", "lines.sku", "parent.id"] })
    @ensure((result) => result?.lines[0].cost === 1, "The contract sees all of it.")
    narrow(): Order | null {
      return order;
    }
    @tool({ show: ["lines.sku"] }) untyped(): unknown {
      return [order];
    }
    @tool({ show: ["id"], output: z.object({ id: z.string(), note: z.string().optional() }) }) explicit() {
      return { ...order, note: "x" };
    }
    @tool nulled(): Order {
      return { id: "A-1", note: null, lines: [] } as never;
    }
    @tool({ partial: true }) partial(): Order {
      return { lines: [{ sku: "tea" }] } as never;
    }
    @tool lacking(): Order {
      return { id: "A-1" } as never;
    }
    @tool streamed(): { id: string; body: AsyncIterable<string> } {
      return { id: "A-1", secret: 1, body: { buffered: 1 } } as never;
    }
    @tool({ show: ["lines.skew"] }) misspelt(): Order {
      return order;
    }
  }
  const call = (name) => toolset(new Orders(), { only: [name] }).call(name);

  test.each([
    ["narrow", { id: "A-1", lines: [{ sku: "tea" }], parent: { id: "A-0" } }],
    ["untyped", [{ lines: [{ sku: "tea" }] }]],
    ["explicit", { id: "A-1" }],
    ["nulled", { id: "A-1", lines: [] }],
    ["partial", { lines: [{ sku: "tea" }] }],
    ["streamed", { id: "A-1" }],
  ])("of %s", async (name, json) => {
    expect((await call(name)).text).toBe(JSON.stringify(json));
  });

  test("leaves the value itself whole", async () => {
    expect((await call("narrow")).value).toBe(order);
  });

  test("is nothing if a required property is missing", async () => {
    expect((await call("lacking")).text).toMatch(/withheld.*\n- lines: missing/);
  });

  test("cannot be a path that the type lacks", () => {
    expect(() => call("misspelt")).toThrow(/Orders.misspelt: show has "lines.skew".*lines.sku/);
  });
});

describe("an Observable", () => {
  const events: string[] = [];
  class Mail {
    @tool({ effect: "write" }) send(): Observable<{ id: number }> {
      return defer(() => {
        events.push("sent");
        return of({ id: 1 }, { id: 2, secret: 3 });
      });
    }
    @tool async fail(): Promise<Observable<string>> {
      return throwError(() => new Error("No route."));
    }
    @tool none(): Observable<void> {
      return EMPTY;
    }
    @tool({ timeout: 1 }) endless(): Observable<string> {
      return NEVER.pipe(finalize(() => events.push("unsubscribed")));
    }
  }
  const call = (name) => toolset(new Mail()).call(name);

  test("is subscribed to once, and gives its last value or its error", async () => {
    expect((await call("send")).text).toBe('{"id":2}');
    expect(events).toEqual(["sent"]);
    expect(await call("fail")).toMatchObject({ ok: false, text: "No route." });
    expect(await call("none")).toMatchObject({ ok: true, text: "(no result)" });
  });

  test("is let go of at the timeout", async () => {
    expect((await call("endless")).text).toContain("did not finish");
    await expect.poll(() => events).toContain("unsubscribed");
  });
});

describe("an error", () => {
  const told = async (error, options = {}) => {
    const run = () => Promise.reject(error);
    return (await toolset(defineTool({ name: "save", run, ...options })).call("save")).text;
  };

  test.each([
    [
      new BadRequestException({ errors: { email: "taken" } }),
      'Bad Request Exception\n{"errors":{"email":"taken"}}',
    ],
    [new BadRequestException(["age is low"]), expect.stringContaining("age is low")],
    [new NotFoundException("No such order."), "No such order."],
    [new InternalServerErrorException({ query: "SELECT" }), "Internal Server Error Exception"],
    [new AggregateError([new Error("One."), new Error("Two.")]), "AggregateError\n- One.\n- Two."],
  ])("%s is told with what it has for the caller", async (error, text) => {
    expect(await told(error)).toEqual(text);
  });

  test("is worded by the tool's function, or else the configured one, unless it is a ToolError", async () => {
    configure({ onError: (_error, { name }) => `${name} is down.` });
    onTestFinished(() => configure({ onError: undefined }));
    const leak = new Error("password=1");
    expect(await told(leak)).toBe("save is down.");
    expect(await told(leak, { onError: async () => "Try later." })).toBe("Try later.");
    expect(await told(leak, { onError: () => JSON.parse("") })).toBe("save failed.");
    expect(await told(new ToolError("Ask again."))).toBe("Ask again.");
  });
});
