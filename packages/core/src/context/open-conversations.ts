import { misconfigured } from "../base/errors.ts";
import { type Context, ContextKey } from "./context.ts";

interface OpenTurn {
  /** A stored conversation's id, or the object of one that is in memory. */
  conversation: unknown;
  /** Work that a turn has started may outlive it. */
  isOver: boolean;
}

/** The turns that the work is inside of, the outermost first. */
const OPEN_TURNS = new ContextKey<readonly OpenTurn[]>("turns of conversations");

/**
 * Does `work` as a turn of a conversation. Throws if the work is inside another turn of the same conversation, as a
 * `send` in one of its own tools is, since each would wait for the other.
 * @param subject What the error calls the conversation.
 */
export async function asTurnOf<T>(
  conversation: unknown,
  subject: string,
  context: Context,
  work: (context: Context) => Promise<T>,
): Promise<T> {
  const around = OPEN_TURNS.get(context) ?? [];
  if (around.some((turn) => turn.conversation === conversation && !turn.isOver))
    throw misconfigured(
      `${subject} is used inside its own turn, which would wait for ever. Use it afterwards.`,
    );
  const turn = { conversation, isOver: false };
  try {
    return await work(OPEN_TURNS.set(context, [...around, turn]));
  } finally {
    turn.isOver = true;
  }
}

/** The conversation of the innermost turn. */
export function currentConversation(context: Context): unknown {
  return OPEN_TURNS.get(context)?.at(-1)?.conversation;
}
