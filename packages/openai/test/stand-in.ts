import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { messageOf } from "@proviso/core";
import { onTestFinished } from "vitest";
import { demand, toWire } from "../../anthropic/test/wire.ts";
import { chatApi, type Flavour } from "./chat-api.ts";
import { ollamaApi } from "./ollama-api.ts";
import { responsesApi } from "./responses-api.ts";
import type { Api, Body, Raw, Said } from "./script.ts";

export type { Body, Raw, Said } from "./script.ts";

/** The answers, in order. A refused request does not use one up. */
export type Script = readonly (Said | Raw)[] | ((index: number) => Promise<Said | Raw>);

const OVERLOADED = { code: "server_error", message: "Overloaded" };

/** Serves one API on loopback until the test ends, refusing what the real one is reported to refuse. */
export async function standIn(kind: "responses" | Flavour, script: Script) {
  const apis =
    kind === "responses" ? [responsesApi] : [chatApi(kind), ...(kind === "ollama" ? [ollamaApi] : [])];
  const requests: Body[] = [];
  const headers: IncomingHttpHeaders[] = [];
  const refusals: string[] = [];
  let answered = 0;

  async function answer(api: Api, body: Body, response: ServerResponse): Promise<void> {
    requests.push(body);
    demand(!/\\ud[89ab]\w\w(?!\\ud[c-f])/.test(JSON.stringify(body)), "Invalid Unicode");
    api.check(body);
    const index = answered++;
    const reply = typeof script === "function" ? await script(index) : script[index];
    demand(reply, `The script has no reply for request ${index + 1}.`);
    if ("status" in reply) return send(api, response, reply);
    const { whole, events } = api.answer(reply, body, index);
    if (!reply.cut)
      return send(api, response, { status: 200, ...(body.stream ? { events } : { body: whole }) });

    const failure =
      kind === "responses" && body.stream ? { type: "error", ...OVERLOADED } : { error: OVERLOADED };
    const reports = reply.cut === "error";
    const text = body.stream
      ? toStream(api, [...events.slice(0, -2), ...(reports ? [failure] : [])])
      : reports
        ? JSON.stringify(failure)
        : toWire(whole).slice(0, -2);
    response.writeHead(200, { "content-type": body.stream ? "text/event-stream" : "application/json" });
    if (reply.cut === "drop") response.write(text, () => response.destroy());
    else response.end(text);
  }

  function send(api: Api | undefined, response: ServerResponse, raw: Raw): void {
    const type = "events" in raw ? "text/event-stream" : "application/json";
    response.writeHead(raw.status, { "content-type": type, ...(raw.headers ?? { "retry-after-ms": "1" }) });
    const end = kind === "responses" || api === ollamaApi ? "" : "data: [DONE]\n\n";
    response.end("events" in raw ? toStream(api, raw.events) + end : toWire(raw.body));
  }

  const server = createServer(async (request, response) => {
    headers.push(request.headers);
    const api = apis.find(({ path }) => path === request.url);
    try {
      demand(api, `Nothing is at ${request.url}`);
      await answer(api, (await json(request)) as Body, response);
    } catch (error) {
      refusals.push(messageOf(error));
      send(api, response, { status: 400, body: { error: { message: messageOf(error) } } });
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => server.close().closeAllConnections();
  onTestFinished(close);
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`;
  return { url, requests, headers, refusals, close };
}

function toStream(api: Api | undefined, events: object[]): string {
  if (api === ollamaApi) return events.map((event) => `${toWire(event)}\n`).join("");
  const name = (event: object) => ("type" in event ? `event: ${event.type}\n` : ": keep-alive\n");
  return events.map((event) => `${name(event)}data: ${JSON.stringify(event)}\n\n`).join("");
}
