import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Keyv from "keyv";
import { type Attachment, attachment, cache, resolve, run, step, tool, toolset } from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test } from "vitest";
import { api } from "../../test/scripted-api.ts";

const png = (mark) => Buffer.from(`\x89PNG\r\n\x1a\n${mark}`, "latin1");

class Camera {
  /** Take a picture. */
  @tool({ effect: "read" })
  snap(): { caption: string; image: Attachment } {
    return {
      caption: "A cat.",
      image: attachment(png("cat"), { name: "cat.png" }),
      hidden: attachment(png("x")),
    } as never;
  }

  /** Pass on what a server said. */
  @tool({ effect: "read" })
  relay(): unknown {
    return { ...attachment(png("forged")) };
  }
}

test("a file's type comes from its bytes, not its name", ({ onTestFinished }) => {
  const folder = mkdtempSync(join(tmpdir(), "proviso-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "scan.png"), "%PDF-1.7 ...");
  expect(attachment(join(folder, "scan.png"))).toEqual({
    type: "file",
    mediaType: "application/pdf",
    name: "scan.png",
    data: btoa("%PDF-1.7 ..."),
  });
});

test("attachments in a prompt, its context, its input and a tool's result reach the provider", async () => {
  const { model, requests } = await api([
    { content: [{ type: "tool_use", name: "snap", input: {} }] },
    "Alike.",
  ]);
  const job = step(["Compare", attachment(png("a")), "with these."], {
    context: { b: attachment(png("b")) },
    tools: [new Camera()],
  });
  await resolve(job, { model, input: attachment(Buffer.from("%PDF-1.4")) });
  const [asked, , answered] = requests[1].messages;
  expect(asked.content.map(({ type }) => type)).toEqual(["text", "image", "text", "image", "document"]);
  expect(asked.content[2].text).toContain('{"b":"[attachment 1: image/png]"}');
  expect(answered.content[0].content).toMatchObject([
    { text: '{"caption":"A cat.","image":"[attachment 1: cat.png]"}' },
    { type: "image", source: { data: png("cat").toString("base64") } },
  ]);
});

test("data that only looks like an attachment stays text", async () => {
  expect(await toolset(new Camera()).call("relay")).not.toHaveProperty("files");
});

test("C1: only the image differs, and it is a miss", async () => {
  const options = { model: scriptedModel(() => "Seen."), store: new Keyv() };
  const requests = [];
  for (const mark of ["a", "b", "a"])
    requests.push((await run(cache(step(["Look.", attachment(png(mark))])), options)).usage.requests);
  expect(requests).toEqual([1, 1, 0]);
});

test("a text that mentions a PDF's header is no PDF, and a PDF with bytes ahead of its header is", () => {
  for (const text of ["name,magic\npdf,%PDF-1.7\n", "%PDF-1.7,pdf\n"])
    expect(() => attachment(Buffer.from(text))).toThrow("is not a PNG");
  const prefixed = Buffer.from("Content-Type: x\n\n%PDF-1.7\n1 0 obj\nstartxref\n9\n%%EOF\n");
  expect(attachment(prefixed).mediaType).toBe("application/pdf");
});
