import { PassThrough, type Readable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import type { Server } from "@modelcontextprotocol/server";
import { checkBound, checkOptions, KnownCaller } from "@proviso/core";
import { bytesOf, Lines } from "../lines.ts";
import { markLongIntegers } from "../long-integers.ts";
import { log } from "./log.ts";
import { STDIO_RULES, type StdioServeOptions } from "./options.ts";
import { service } from "./service.ts";
import { divertStdout } from "./stdout.ts";

/** The SDK's own limit. */
const MAX_MESSAGE_BYTES = 10 * 1024 * 1024;

/**
 * Serves tools to the MCP client that started this process. It resolves when the client has closed stdin and every
 * call has been answered. Meanwhile, whatever else is written to stdout goes to stderr.
 * @param tools Whatever `toolset` takes.
 * @example await serveStdio(new Orders(db), { name: "shop" });
 */
export async function serveStdio(
  tools: object | readonly object[],
  options: StdioServeOptions = {},
): Promise<void> {
  checkOptions("serveStdio", options, STDIO_RULES);
  const { real, restore } = divertStdout();
  try {
    const { caller } = options;
    const bind = typeof options.bind === "function" ? await options.bind(caller) : options.bind;
    if (options.bind) checkBound("serveStdio", bind);
    const { sdk, newRun, newServer } = await service(tools, options, {
      caller: KnownCaller.of(caller),
      bind,
    });
    const input = exactInput(process.stdin);
    const transport = new sdk.StdioTransport(input.stream, real, { maxBufferSize: MAX_MESSAGE_BYTES });
    const [run, departure] = [newRun(), new AbortController()];
    const ended = new Promise<void>((end) => {
      process.stdin.once("end", end).once("error", () => end());
      // The transport closes itself on a message that is too large.
      const close = transport.close.bind(transport);
      transport.close = () => close().finally(end);
      // A client that has gone leaves a broken pipe.
      for (const stream of [real, process.stdout]) stream.on("error", () => end());
    });
    const onerror = ({ message }: Error) => log(message);
    const server = () => newServer(run, () => departure.signal) as Server;
    if (sdk.current) sdk.current.serveStdio(server, { transport, onerror });
    else await server().connect(Object.assign(transport, { onerror }));
    await ended;
    input.stop();
    departure.abort();
    // Each pause lets the SDK catch up: first with requests that it has read, then with answers to send.
    await setImmediate();
    await Promise.allSettled(run.pending);
    await setImmediate();
    await transport.close();
    await new Promise((flushed) => real.end(flushed));
  } finally {
    restore();
  }
}

/** What comes on stdin, with long integers marked. It never ends, as the SDK would then drop the calls under way. */
function exactInput(stdin: Readable): { stream: Readable; stop(): void } {
  const [stream, lines] = [new PassThrough(), new Lines()];
  const onData = (chunk: Buffer | string) => {
    const whole = lines.add(Buffer.from(chunk)).replace(/.+/g, markLongIntegers);
    stream.write(bytesOf(lines.heldBytes > MAX_MESSAGE_BYTES ? whole + lines.flush() : whole));
  };
  stdin.on("data", onData);
  return { stream, stop: () => void stdin.off("data", onData).pause() };
}
