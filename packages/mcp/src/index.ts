export { type McpHandler, mcpHandler } from "./serve/handler.ts";
export { type McpHttpServer, serveHttp } from "./serve/http.ts";
export type { HandlerOptions, HttpServeOptions, ServeOptions, StdioServeOptions } from "./serve/options.ts";
export { serveStdio } from "./serve/stdio.ts";
export { divertStdout } from "./serve/stdout.ts";
export { connectMcp, type McpToolset } from "./use/connect.ts";
export type { ConnectOptions, HttpServer, McpResult, McpToolOptions, StdioServer } from "./use/options.ts";
