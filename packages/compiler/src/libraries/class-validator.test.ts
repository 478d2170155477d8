import { Toolset } from "@proviso/core";
import { toolset } from "proviso";
import { expect, test } from "vitest";
import { Accounts, Address, SignUp } from "./fixtures/accounts.ts";

const valid = { email: "a@b.co", age: 18, name: "Ada" };
const inputOf = (name) => toolset(new Accounts(), { only: [name] }).specs()[0].inputSchema;

async function call(name, args) {
  const accounts = new Accounts();
  const { ok, text } = await toolset(accounts).call(name, args);
  return { ok, text, received: accounts.received };
}

test("the rules are in the spec", () => {
  const address = { properties: { zip: { pattern: "^\\d{5}$" } } };
  expect(inputOf("create")).toMatchObject({
    properties: {
      email: { type: "string", format: "email" },
      age: { type: "integer", minimum: 18 },
      name: { minLength: 2, maxLength: 20, description: "Must pass IsFreeName." },
      plan: { enum: ["free", "paid"], default: "free" },
      addresses: { maxItems: 2, items: address },
    },
    required: ["email", "age", "name"],
  });
  expect(JSON.stringify(inputOf("create"))).not.toContain("x-proviso");
});

test("the body does not run on what the validators refuse, and the model is told all of it", async () => {
  const sent = { email: "NOPE", age: -1.5, name: "root", addresses: [{ zip: "1" }], billing: { zip: "2" } };
  const { text, received } = await call("create", sent);
  expect(received).toBeUndefined();
  for (const fault of [
    "email must be an email",
    "must not be less than 18",
    "integer",
    "that name is taken",
    "billing.zip",
  ])
    expect(text).toContain(fault);
  expect(text.match(/addresses\[0\]\.zip/g)).toHaveLength(1);
});

test("transforms come before the rules, and the method gets instances with their defaults and dates", async () => {
  const addresses = [{ zip: "12345", since: "2030-01-01T00:00:00Z" }];
  const { received } = await call("create", { ...valid, email: " A@B.CO ", addresses });
  expect(received).toBeInstanceOf(SignUp);
  expect(received).toMatchObject({
    email: "a@b.co",
    plan: "free",
    addresses: [{ since: new Date("2030-01-01") }],
  });
  expect(received.addresses[0]).toBeInstanceOf(Address);
});

test("PartialType makes each field optional, and keeps its rules", async () => {
  expect(inputOf("edit").properties.dto.required).toBeUndefined();
  expect((await call("edit", { _id: "1", dto: { age: 30 } })).received).toMatchObject({ age: 30 });
  expect((await call("edit", { _id: "1", dto: { age: 3 } })).text).toContain(
    "dto.age: age must not be less than 18",
  );
});

test("a date arrives as one under either rule, and a field is sent under its exposed name", async () => {
  const at = "2030-01-01T00:00:00Z";
  const { received } = await call("visit", { from: at, until: at, guest_count: 2 });
  expect({ ...received }).toEqual({ from: new Date(at), until: new Date(at), guests: 2 });
});

test("a class that is not exported is checked too", async () => {
  expect((await call("count", { dtos: [{ count: 1 }, { count: 0 }] })).text).toContain("dtos[1].count");
});

test("where the type is no class, the schema enforces what it can and the rest is reported", async () => {
  expect((await call("patch", { age: 3, name: "Ada" })).text).toContain("age: must be >= 18");
  expect(Toolset.tools(toolset(new Accounts())).get("patch").notes.warnings).toMatchObject([
    {
      text: expect.stringMatching(/SignUp.name has IsFreeName, which is neither shown nor enforced/),
      unsafe: true,
    },
  ]);
});
