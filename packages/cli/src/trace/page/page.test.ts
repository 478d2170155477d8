import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { conversation, each, run, settled } from "proviso";
import { scriptedModel } from "proviso/testing";
import { afterAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { approvalRun } from "../fixtures/approval-run.ts";
import { eventsOf, folderWith, jsonl, pageContent, REFUND } from "../fixtures/traces.ts";
import { readTraceFile } from "../read.ts";
import { ToolTally } from "../tool-tally.ts";
import { pageOf } from "./page.ts";

const executablePath = process.env.CHROMIUM ?? "/usr/bin/chromium";
const isSkipped = !existsSync(executablePath) && !process.env.CI && !process.env.CHROMIUM;
const why = `The viewer's browser tests were skipped: there is no ${executablePath}. Set CHROMIUM to a browser.`;
if (isSkipped) process.stderr.write(`${why}\n`);

const browser = isSkipped ? undefined : await chromium.launch({ executablePath });
beforeEach(({ skip }) => skip(isSkipped, why));
afterAll(() => browser?.close());

/** Opens a trace's page. The test fails if the page logs an error, opens a dialog or asks for another file. */
async function open(content, { title = "a.jsonl", ...options } = {}) {
  const folder = folderWith({ "a.jsonl": content });
  const file = await readTraceFile(join(folder, "a.jsonl"));
  const tally = new ToolTally();
  for (const { root } of file.runs) tally.add(root);
  writeFileSync(join(folder, "a.html"), pageOf({ title, tools: tally.report(), ...pageContent(file) }));
  const url = pathToFileURL(join(folder, "a.html")).href;

  const page = await browser.newPage({ offline: true, ...options });
  const surprises = [];
  for (const kind of ["pageerror", "console", "dialog"])
    page.on(kind, (what) => surprises.push(`${kind}: ${what}`));
  page.on("request", (request) => request.url() === url || surprises.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(surprises).toEqual([]);
  });
  await page.goto(url);
  const texts = (selector) =>
    page.$$eval(selector, (all) =>
      all.filter((one) => !one.closest("[hidden]")).map((one) => one.textContent),
    );
  const selected = async () => (await texts('[aria-selected="true"] .label')).join();
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
    return selected();
  };
  return { page, texts, selected, press };
}

const refund = jsonl(eventsOf(REFUND));

test("it opens on what went wrong, with totals, the transcript, and the violation beside its correction", async () => {
  const { texts, selected } = await open(refund);
  expect(await texts("#totals dd")).toEqual(["done", "450ms", "4", "3", "1", "4,000 / 200", "$0.0160"]);
  expect(await selected()).toBe('tool refund {"id":"A-1","cents":4800}');
  expect(await texts(".entry.current pre")).toEqual([
    '{"id":"A-1","cents":4800}',
    "Only 3600 cents are left.",
  ]);
  expect((await texts(".entry b")).join()).toBe(
    "system,user,model calls findOrder,tool result,model calls refund,tool error,model calls refund,tool result,model",
  );
  expect(await texts(".violation pre")).toEqual([
    '{"id":"A-1","cents":4800}',
    "Only 3600 cents are left.",
    '{"id":"A-1","cents":3600}',
  ]);
});

test("a compaction shows its summary, which the transcript does not give to the user", async () => {
  const chat = conversation({ model: scriptedModel(["Noted.", "They wrote <b>at length</b>.", "Hello."]) });
  await chat.send("Long. ".repeat(1000));
  const { trace } = await run(chat.send("Hi."), { limits: { maxContextTokens: 1000 } });
  const { page, texts } = await open(trace.toJSONL());
  await page.locator(".row", { hasText: "summarised 2 messages" }).click();
  expect(await texts(".facts pre")).toContain("They wrote <b>at length</b>.");
  expect((await texts(".entry b")).slice(-4)).toEqual(["summary", "model", "user", "model"]);
});

test("a bar lies where its span did in the run", async () => {
  const { page } = await open(refund);
  const [run, request] = await Promise.all([0, 4].map((id) => page.locator(`#row-${id} u`).boundingBox()));
  expect((request.x - run.x) / run.width).toBeCloseTo(110 / 450);
  expect(request.width / run.width).toBeCloseTo(100 / 450);
});

