import type { Tool } from "@modelcontextprotocol/client";
import { inertLine, misconfigured, ToolError } from "@proviso/core";
import { NO_TIMEOUT } from "../sdk.ts";
import { reasonOf, statusOf, within } from "./failures.ts";
import { handshake } from "./handshake.ts";
import type { HttpServer, StdioServer } from "./options.ts";
import { rawResult } from "./raw-result.ts";
import { type ClientSdk, loadClientSdk, type Speaker } from "./sdk.ts";
import {
  type Channel,
  httpTransport,
  LOST,
  MAX_MESSAGE_MB,
  stdioTransport,
  turnedAway,
} from "./transports.ts";

const MAX_PAGES = 1000;
const LOG_CHARS = 1000;
const PING_TIMEOUT_MS = 10_000;
const GOODBYE_TIMEOUT_MS = 2000;

/** The connection to one server. Over HTTP it is made again when it has been lost. A process is not restarted. */
export class Link {
  /** Names the server, without the arguments or the query that may hold its secrets. */
  readonly label: string;
  readonly #server: StdioServer | HttpServer;
  readonly #timeout: number;
  readonly #sdk: ClientSdk;
  readonly #id = crypto.randomUUID();
  #speaker: Speaker;
  #isClosed = false;
  /** The end of what the server wrote to stderr. */
  #log = "";
  /** Why the connection ended or could not be made again, if that is known. */
  #whyLost: string | undefined;
  readonly #calls = new Set<Promise<unknown>>();
  #probing: Promise<unknown> | undefined;
  #reconnecting: Promise<unknown> | undefined;

  /** `timeout` is for connecting. */
  static async to(server: StdioServer | HttpServer, timeout: number): Promise<Link> {
    const sdk = await loadClientSdk();
    if ("url" in server && server.authProvider && !sdk.isCurrent && !("tokens" in server.authProvider))
      throw misconfigured(
        "connectMcp: this authProvider needs a newer SDK. Run: npm install @modelcontextprotocol/client",
      );
    return new Link(server, timeout, sdk);
  }

  private constructor(server: StdioServer | HttpServer, timeout: number, sdk: ClientSdk) {
    this.label = `MCP server "${"url" in server ? new URL(server.url).origin : server.command}"`;
    this.#server = server;
    this.#timeout = Math.min(timeout, NO_TIMEOUT);
    this.#sdk = sdk;
    this.#speaker = sdk.speaker();
  }

