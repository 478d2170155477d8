import { Ajv2020 } from "ajv/dist/2020.js";
import { describe, expect, it } from "vitest";
import { project, schema } from "../fixtures/project.ts";

const DECLARATIONS = `
  enum Size { Small = "s", Large = "l" }
  enum Level { Low, High }
  declare const brand: unique symbol;
  /** @integer @minimum 0 */
  type Cents = number;
  interface User { id: string; name: string; age?: number }
  interface Page<T> { items: T[]; next: Page<T> | null }
  type Json = string | number | null | Json[] | { [key: string]: Json };
  interface Author { books: Book[] }
  interface Book { author?: Author }
  interface Grows<T> { next: Grows<T[]> }
  interface Orphan extends Missing { id: string }
  type Partly = Omit<Missing, "id">;
  type Texts<T> = { [K in keyof T]: string };
  interface Form extends Texts<{ price: Cents }> {}
  class Keyed { #key = 1; constructor(public id: string) {} }
  class Sized { size = 1; grow() {} }
  class Named { name = ""; rename() {} }
  type Deep<T> = { [K in keyof T]?: T[K] extends object ? Deep<T[K]> : T[K] };
  class Secret { constructor(public id: string, private key: string) {} }
`;
const of = (type: string) => schema(type, DECLARATIONS);

// biome-ignore-start lint/suspicious/noTemplateCurlyInString: these are TypeScript types, as text
const CASES: [type: string, accepted: unknown[], refused: unknown[]][] = [
  ["[number, number]", [[1, 2]], [[1], [1, 2, 3], [1, "2"]]],
  ["readonly [a: string, b?: number, ...rest: boolean[]]", [["a"], ["a", 1, true]], [[], ["a", 1, 1]]],
  ["[]", [[]], [[1]]],
  ["Record<string, number>", [{}, { a: 1 }], [{ a: "x" }, []]],
  ["Record<number, string>", [{ 1: "a" }], [{ a: "a" }, { 1: 1 }]],
  ["Partial<Record<Size, number>>", [{}, { s: 1 }], [{ m: 1 }]],
  ["Record<`x-${string}`, 1>", [{ "x-a": 1 }], [{ a: 1 }]],
  ["Record<string, never>", [{}], [{ a: 1 }]],
  ["string & { __brand: 'Id' }", ["a"], [{ __brand: "Id" }]],
  ["number & { [brand]: true }", [1], ["1"]],
  ["string[] & { __brand: 'Ids' }", [["a"]], [{}]],
  ["'a' | (string & {})", ["a", "b"], [1]],
  ["`v${number}.${string}`", ["v1.x", "v-1.5."], ["v.x", "v1x"]],
  ["Uppercase<string>", ["A1"], ["a"]],
  ["Size | Level | null", ["s", 1, null], ["Small", 2]],
  ["boolean | 'auto'", [true, false, "auto"], ["on"]],
  ["true | 0 | ''", [true, 0, ""], [false, 1]],
  ["bigint", ["-12"], [12, "1.5"]],
  ["ReadonlySet<Cents>", [[1, 2]], [[1, 1], [1.5]]],
  ["ReadonlyMap<Size, number>", [{ s: 1 }], [{ m: 1 }, { s: "1" }]],
  ["Map<number, string>", [[[1, "a"]]], [{ 1: "a" }, [[1]]]],
  ["ReadonlyArray<Cents | null>", [[0, null]], [[-1]]],
  ["{ price?: Cents | undefined }", [{}, { price: 1 }], [{ price: 0.5 }]],
  ["Readonly<Pick<User, 'id'>> & { n: 1 }", [{ id: "a", n: 1 }], [{ id: "a" }, { id: "a", n: 1, name: "" }]],
  ["{ a: string | number } & { a: string }", [{ a: "" }], [{ a: 1 }]],
  ["{ a: 1; b?: never } | { b: 1 }", [{ a: 1 }, { b: 1 }], [{ a: 1, b: 1 }]],
  [
    "Page<1>",
    [{ items: [], next: { items: [1], next: null } }],
    [{ items: [], next: { items: [2], next: null } }],
  ],
  [
    "[Page<1>, Page<2>]",
    [[1, 2].map((n) => ({ items: [n], next: null }))],
    [[1, 1].map((n) => ({ items: [n], next: null }))],
  ],
  ["Json", [{ a: [1, { b: null }] }], [{ a: [true] }]],
  ["Author[]", [[{ books: [{ author: { books: [] } }] }]], [[{ books: [{ author: {} }] }]]],
  ["Cents & { __brand: 'Price' }", [1], [1.5]],
  ["{ n: number } & { /** @minimum 1 */ n: number }", [{ n: 1 }], [{ n: 0 }]],
  ["{ rows: { a: 1 }[] } & { rows: { b: 2 }[] }", [{ rows: [{ a: 1, b: 2 }] }], [{ rows: [{ a: 1 }] }]],
  ["string[] & { 0: string }", [["a"]], [[]]],
  ["Record<Size, Cents>", [{ s: 1, l: 1 }], [{ s: 1, l: 0.5 }]],
  ["Partial<Record<Size, Cents>>", [{ s: 1 }], [{ s: 0.5 }]],
  ["Readonly<Record<string, Cents>>", [{ a: 1 }], [{ a: 0.5 }]],
  ["{ [K in Size]?: Cents }", [{ s: 1 }], [{ s: 0.5 }]],
  ["[Cents?, ...Cents[]]", [[1, 1]], [[0.5], [1, 0.5]]],
  ["[a: 1, ...b: Cents[]]", [[1, 1]], [[1, 0.5]]],
  ["[...[number, number], Cents]", [[0.5, 0.5, 1]], [[1, 1]]],
  ["Form", [{ price: "1" }], [{ price: 1 }]],
  ["Partial<Sized>", [{}, { size: 1 }], [{ grow: 1 }]],
  ["Deep<{ sized: Sized }>", [{ sized: { size: 1 } }], [{ sized: { grow: {} } }]],
  ["string | RegExp | { toJSON(): unknown } | { a: 1 }", ["a", { a: 1 }], [{}]],
  [
    "{ /** @format int64 */ a: number; /** @format double */ b: number }",
    [{ a: 1, b: 0.5 }],
    [{ a: 0.5, b: 1 }],
  ],
  ["{ a: 1 } | { run(): void }", [{ a: 1 }], [{}]],
  [
    "{ a: 1; bytes?: Uint8Array | null; done?: () => void; keyed?: Keyed }",
    [{ a: 1 }],
    [{ a: 1, bytes: null }],
  ],
  ["{ any: unknown; bag: object }", [{ any: 1, bag: { a: 1 } }], [{ any: 1, bag: 1 }]],
];
// biome-ignore-end lint/suspicious/noTemplateCurlyInString: end of the types

