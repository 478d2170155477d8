import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";

/** Starts a Node program that prints its URL, and ends it with the test. */
export async function started(...args: string[]): Promise<{ url: string }> {
  const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "ignore"] });
  onTestFinished(() => void child.kill());
  return new Promise((resolve, reject) => {
    createInterface({ input: child.stdout }).on("line", (url) => url.startsWith("http:") && resolve({ url }));
    child.once("exit", () => reject(new Error("The server did not start.")));
  });
}
