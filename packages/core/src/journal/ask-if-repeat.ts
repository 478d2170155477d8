import { abortable } from "../base/abort.ts";
import type { Context } from "../context/context.ts";
import type { Operation, OperationLog } from "../context/durable.ts";

/**
 * Stops the work until a person approves a write that may repeat a rewound one. An `approve` callback is not asked,
 * because it cannot know that the write may already have been made.
 */
export function askIfRepeat(
  { name }: Pick<Operation<unknown>, "name">,
  args: unknown,
  context: Context,
  log: Required<Pick<OperationLog, "awaitApproval">>,
): Promise<never> {
  const reason = `The run made a call of ${name} before it was rewound, and this one may repeat it.`;
  context.span.emit({ type: "approval", state: "pending", message: `${name} needs approval. ${reason}` });
  context.emit({ type: "approval_needed" });
  context.emit({ type: "waiting" });
  return abortable(context.signal, () => log.awaitApproval(args, { reason }));
}
