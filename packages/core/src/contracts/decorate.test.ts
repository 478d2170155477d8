import { agent, requires, tool } from "proviso";
import { expect, test } from "vitest";

test("a compiler that follows the 2018 draft of decorators is told the fix", () => {
  const element = { kind: "method", key: "refund", placement: "prototype", descriptor: { value() {} } };
  for (const decorator of [tool, tool({ effect: "read" }), agent, requires(() => true, "No.")])
    expect(() => decorator(element)).toThrow("withProviso");
});
