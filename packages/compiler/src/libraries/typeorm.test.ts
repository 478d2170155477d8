import { toolset } from "proviso";
import { DataSource } from "typeorm";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Author, Authors, Book } from "./fixtures/authors.ts";

const queries = [];
const logger = { logQuery: (query) => queries.push(query), logSchemaBuild() {}, log() {} };
const database = new DataSource({ type: "sqljs", entities: [Author, Book], synchronize: true, logger });
const seen = async (name, args) => {
  const { ok, json, text } = await toolset(new Authors(database)).call(name, args);
  return ok ? json : text;
};
const ada = { id: 1, name: "Ada", card: "4242" };

beforeAll(async () => {
  await database.initialize();
  const author = await database.getRepository(Author).save({ name: "Ada", password: "hash" });
  await database.query(`INSERT INTO book (title, authorId, editorId) VALUES ('Notes', ?, ?)`, [
    author.id,
    author.id,
  ]);
});
afterAll(() => database.destroy());

test("a row has the declared fields that are there, without what the serialiser hides", async () => {
  expect(await seen("find", { id: 1 })).toEqual(ada);
  expect(await seen("find", { id: 1, relations: ["books"] })).toEqual({
    ...ada,
    books: [{ id: 1, title: "Notes" }],
  });
  expect(await seen("create", { name: "Bo" })).toMatchObject({ id: 2, name: "Bo" });
  expect(JSON.stringify(toolset(new Authors(database), { only: ["find"] }).specs())).not.toContain(
    "password",
  );
});

test("a lazy relation is shown if it was loaded, and is never fetched", async () => {
  queries.length = 0;
  expect(await seen("book", { relations: [] })).toEqual([{ id: 1, title: "Notes" }]);
  expect(queries).toHaveLength(1);
  expect(await seen("book", { relations: ["editor"] })).toEqual([{ id: 1, title: "Notes", editor: ada }]);
});

test("show gives a getter, a grouped field and a part of a relation, and nothing else", async () => {
  expect(await seen("card", { id: 1 })).toEqual({
    initial: "A",
    email: "a@b.co",
    books: [{ title: "Notes" }],
  });
});

test("an excluded field is hidden though the return type does not say what it is", async () => {
  expect(await seen("untyped", { id: 1 })).toEqual({ found: [{ ...ada, bio: null }] });
});

test("a plain result that lacks a required field is withheld", async () => {
  expect(await seen("plain", { id: 1 })).toMatch(/withheld.*\n- missing: missing/);
});
