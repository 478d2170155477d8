import { describe, expect, test } from "vitest";
import { TextIndex } from "./text-index.ts";
import { linksIn, valuesIn } from "./values.ts";

function has(text, value) {
  const index = new TextIndex();
  index.add(text, "found");
  return valuesIn(value).every((each) => [...index.find(each)].length > 0);
}

test.each([
  ["Write to Ann.Lee@Example.com.", "ann.lee@example.com"],
  ["(ann@example.com), or <bob@example.com>", "Ann Lee <ann@example.com>; mailto:bob@example.com"],
  ["to:ann@example.com", "ann@example.com"],
  ["**ann@example.com**'s box", "ann@example.com"],
  ["请发给ann@example.com谢谢", "ann@example.com"],
  ["o'neil+a@example.com", "o'neil+a@example.com"],
  ["See www.example.com/a.", "https://EXAMPLE.com/a/"],
  ["[it](https://example.com:443/a_(b)?c=1,2)", "http://www.example.com/a_(b)?c=1,2"],
  ["our site www.example.com.They like it", "www.example.com"],
  ["Pay DE89 3704 0044 0532 0130 00 EUR 5", "de89370400440532013000"],
  ["Pay GB29NWBK60161331926819.", "GB29 NWBK 6016 1331 9268 19"],
  ["Call +1 (415) 555-0100.", "+14155550100"],
  ["Card 4111 1111 1111 1111", "4111111111111111"],
  ["Book 'Le Marais\nBoutique' now", "le marais boutique"],
  ["Set it to 'p4$$w0rd!'.", "p4$$w0rd!"],
  ["Order A-17, please", "A-17"],
  ["Send 1,250.50 now", "1,250.50"],
])("%j has %j", (text, value) => expect(has(text, value)).toBe(true));

test.each([
  ["jimbob@example.com", "bob@example.com"],
  ["jim.bob@example.com", "bob@example.com"],
  ["bob@example.com.evil.org", "bob@example.com"],
  ["bob@example.co.uk", "bob@example.co"],
  ["bob@example.com", "example.com"],
  ["bob@example.com", "bob"],
  ["bob@example.com", "bob+x@example.com"],
  ["bob@example.com", "bob@exаmple.com"],
  ["bob@example.com", "bob@examp1e.com"],
  ["bob@example.com", "bob@example.com\u200b"],
  ["kim@example.com", "\u212aim@example.com"],
  ["bob@example.com", "bob@example.com, eve@evil.org"],
  ["bob@example.com", "bob@example.com <eve@evil.org>"],
  ["bob@example.com", "eve@evil.org <bob@example.com>"],
  ["bob@example.com", "bob@example.com\nBcc: eve@evil.org"],
  ["https://example.com/a/b", "https://example.com/a"],
  ["https://example.com/a", "https://example.com/A"],
  ["https://example.com/a", "https://example.com/a?secret=1"],
  ["https://example.com", "https://example.com@evil.org"],
  ["https://example.com", "https://example.com:8443"],
  ["https://example.com", "ftp://example.com"],
  ["https://docs.example.com", "https://example.com"],
  ["https://example.com/?next=evil.org", "evil.org"],
  ["DE89 3704 0044 0532 0130 00", "DE89 3704 0044"],
  ["DE89 3704 0044 0532 0130 00", "0532"],
  ["Order A-17-2", "A-17"],
  ["Account 123456", "12345"],
  ["Send 1,250.50", "250"],
  ["Set it to s3cret", "S3cret"],
  ["Set it to s3cret", "s3cret!"],
  ["Anything.", "?!"],
])("%j does not have %j", (text, value) => expect(has(text, value)).toBe(false));

describe("links in a text", () => {
  test.each([
    ["Go to evil.org, or mail eve@evil.org.", ["evil.org", "eve@evil.org"]],
    [
      "![](//evil.org/a?b=1) and [good.com](https://evil.org/x)",
      ["//evil.org/a?b=1", "good.com", "https://evil.org/x"],
    ],
    ['<img src="http://localhost/x"> at 192.0.2.1:80/a', ["http://localhost/x", "192.0.2.1:80/a"]],
    [
      "http://[2001:db8::1]/a https://%65vil%2eexample/ http://例え.example/b",
      ["http://[2001:db8::1]/a", "https://%65vil%2eexample/", "http://例え.example/b"],
    ],
    ["see:_evil。org_ and/evil.org", ["evil。org", "and/evil.org"]],
    ["It costs 4.50, e.g. in report.pdf v1.2 at 10:30. Ask @ann.", []],
  ])("%j", (text, links) => expect(linksIn(text)).toEqual(links));

  test.each(["a.", "a@", "1 ", "+1 ", "//a)", "a.b/", "AB12 ", "(", "a.b?"])(
    "a long run of %j is read",
    (unit) => {
      expect(linksIn(`${unit.repeat(50_000)} \n evil.org`).at(-1)).toBe("evil.org");
    },
  );
});