test("it works by keyboard alone", async () => {
  const { page, texts, press } = await open(refund);
  expect(await press("Home", "ArrowRight")).toMatch(/^step settle/);
  await press("ArrowLeft");
  expect(await texts(".row")).toHaveLength(2);
  expect(await press("End", "ArrowLeft")).toMatch(/^run r1/);
  expect(await press("n", "n")).toMatch(/^violation require/);
  expect(await press("p", "ArrowUp", "ArrowUp")).toMatch(/^tool findOrder/);
  expect(await texts(".facts pre")).toEqual(['{"id":"A-1"}', "a café teapot"]);

  await press("/");
  await page.keyboard.type("TEAPOT findorder");
  expect(await texts(".row b")).toEqual(["r1", "settle", "findOrder"]);
  // The summary, and then the three cells of the violation. The last leads to a row that the filter hides.
  expect(await press("Enter", "Tab", "Tab", "Tab", "Tab", "Enter")).toContain('"cents":3600');
  expect(await texts(".row")).toHaveLength(10);
});

test("the mouse selects, folds and keeps problems only, and a filter may match nothing", async () => {
  const { page, texts, selected, press } = await open(refund);
  await page.click("#row-1 i");
  expect([await selected(), (await texts(".row")).length]).toEqual(["step settle ", 2]);
  await page.check("#problems");
  expect(await texts(".row b")).toEqual(["r1", "settle", "refund", "require"]);
  await page.fill("#filter", "(no such .* thing");
  await press("Enter", "ArrowDown", "End", "n");
  expect(await texts(".row, #count")).toEqual(["0 of 10 rows"]);
});

test("traced text stays text, wherever it is", async () => {
  const text = `</script></title></pre><!--"'><img src=x onerror=alert(1)><script>alert(2)</script>&amp; $& \u001b`;
  const turns = [[{ name: text, args: text, broke: text }], [{ name: text, args: { [text]: text }, text }]];
  const events = eventsOf(turns, { id: text, label: text, text });
  events.splice(
    2,
    0,
    ...["start", "end"].map((edge) => ({ ...events[1], type: `${text}_${edge}`, span: 99, parent: 1 })),
  );
  const { page, texts } = await open(jsonl(events), { title: text });
  const shown = text.replace("\u001b", "\\u001b");
  expect(await page.locator("img, script, [onerror]").count()).toBe(1);
  expect(await page.title()).toBe(`${shown} · Proviso trace`);
  expect(await texts(".facts pre, .entry.current pre")).toEqual([shown, shown, shown, shown]);
  expect(await texts("td:first-child")).toEqual([shown]);
});

test("each step of a real conversation has its transcript, and counts what came before", async () => {
  const chat = conversation();
  const talk = async () => [await chat.send("One?"), await chat.send("Two?")];
  const { trace } = await run(talk, { model: scriptedModel(["First.", "Second."]) });
  const { texts, press } = await open(trace.toJSONL());
  expect(await texts(".entry pre")).toEqual(["One?", "First."]);
  await press("End");
  expect(await texts(".entry pre")).toEqual([
    "Messages shown in earlier steps: 1",
    "First.",
    "Two?",
    "Second.",
  ]);
});

test("a trace that was cut off says so", async () => {
  const { texts, press } = await open(refund.slice(0, refund.indexOf("teapot")));
  expect(await texts(".warnings li")).toEqual([expect.stringContaining("is cut off")]);
  expect(await texts(".time")).toEqual(["unfinished", "unfinished", "100ms", "unfinished"]);
  expect(await press("Home", "n", "n")).toMatch(/^tool findOrder/);
});

test("many runs start folded, under the table of their tools", async () => {
  const { page, texts, press } = await open(refund.repeat(4));
  expect(await texts(".row")).toHaveLength(4);
  expect(await page.locator("tbody tr").first().innerText()).toMatch(
    /^refund\s+8\s+4 \(50%\).*4× require: Only 3600/s,
  );
  expect(await press("End", "n")).toContain('"cents":4800');
});

