import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type Server } from "node:http";
import { Readable } from "node:stream";
import { json } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import type { ReadableStream } from "node:stream/web";
import { conversation, type Model, runs } from "proviso";
import { chatRoute } from "./route.ts";
import { cookieFor, signedIn, userById } from "./users.ts";

const file = (name: string, type = "text/html") =>
  new Response(readFileSync(new URL(`pages/${name}`, import.meta.url)), {
    headers: { "content-type": `${type}; charset=utf-8` },
  });

/** The calls that wait for a supervisor, in all conversations. */
async function waitingCalls() {
  const open = (await runs().list()).filter(({ kind, status }) => kind && status !== "idle");
  const loaded = open.map(async ({ id }) =>
    (await conversation({ id }).load()).pending.map((call) => ({ id, call })),
  );
  return (await Promise.all(loaded)).flat().filter(({ call }) => !call.inDoubt);
}

/** What a web framework would do: sessions, routing, and pages. */
export function supportServer(model: string | Model): Server {
  const chat = chatRoute(model);

  async function respond(request: IncomingMessage): Promise<Response> {
    const user = signedIn(request.headers.cookie);
    const route = `${request.method} ${request.url}`;
    // Another site's page cannot send this content type without asking first.
    const isJson = request.headers["content-type"] === "application/json";
    if (request.method === "POST" && !isJson) return new Response("Send JSON.", { status: 415 });
    const body = isJson ? Object(await json(request)) : {};

    if (route === "GET /events.js") return file("events.js", "text/javascript");
    if (route === "GET /") return file(user ? `${user.role}.html` : "sign-in.html");
    const named = route === "POST /sign-in" && userById(body.id);
    if (named) return new Response(null, { status: 204, headers: { "set-cookie": cookieFor(named) } });
    if (user?.role === "customer" && route === "GET /chat") return chat.load(user);
    if (user?.role === "customer" && route === "POST /chat") return chat.send(user, body);
    if (user?.role === "supervisor" && route === "GET /approvals") return Response.json(await waitingCalls());
    if (user?.role === "supervisor" && route === "POST /approvals") return chat.decide(user, body);
    return new Response(null, { status: user ? 403 : 401 });
  }

  return createServer(async (request, response) => {
    const { status, headers, body } = await respond(request).catch((error) => {
      console.error(error);
      return new Response("The request failed.", { status: 500 });
    });
    response.writeHead(status, Object.fromEntries(headers));
    // It rejects when the client goes away, which is no fault of the server's.
    await pipeline(body ? Readable.fromWeb(body as ReadableStream) : [], response).catch(() => {});
  });
}
