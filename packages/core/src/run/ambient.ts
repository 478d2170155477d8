import { AsyncLocalStorage } from "node:async_hooks";
import type { CheckedCall } from "../contracts/guard.ts";
import type { CurrentCall } from "../tools/current-call.ts";
import type { Frame } from "./frame.ts";

/** What user code is running inside of. */
export interface Ambient {
  /** The run that calls awaited here belong to. */
  frame?: Frame;
  call?: CurrentCall;
  checked?: CheckedCall;
}

/** One storage serves all, since on Node 20 each one adds to the cost of every promise. */
export const ambient = new AsyncLocalStorage<Ambient>();