it.each(CASES)("%s gives a valid schema that tells its values from others", (type, accepted, refused) => {
  const ajv = new Ajv2020({ strictTypes: false, strictTuples: false, keywords: ["x-proviso"] });
  const validate = ajv.compile(of(type));
  expect(accepted.filter((value) => !validate(value))).toEqual([]);
  expect(refused.filter((value) => validate(value))).toEqual([]);
});

it("marks what has to be revived", () => {
  const { prefixItems } = of("[Date, URL, bigint, Set<1>, Map<string, 1>]");
  expect(prefixItems).toMatchObject(
    ["Date", "URL", "bigint", "Set", "Map"].map((name) => ({ "x-proviso": name })),
  );
});

it("knows a Date or URL that a mapped type has been through, and Node's URL", () => {
  expect(of("Deep<[Date, URL]>").prefixItems).toMatchObject([
    { "x-proviso": "Date" },
    { "x-proviso": "URL" },
  ]);
  const { reader, site } = project({
    "type.ts": 'schemaOf<import("./@types/node/url").URL>();',
    "@types/node/url.d.ts": "export class URL { href: string; toJSON(): string }",
  });
  expect(reader().type(site("type.ts")).schema).toMatchObject({ "x-proviso": "URL" });
});

it("does not take a program's own Date for the built-in one", () => {
  expect(schema("Date", "interface Date { day: number }").properties).toEqual({ day: { type: "number" } });
});

it("keeps the order of declaration", () => {
  expect(Object.keys(of("Pick<User, 'age' | 'name' | 'id'>").properties ?? {})).toEqual([
    "id",
    "name",
    "age",
  ]);
  expect(of("'zebra' | 'string' | 'ant'")).toEqual({ type: "string", enum: ["zebra", "string", "ant"] });
});

