// What higher layers use of this folder. They import it through `load.ts`, so that importing Proviso does not parse it.
export { awaitedCall, decideCall } from "./call-decisions.ts";
export { checkCanRun } from "./due-calls.ts";
export { exchange } from "./exchange.ts";
export { checkOwner, inTurnOf, noConversation } from "./in-turn.ts";
export { readLive } from "./lines.ts";
export { lookAt } from "./look-at.ts";
export { leftBehind } from "./notices.ts";
export { compactOnce, serveOnce } from "./repeated-sends.ts";
export { pendingAmong } from "./state.ts";
