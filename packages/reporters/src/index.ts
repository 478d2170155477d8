export { type LiveTraceOptions, liveTrace } from "./live-trace.ts";
export { traceFile } from "./trace-file.ts";
