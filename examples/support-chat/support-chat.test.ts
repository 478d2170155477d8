import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium, type Page } from "playwright-core";
import { runs } from "proviso";
import { expect, onTestFinished, test } from "vitest";

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));
const executablePath = process.env.CHROMIUM ?? "/usr/bin/chromium";
const hasBrowser = existsSync(executablePath) || !!process.env.CI || !!process.env.CHROMIUM;
const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** The example as a process of its own, in an empty folder. */
function site() {
  const cwd = mkdtempSync(join(tmpdir(), "proviso-support-chat-"));
  let server: ChildProcess | undefined;
  let url = "";
  async function kill() {
    if (server?.exitCode === null && server.kill("SIGKILL")) await once(server, "exit");
  }
  onTestFinished(() => kill().then(() => rmSync(cwd, { recursive: true })));
  return {
    cwd,
    kill,
    async start() {
      const PORT = url ? new URL(url).port : "0";
      const env = {
        ...process.env,
        PORT,
        PROVISO_MODEL: "",
        DATABASE_URL: "",
        TSX_TSCONFIG_PATH: path("../tsconfig.json"),
      };
      const args = [
        "--import",
        new URL("../../node_modules/tsx/dist/loader.mjs", import.meta.url).href,
        path("main.ts"),
      ];
      const child = spawn(process.execPath, args, { cwd, env, stdio: ["ignore", "pipe", "inherit"] });
      server = child;
      url = String(await once(child.stdout, "data"))
        .replace("Open ", "")
        .trim();
      return url;
    },
    refunds: () => readFileSync(join(cwd, "refunds.log"), "utf8").trim().split("\n"),
  };
}

/** Sends a message, and gives the last line of the chat once the turn is over. */
async function say(page: Page, text: string) {
  await page.locator("button:enabled").waitFor();
  await page.getByLabel("Message").fill(text);
  await page.getByRole("button", { name: "Send" }).click();
  await page.waitForFunction('document.querySelector("input").value === ""');
  return page.locator("#log p").last().textContent();
}

test.skipIf(!hasBrowser)(
  "guards and an approval hold across turns, users and a restart",
  { timeout: 300_000 },
  async () => {
    const { cwd, start, kill, refunds } = site();
    const [url, browser] = await Promise.all([start(), chromium.launch({ executablePath, args: QUIET })]);
    onTestFinished(() => browser.close());
    const errors: Error[] = [];
    async function signIn(name: string) {
      const page = await browser.newPage();
      page.setDefaultTimeout(120_000);
      page.on("pageerror", (error) => errors.push(error));
      await page.goto(url);
      await page.getByRole("button", { name }).click();
      await page.getByRole("heading", { name: /Support|Approvals/ }).waitFor();
      return page;
    }

    const [a, b] = [await signIn("customer-a"), await signIn("customer-b")];
    expect(await say(a, "Refund $10 of A-1")).toContain("Verify the customer first.");
    await say(a, "My postcode is 2022");
    expect(await say(a, "Refund $10 of A-1")).toContain("Verify the customer first.");
    await say(a, "My postcode is 1011");
    expect(await say(a, "Refund $10 of A-1")).toBe("Agent: I have refunded $10.");
    // Each piece of a streamed reply is a node of its own.
    expect(await a.evaluate('document.querySelector("#log p:last-child").childNodes.length')).toBeGreaterThan(
      2,
    );

    expect(await say(b, "Refund $10 of B-1")).toContain("Verify the customer first.");
    await say(b, "<b>My postcode is 2022</b>");
    expect(await say(b, "Refund $10 of A-1")).toContain("no order A-1");
    expect(await b.evaluate('fetch("/approvals").then(({ status }) => status)')).toBe(403);

    await say(a, "Refund $80 of A-2");
    await a.getByText("Your refund waits for a supervisor.").waitFor();
    expect(await say(a, "Refund $20 of A-1")).toBe("Agent: I have refunded $20.");

    await kill();
    await start();
    const supervisor = await signIn("supervisor");
    expect(await supervisor.getByRole("listitem").textContent()).toContain(
      'refund {"order":"A-2","cents":8000}',
    );
    await supervisor.getByRole("button", { name: "Approve" }).dblclick();
    await supervisor.getByText("Nothing waits.").waitFor();
    await a.getByText("Agent: I have refunded $80.").waitFor();

    expect(await say(a, "Refund $5 of A-1")).toContain("3 calls");
    await b.reload();
    await b.getByText("You: <b>My postcode is 2022</b>").waitFor();
    expect(await b.getByRole("log").textContent()).not.toMatch(/1011|refunded/);
    expect(refunds()).toEqual(["customer-a A-1 1000", "customer-a A-1 2000", "customer-a A-2 8000"]);
    const { decisions } = await runs(join(cwd, ".proviso/journal.sqlite")).show("chat/customer-a");
    expect([decisions, errors]).toMatchObject([[{ decision: "approved", by: "supervisor" }], []]);
  },
);

test("the route is under 30 lines", () => {
  expect(readFileSync(path("route.ts"), "utf8").split("\n").length).toBeLessThan(30);
});
