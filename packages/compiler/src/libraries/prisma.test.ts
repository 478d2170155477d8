import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { SIGNATURES } from "@proviso/core";
import { tool, toolset } from "proviso";
import { expect, test } from "vitest";
import { project } from "../fixtures/project.ts";

const SCHEMA = `
generator client {
  provider = "prisma-client"
  output   = "./client"
}
datasource db {
  provider = "postgresql"
}
model Shop {
  id       Int       @id @default(autoincrement())
  name     String
  products Product[]
}
model Product {
  id     Int     @id @default(autoincrement())
  price  Decimal
  extra  Json?
  photo  Bytes?
  shop   Shop    @relation(fields: [shopId], references: [id])
  shopId Int
}`;

const SERVICE = `import type { Prisma, Product } from "./client/client";
export class Service {
  @tool find(where: Prisma.ProductWhereInput, trx?: Prisma.TransactionClient): Product[] {}
  @tool create(data: Prisma.ProductCreateInput): Prisma.ProductGetPayload<{ include: { shop: true } }> {}
}`;

test("a generated client's inputs can be sent, and its rows shown", async () => {
  const { root, reader, site, write } = project({ "schema.prisma": SCHEMA, "service.ts": SERVICE });
  write("node_modules/.keep", "");
  symlinkSync(
    fileURLToPath(new URL("../../../../node_modules/@prisma", import.meta.url)),
    join(root, "node_modules/@prisma"),
  );
  const require = createRequire(import.meta.url);
  // Generating needs no engine, but would try to download one.
  const env = { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" };
  execFileSync(process.execPath, [require.resolve("prisma/build/index.js"), "generate"], {
    cwd: root,
    env,
    stdio: "pipe",
  });

  const { Decimal } = require("@prisma/client/runtime/client");
  const row = { id: 1, price: new Decimal("9.50"), extra: { a: [1] }, shopId: 2, cost: 3 };
  const types = reader();
  class Service {
    static [SIGNATURES]() {
      const read = (name) => [
        name,
        types.method(site("service.ts"), { owner: class Service {}, name, static: false }),
      ];
      return Object.fromEntries(["find", "create"].map(read));
    }
    @tool find() {
      return [row];
    }
    @tool create() {
      return { ...row, shop: { id: 2, name: "North" } };
    }
  }
  const tools = toolset(new Service());
  const shown = { id: 1, price: "9.5", extra: { a: [1] }, shopId: 2 };

  const where = {
    OR: [{ price: { gte: "9.5" } }, { extra: { path: ["a"], equals: 1 } }],
    shop: { name: { contains: "N" } },
  };
  expect(await tools.call("find", { where })).toMatchObject({ ok: true, text: JSON.stringify([shown]) });
  expect((await tools.call("find", { where: { price: { gte: true } } })).text).toContain("where.price");
  const data = { price: 9.5, extra: { a: [1] }, shop: { connect: { id: 2 } } };
  expect((await tools.call("create", data)).json).toEqual({ ...shown, shop: { id: 2, name: "North" } });
  expect(JSON.stringify(tools.specs())).not.toContain("modelName");
});
