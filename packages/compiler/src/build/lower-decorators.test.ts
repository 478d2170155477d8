import { join } from "node:path";
import { expect, test } from "vitest";
import { project } from "../fixtures/project.ts";
import { lowerDecorators } from "./lower-decorators.ts";

const code = "class Orders { /** Find. */ @tool find(id: string) {} }";

test("a standard decorator is compiled away, wherever it stands on its line", () => {
  const { root } = project({ "orders.ts": code });
  const lowered = lowerDecorators(code, join(root, "orders.ts"))?.code;
  expect(lowered).toContain("__esDecorate");
  expect(lowered).not.toContain("@tool");
});

test("experimental decorators are left to the bundler", () => {
  const { root } = project({
    "orders.ts": code,
    "tsconfig.json": '{"compilerOptions":{"experimentalDecorators":true}}',
  });
  expect(lowerDecorators(code, join(root, "orders.ts"))).toBeUndefined();
});
