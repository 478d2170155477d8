import { checkOptions, is, type Model, type ModelRequest, type TokenUsage } from "@proviso/core";
import { streamReply } from "./deltas.ts";
import { checkReply } from "./reply-shape.ts";
import { readerOf, type Script } from "./script.ts";
import { checkUsage, replyOf } from "./scripted-reply.ts";

/** What a scripted model says of itself. */
export interface ScriptedOptions {
  /** Default: `"scripted"`. */
  id?: string;
  /** The tokens that each reply reports, unless it has a `usage` of its own. Default: none. */
  usage?: Partial<TokenUsage>;
}

/** A model that follows a script. */
export interface ScriptedModel extends Model {
  /** It reaches no provider, so tests may use it while real requests are forbidden. */
  readonly offline: true;
  /** Every request so far, each with its step's `label`, and the transcript as it then stood. */
  readonly requests: readonly ModelRequest[];
}

/**
 * Plays the model's part, while tools, contracts and schemas stay real. Give it one script, or a script for each
 * label, so that parallel steps need no order. Models with one `id` share cache entries.
 * @example scriptedModel({ triage: [{ value: "billing" }], draft: () => "Sorry about that." })
 */
export function scriptedModel(
  script: Script | Readonly<Record<string, Script>>,
  options: ScriptedOptions = {},
): ScriptedModel {
  const nextLine = readerOf(script);
  checkOptions("scriptedModel", options, { id: is.text, usage: is.object });
  const { id = "scripted", usage } = options;
  checkUsage(usage);
  const requests: ModelRequest[] = [];
  return {
    id,
    offline: true,
    requests,
    supportsOutput: () => true,
    async generate(live) {
      live.signal.throwIfAborted();
      const request = { ...live, messages: [...live.messages] };
      const serial = requests.push(request) - 1;
      const { entry, index, name } = nextLine(request);
      const scripted = typeof entry === "function" ? await entry(request, index) : entry;
      checkReply(scripted, name);
      const reply = replyOf(scripted, request, serial, usage);
      await streamReply(reply.content, request);
      return reply;
    },
  };
}
