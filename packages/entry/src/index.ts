import { anthropic } from "@proviso/anthropic";
import { typeReader } from "@proviso/compiler";
import { installPlatform } from "@proviso/core";
import { gemini, ollama, openai } from "@proviso/openai";
import { sqliteJournal, sqliteStore } from "@proviso/store";

// Each of these loads its heavy dependency at first use.
installPlatform({
  typeReader,
  providers: { anthropic, openai, gemini, ollama },
  openStore: sqliteStore,
  openJournal: sqliteJournal,
});

export type {
  AgentOptions,
  ApprovalRequest,
  Approver,
  Asked,
  Attachment,
  Bind,
  BranchOptions,
  Budget,
  CacheOptions,
  Call,
  CalledOptions,
  Caller,
  CallOptions,
  CommandOptions,
  Conversation,
  ConversationOptions,
  ConversationSnapshot,
  CurrentCall,
  Decision,
  Defaults,
  Duration,
  FunctionTool,
  GroundedOptions,
  Handoff,
  Hook,
  Infer,
  JournalStore,
  JsonSchema,
  KillSwitch,
  Limits,
  Logger,
  LoopOptions,
  Message,
  Model,
  ModelReply,
  ModelRequest,
  PendingCall,
  Plan,
  PlanStage,
  Policy,
  Price,
  Progress,
  Redactor,
  Register,
  ResponseOptions,
  RetryOptions,
  Run,
  RunDetails,
  RunEvent,
  RunOptions,
  RunResult,
  RunSummary,
  Runs,
  Schema,
  Settled,
  StepOptions,
  StopReason,
  Store,
  StoredConversation,
  StoredConversationOptions,
  TaskContext,
  TaskOptions,
  ToolOptions,
  ToolResult,
  ToolSpec,
  Toolset,
  ToolsetOptions,
  Trace,
  TraceEvent,
  TypeSchema,
  Usage,
  Work,
} from "@proviso/core";
export {
  agent,
  ask,
  attachment,
  branch,
  ContractViolation,
  cache,
  called,
  caller,
  command,
  configure,
  conversation,
  currentCall,
  defineTool,
  each,
  ensureChange,
  ensures,
  ensures as ensure,
  fallback,
  grounded,
  handoff,
  invariant,
  killSwitch,
  log,
  loop,
  ModelError,
  mock,
  ProvisoError,
  parallel,
  parseStrictly,
  patterns,
  pipe,
  plan,
  prompt,
  requires,
  requires as require,
  resolve,
  retry,
  route,
  run,
  runs,
  schemaOf,
  settled,
  step,
  ToolError,
  task,
  timeout,
  tool,
  toolset,
  withCaller,
  withModel,
} from "@proviso/core";
export { type LiveTraceOptions, liveTrace, traceFile } from "@proviso/reporters";

/** What Node's own `require` gives when it is used as a contract, so that the error names the mistake. */
interface ImportRequireFromProviso {
  fix: 'import { require } from "proviso"';
}

// biome-ignore lint/suspicious/noExplicitAny: an argument of the type `any` must keep Node's own result.
type Any = any;

declare global {
  namespace NodeJS {
    interface Require {
      // biome-ignore lint/style/useShorthandFunctionType: it merges with Node's interface.
      <P extends (this: Any, ...args: Any[]) => unknown>(
        predicate: P,
        ...rest: unknown[]
      ): 0 extends 1 & P ? Any : ImportRequireFromProviso;
    }
  }
}
