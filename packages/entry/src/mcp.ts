import "./index.ts";

export type {
  ConnectOptions,
  HandlerOptions,
  HttpServeOptions,
  HttpServer,
  McpHandler,
  McpHttpServer,
  McpResult,
  McpToolOptions,
  McpToolset,
  ServeOptions,
  StdioServeOptions,
  StdioServer,
} from "@proviso/mcp";
export { connectMcp, mcpHandler, serveHttp, serveStdio } from "@proviso/mcp";
