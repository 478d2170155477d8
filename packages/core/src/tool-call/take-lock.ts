import { isPending } from "../base/maybe-async.ts";
import { type Ambient, ambient } from "../context/ambient.ts";
import { warn } from "../context/warn.ts";
import { Lock, LockRefused } from "../locks/lock.ts";
import { LOCK_LOST, lapseWarning, lockKeys } from "../locks/lock-keys.ts";
import type { Phase, ToolCall } from "./tool-call.ts";

/** Takes the keys of the tool's `lock`, which keep it apart from calls in other runs, and in other processes. */
export function takeLock(call: ToolCall): ReturnType<Phase> {
  const { tool, context, timer } = call;
  if (tool.options.lock === undefined) return undefined;
  const restore = call.protectArguments();
  const keys = lockKeys(tool.options.lock, tool.self, call.args, tool.origin);
  restore();
  // It is this call's own, and its predicates and its body find the lock there.
  const around = ambient.getStore() as Ambient;
  const outer = around.lock;

  const hold = (lock: Lock) => {
    if (timer.isAborted) lock.release();
    timer.stopIfAborted();
    around.lock = lock;
    call.lastChecks.push(() => (lock.hasLapsed ? call.refuse({ rule: "lock", why: LOCK_LOST }) : undefined));
    call.hold(() => {
      around.lock = call.running ? lock : outer;
      if (call.progress !== "none" && lock.hasLapsed) warn(lapseWarning(tool.origin), context);
      // A body that has been given up on may still write.
      if (call.running)
        call.running.then(
          () => lock.release(),
          () => lock.release(),
        );
      else lock.release();
    });
    return undefined;
  };
  const refuse = (error: unknown) => {
    if (!(error instanceof LockRefused)) throw error;
    return call.refuse({ rule: "lock", why: error.why });
  };
  const onWait = () => {
    context.emit({ type: "waiting" });
    // The wait has a limit of its own.
    timer.stop();
  };
  try {
    const taken = Lock.take(keys, { outer, settings: context.settings, signal: timer.signal, onWait });
    if (!isPending(taken)) return hold(taken);
    return taken.then((lock) => {
      hold(lock);
      timer.start();
      return undefined;
    }, refuse);
  } catch (error) {
    return refuse(error);
  }
}
