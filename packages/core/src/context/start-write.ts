// Writes are counted as they start, since a cache must not answer later work from what tools found before them. The
// items of an `each` are about different things, so a write in one of them does not count for the others.
import { type Context, ContextKey } from "./context.ts";
import type { Writer } from "./events.ts";

/** A run, or one item of an `each`. */
interface WriteScope {
  /** The writes that have started in it, at any depth. */
  writes: number;
  /** For an item, the part that its `each` is in, and the writes of all the items together. */
  each?: { outer: WriteScope; writes: number };
}

const ITEM = new ContextKey<WriteScope>("item of an each");

const partOf = (context: Context): WriteScope => ITEM.get(context) ?? context.root;

/** For one execution of an `each`, gives the function that makes a context that of a new item. */
export function writesByItem(context: Context): (own: Context) => Context {
  const each = { outer: partOf(context), writes: 0 };
  return (own) => ITEM.set(own, { writes: 0, each });
}

/**
 * Says that a write is starting, or throws if it must not. Gives the function that says that it has ended.
 * @param isRecalled The write was made earlier, and a store is telling of it.
 */
export function startWrite(context: Context, writer: Writer, isRecalled = false): () => void {
  const { emit, settings } = context;
  emit({ type: "write_requested", writer, isRecalled });
  emit({ type: "write_started", writer });
  // A sub-agent changes nothing by itself. A tool with no `effect` is cached with its step, and is warned of there.
  if (writer.options.effect === "write" || !(writer.isAgent || settings.cache)) countWrite(context);
  return () => emit({ type: "write_ended", writer });
}

export function countWrite(context: Context): void {
  for (let part: WriteScope | undefined = partOf(context); part; part = part.each?.outer) {
    part.writes++;
    if (part.each) part.each.writes++;
  }
}

export function followsWrite(context: Context): boolean {
  const part = partOf(context);
  for (let { each } = part; each; each = each.outer.each) if (each.outer.writes > each.writes) return true;
  return part.writes > 0;
}