  get #client() {
    return this.#speaker.client;
  }

  /** Connects, and gives the entries of every page of the list of tools. */
  async open(): Promise<unknown[]> {
    try {
      await this.#connect();
      return await this.#list();
    } catch (error) {
      throw misconfigured(`Cannot use the ${this.label}: ${reasonOf(error)}.${this.#lastWords()}`, error);
    }
  }

  /** Calls a tool. An abort cancels it on the server. A server that has gone ends the run. */
  async call(
    tool: Tool,
    args: Record<string, unknown>,
    signal?: AbortSignal,
    isResent = false,
  ): Promise<Record<string, unknown>> {
    const { name } = tool;
    if (!(await this.#isReady())) throw this.#gone(`${name} did not run.`);
    const { client } = this.#speaker;
    const answer = this.#speaker
      .call(tool, args, { signal, timeout: NO_TIMEOUT })
      .finally(() => this.#calls.delete(answer));
    this.#calls.add(answer);
    try {
      return rawResult(await answer);
    } catch (cause) {
      signal?.throwIfAborted();
      const message = `${name} failed: ${reasonOf(cause)}`;
      // The 1.x SDK reports a closed connection with a code that servers use too.
      if (this.#isAnswer(cause) && client.transport) throw new ToolError(message, { cause });
      await this.#probe();
      const status = statusOf(cause);
      // The protocol asks for 404 when a session is not known. Many servers answer 400, to the probe too.
      const isForgotten = status === 404 || (status === 400 && !client.transport);
      if (isForgotten && !isResent) return this.call(tool, args, signal, true);
      const hint = turnedAway.has(Object(cause))
        ? `${name} did not run.`
        : `The outcome of ${name} is unknown.`;
      throw (await this.#isReady()) ? new ToolError(message, { cause, hint }) : this.#gone(hint);
    }
  }

  /** Ends the session, or the server's process. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#reconnecting;
    // Closing the client aborts a goodbye that is not answered.
    const timer = setTimeout(() => this.#client.close(), GOODBYE_TIMEOUT_MS);
    await (this.#client.transport as Channel | undefined)?.terminateSession?.().catch(() => {});
    clearTimeout(timer);
    await this.#client.close();
  }

  async #connect(): Promise<void> {
    const server = this.#server;
    const log = (text: string) => {
      this.#log = (this.#log + text).slice(-LOG_CHARS);
    };
    const [sdk, timeout] = [this.#sdk, this.#timeout];
    this.#client.onerror = undefined;
    this.#speaker = await ("url" in server
      ? handshake(sdk, "http", () => httpTransport(sdk, server, this.#id), timeout)
      : handshake(sdk, "stdio", () => stdioTransport(sdk, server, log), timeout));
    this.#whyLost = undefined;
    this.#client.onerror = ({ message }) => {
      if (message.startsWith("ReadBuffer exceeded"))
        this.#whyLost = `it sent a message of more than ${MAX_MESSAGE_MB} MB`;
      this.#probe();
    };
  }

  async #isReady(): Promise<boolean> {
    if (!this.#client.transport && !this.#isClosed && "url" in this.#server) {
      this.#reconnecting ??= this.#connect()
        .catch((error) => {
          this.#whyLost = reasonOf(error);
        })
        .finally(() => {
          this.#reconnecting = undefined;
        });
    }
    await this.#reconnecting;
    return this.#client.transport !== undefined && !this.#isClosed;
  }

  async #list(): Promise<unknown[]> {
    if (!this.#client.getServerCapabilities()?.tools) throw new Error("it offers no tools");
    const pages: unknown[][] = [];
    let cursor: string | undefined;
    while (pages.length < MAX_PAGES) {
      const { tools, nextCursor } = rawResult(await this.#speaker.list(cursor, { timeout: this.#timeout }));
      if (tools !== null && !Array.isArray(tools)) throw new Error("its list of tools is not a list");
      pages.push(tools ?? []);
      if (!nextCursor) return pages.flat();
      cursor = String(nextCursor);
    }
    throw new Error("its list of tools does not end");
  }

  /**
   * Over HTTP nothing closes when a server dies. So after an error this closes the connection, and fails its calls, if
   * the server cannot be reached or has forgotten the session. One that is slow to answer is only busy.
   */
  async #probe(): Promise<void> {
    if (!("url" in this.#server) || !this.#client.transport || this.#isClosed) return;
    const { client, ping } = this.#speaker;
    this.#probing ??= ping({ timeout: PING_TIMEOUT_MS })
      .catch(async (error) => {
        if (
          error instanceof this.#sdk.RpcError ||
          error?.code === "REQUEST_TIMEOUT" ||
          statusOf(error) === 429
        )
          return;
        // A call that is about to be refused can be sent again, but one that is cut off may have run.
        await within(GOODBYE_TIMEOUT_MS, () => this.#callsEnded()).catch(() => {});
        await client.close();
      })
      .finally(() => {
        this.#probing = undefined;
      });
    await this.#probing;
  }

  /** Whether an error is the server's own answer. */
  #isAnswer(error: unknown): boolean {
    return error instanceof this.#sdk.RpcError && error.data !== LOST;
  }

  async #callsEnded(): Promise<void> {
    // A set's iterator also visits what is added meanwhile.
    for (const call of this.#calls) await call.catch(() => {});
  }

  #gone(outcome: string): ToolError {
    const lost = this.#whyLost ? `was lost (${this.#whyLost})` : "was lost";
    const why = this.#isClosed ? "was closed by this program" : lost;
    return new ToolError(`The connection to the ${this.label} ${why}. ${outcome}${this.#lastWords()}`, {
      fatal: true,
    });
  }

  #lastWords(): string {
    return this.#log.trim() ? ` Its stderr ended with: ${inertLine(this.#log.trim(), LOG_CHARS)}` : "";
  }
}
