// Drives the chat of examples/next in a real browser.
import assert from "node:assert/strict";
import { chromium, type Page } from "playwright-core";

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
const PATIENCE_MS = 300_000;

/** Opens the chat as a user. It fails if the page throws. */
async function visiting(origin: string, user: string, use: (page: Page) => Promise<void>): Promise<void> {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
    args: FLAGS,
  });
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    const errors: Error[] = [];
    page.on("pageerror", (error) => errors.push(error));
    await page.context().addCookies([{ name: "user", value: user, url: origin }]);
    await open(page, origin);
    await use(page);
    assert.deepEqual(errors, []);
  } finally {
    await browser.close();
  }
}

async function open(page: Page, origin: string): Promise<void> {
  await page.goto(origin);
  // React puts keys of its own on an element once that can be used.
  await page.waitForFunction("Object.keys(document.querySelector('form')).length > 0");
}

async function say(page: Page, text: string): Promise<void> {
  await page.getByLabel("Message").fill(text);
  await page.getByRole("button", { name: "Send" }).click();
}

/** Waits for the last message to hold some text. An error on the page ends the wait. */
async function expectReply(page: Page, text: string): Promise<void> {
  const reply = page.locator("section").last().getByText(text);
  const alert = page.locator("main").getByRole("alert");
  await reply.or(alert).waitFor();
  assert.deepEqual(await alert.allTextContents(), []);
}

/** Meets a contract, and then leaves a refund waiting for approval. */
export function askForRefund(origin: string): Promise<void> {
  return visiting(origin, "ann", async (page) => {
    await say(page, "Refund 3000 of A-1");
    await expectReply(page, "Look the order up first.");
    await say(page, "Look up A-1");
    await expectReply(page, "9000 cents left");
    await say(page, "Refund 3000 of A-1");
    await expectReply(page, 'Run refund with {"id":"A-1","cents":3000}?');
  });
}

/** Comes back to the stored conversation, approves the refund, denies another, and shows that it is no one else's. */
export function decideOnRefunds(origin: string): Promise<void> {
  return visiting(origin, "ann", async (page) => {
    assert.equal(await page.getByText("Look up A-1", { exact: true }).count(), 1);
    await page.getByRole("button", { name: "Approve" }).click();
    await expectReply(page, "6000 cents left");
    await say(page, "Refund 4000 of A-1");
    await page.getByRole("button", { name: "Deny" }).click();
    await expectReply(page, "was not approved");
    await say(page, "Look up A-1");
    await expectReply(page, "6000 cents left");

    await page.context().addCookies([{ name: "user", value: "bob", url: origin }]);
    await open(page, origin);
    assert.equal(await page.locator("section").count(), 0);
    await say(page, "Refund 100 of A-1");
    await expectReply(page, "Look the order up first.");
  });
}
