// A chat server on a free loopback port. It tells its parent that port, and the start and end of each write.
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { Readable } from "node:stream";
import { json } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import type { ReadableStream } from "node:stream/web";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { conversation, run } from "proviso";
import { postgresJournal } from "proviso/postgres";
import { deskModel, deskTools } from "./desk.ts";

/** What a client asks. A supervisor has no `user`. */
export type Asked = { id: string; user?: string; text?: string; key?: string; approve?: string };
export type ServerNews = { port: number } | { writing: string; isOver: boolean };

const tell = (news: ServerNews) => process.send?.(news);
const pool = new pg.Pool({ connectionString: process.argv[2] });
const journal = postgresJournal(pool);
const model = deskModel(Number.POSITIVE_INFINITY, () => sleep(20));
const tools = deskTools(async (user, deed) => {
  tell({ writing: `${user} ${deed}`, isOver: false });
  // A kill may come on either side of the effect.
  await sleep(30);
  await pool.query("INSERT INTO ledger VALUES ($1)", [`${user} ${deed}`]);
  await sleep(30);
  tell({ writing: `${user} ${deed}`, isOver: true });
});

async function respond(request: IncomingMessage): Promise<Response> {
  const { id, user, text, key, approve } = (await json(request)) as Asked;
  const caller = user === undefined ? undefined : { id: user };
  const chat = conversation({ id, journal, model, tools, caller, bind: (who) => ({ user: Object(who).id }) });
  if (approve) return run(chat.approve(approve, { by: "supervisor" })).toResponse();
  return text ? run(chat.send(text, { key })).toResponse() : Response.json(await chat.load());
}

const server = createServer(async (request, response) => {
  const { status, headers, body } = await respond(request).catch(
    (error) => new Response(String(error), { status: 403 }),
  );
  response.writeHead(status, Object.fromEntries(headers));
  await pipeline(Readable.fromWeb(body as ReadableStream), response).catch(() => {});
}).listen(0, "127.0.0.1", () => tell({ port: (server.address() as AddressInfo).port }));
process.on("disconnect", () => process.exit());