it.each([
  ["() => void", /has no JSON form/],
  ["{ a: { run(): void; id: 1 } }", /"a\.run": the type \(\) => void has no JSON form/],
  ["symbol", /symbol has no JSON form/],
  ["RegExp", /RegExp has no JSON form/],
  ["Uint8Array", /Uint8Array.* has no JSON form/],
  ["Promise<string>", /Promise<string> has no JSON form/],
  ["WeakMap<object, 1>", /has no JSON form/],
  ["undefined", /undefined has no JSON form/],
  ["[...string[], number]", /after its rest element/],
  ["Grows<1>", /expands without end/],
  ["Secret", /non-public field "key"/],
  ["Keyed", /gets "#key" from its constructor, which needs arguments/],
  ["Sized & Named", /"rename": the type \(\) => void has no JSON form/],
  ["Required<Deep<{ a: Map<string, 1> }>>", /"a": .* has no JSON form/],
  ["RegExp | { run(): void }", /has no JSON form/],
  ["{ a?: Missing }", /Missing cannot be resolved/],
  ["Missing[] | string", /Missing cannot be resolved/],
  ["Orphan", /Missing cannot be resolved/],
  ["{ a: Partly }", /"a": the type Missing cannot be resolved/],
])("%s is an error", (type, message) => {
  expect(() => of(type)).toThrow(message);
});

describe("doc tags", () => {
  const field = (comment: string, type: string) => schema(`{ /** ${comment} */ a: ${type} }`).properties?.a;

  it("reads them within a one-line type", () => {
    expect(field("Mail a@b.c or @ops. @format email @maxLength 9 @default x", "string")).toEqual({
      type: "string",
      description: "Mail a@b.c or @ops.",
      format: "email",
      maxLength: 9,
      default: "x",
    });
  });

  it("puts each where it has effect", () => {
    expect(field("@minItems 1 @integer", "number[]")).toEqual({
      type: "array",
      minItems: 1,
      items: { type: "integer" },
    });
    expect(field("@integer", "number | null")).toEqual({ type: ["integer", "null"] });
  });

  it("follows a field through a mapped type only while it keeps its type", () => {
    const item = "interface Item { /** @minimum 1 */ count: number }";
    expect(schema("Partial<Item>", item).properties?.count).toEqual({ type: "number", minimum: 1 });
    expect(schema("{ [K in keyof Item]: boolean }", item).properties?.count).toEqual({ type: "boolean" });
  });

  const generics = `
    /** @integer */ type Whole = number;
    interface Box<T> { value: T }
    interface Crate<U> extends Box<U> {}
    interface Maybe<T> { value: T | string[] }
    type Wrap<T> = { value: T };
    interface Chain<T> { value: T; next: Chain<T> | null }`;

  it.each([
    "Box<Whole>",
    "Crate<Whole>",
    "Wrap<Whole>",
    "Maybe<Whole>",
    "Partial<Box<Whole>>",
    "Chain<Whole>",
  ])("keeps an alias's tags in %s", (type) => {
    const accepts = new Ajv2020().compile({ ...schema(type, generics), required: [] });
    expect([accepts({ value: 1 }), accepts({ value: 1.5 })]).toEqual([true, false]);
  });

  it("keeps them apart where the checker sees one type", () => {
    const accepts = new Ajv2020().compile(schema("[Chain<Whole>, Chain<number>]", generics));
    const chain = (value: number) => ({ value: 0, next: { value, next: null } });
    expect([accepts([chain(1), chain(1.5)]), accepts([chain(1.5), chain(1)])]).toEqual([true, false]);
  });

  it("passes over a null default where null is no value", () => {
    expect(field("@default null", "string")).toEqual({ type: "string" });
    expect(field("@default null", "string | null")).toEqual({ type: ["string", "null"], default: null });
  });

  it("never runs one", () => {
    expect(field('@default require("./absent.js")', "number")).toEqual({ type: "number" });
  });

  it("refuses one that would have no effect", () => {
    expect(() => field("@minimum few", "number")).toThrow('@minimum takes a number, not "few"');
    expect(() => field("@minimum 1", "string")).toThrow("@minimum applies only to numbers");
    expect(() => field("@pattern /^a$/", "string")).toThrow("without slashes");
    expect(() => field("@format email", "number")).toThrow("@format applies only to strings");
    expect(() => field("@pattern (", "string")).toThrow("@pattern takes a regular expression");
  });
});