test("among many runs it opens on the first that failed, and a narrow window can show the table", async () => {
  const failed = eventsOf(REFUND, { id: "r2" });
  failed.at(-1).stopReason = "stuck";
  const { page, selected } = await open(refund.repeat(4) + jsonl(failed), {
    viewport: { width: 400, height: 800 },
  });
  expect(await selected()).toBe("run r2 stuck");
  expect((await page.locator("tbody tr").first().boundingBox()).height).toBeLessThan(100);
});

test("a resumed run is one run in parts, and its transcript says what came before", async () => {
  const { file, start, approve } = approvalRun();
  await start();
  await approve();
  await start();
  const { texts, press } = await open(readFileSync(file));
  expect((await texts("#totals dd")).toSpliced(1, 1).slice(0, 3)).toEqual(["done", "2", "1"]);
  expect(await texts('[aria-level="1"] .label')).toEqual([
    "run r1 part 1 of 2 · needs_approval",
    expect.stringMatching(/^run r1 part 2 of 2.* · done$/),
  ]);
  await press("End");
  expect(await texts(".entry pre")).toEqual([expect.stringMatching(/journal.*: 1$/), "Refunded.", "Done."]);
});

test.each(["light", "dark"])("in %s, all text has a contrast of 4.5 or more", async (colorScheme) => {
  const { page } = await open(refund, { colorScheme });
  const { ground, worst } = await page.evaluate(() => {
    const canvas = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
    const luminance = (colour) => {
      canvas.fillStyle = colour;
      canvas.fillRect(0, 0, 1, 1);
      const [r, g, b] = [...canvas.getImageData(0, 0, 1, 1).data].map(
        (v) => ((v / 255 + 0.055) / 1.055) ** 2.4,
      );
      return 0.2126 * r + 0.7152 * g + 0.0722 * b;
    };
    const behind = (element) => {
      const colour = getComputedStyle(element).backgroundColor;
      return colour === "rgba(0, 0, 0, 0)" ? behind(element.parentElement) : luminance(colour);
    };
    const ratios = [...document.body.querySelectorAll("*")].map((element) => {
      const pair = [luminance(getComputedStyle(element).color), behind(element)];
      return element.textContent ? (Math.max(...pair) + 0.05) / (Math.min(...pair) + 0.05) : 21;
    });
    return { ground: behind(document.body), worst: Math.min(...ratios) };
  });
  expect(ground > 0.5).toBe(colorScheme === "light");
  expect(worst).toBeGreaterThanOrEqual(4.5);
});

test("with 10,000 events, the last row can be reached and one call found", async () => {
  const turns = Array.from({ length: 2500 }, (_, at) => [{ name: "find", args: { id: `order-${at}.` } }]);
  const events = eventsOf(turns);
  expect(events.length).toBeGreaterThan(10_000);
  const { page, texts, press } = await open(jsonl(events));
  expect(await press("End", "ArrowUp")).toContain("order-2499.");
  await page.fill("#filter", "order-1234.");
  expect(await texts(".row b")).toEqual(["r1", "settle", "acme:m1", "find"]);
  const top = () => page.$eval(".entry.current", (entry) => entry.getBoundingClientRect().top / innerHeight);
  await expect.poll(top).toSatisfy((share) => share > 0 && share < 1);
});

test("the items of a long batch have their numbers and inputs as text, and only one that failed is open", async () => {
  const input = Array.from({ length: 21 }, (_, at) => `<img src=x> ticket-${at}`);
  const answer = (ticket: string) => (ticket.endsWith("-1") ? Promise.reject(new Error("Lost.")) : "Done.");
  const { trace } = await run(each(settled(answer)), { input });
  const { texts } = await open(trace.toJSONL());
  expect((await texts(".row .label")).slice(2, 7)).toEqual([
    "#1 settled  <img src=x> ticket-0",
    "#2 settled  <img src=x> ticket-1",
    "function answer error: Lost.",
    "item failed  Lost.",
    "#3 settled  <img src=x> ticket-2",
  ]);
});
