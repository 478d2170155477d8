// What the layers above use of this one. They reach it through `load.ts`, so that importing Proviso does not parse it.
export { awaitedCall, decideCall } from "./decisions.ts";
export { checkCanRun } from "./due-calls.ts";
export { exchange } from "./exchange.ts";
export { readLive } from "./lines.ts";
export { lookAt } from "./look-at.ts";
export { leftBehind } from "./notices.ts";
export { compactOnce, serveOnce } from "./repeats.ts";
export { checkOwner, inTurnOf, noConversation } from "./request.ts";
export { pendingAmong } from "./state.ts";
